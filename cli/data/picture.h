// What the picture formats share.
#ifndef CLI_DATA_PICTURE_H
#define CLI_DATA_PICTURE_H

#include "cli/data/data.h"

typedef struct {
    int64_t height, width;
    int channels;
    int sample_bytes;       // 1, or 2 with the high byte first
    unsigned char *samples; // [height][width][channels]
} Picture;

// Stops at INT64_MAX.
int64_t picture_bytes(const Picture *picture);
void picture_set(Picture *picture, int64_t sample, unsigned level);

// Its values are the stored levels, such as 0 to 255.
Source *picture_source(Input *input, const Picture *picture);

typedef void PictureWriter(Job *job, FILE *stream, const Picture *picture);

// Gathers the whole result, turns it into levels, and hands it to `save`.
Sink *picture_sink(const Sink *blank, PictureWriter *save);

PictureWriter png_save;

#endif
