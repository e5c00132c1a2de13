#include "cli/data/picture.h"

#include "cli/base/cleanup.h"
#include "cli/base/progress.h"
#include "cli/data/element.h"

#include <math.h>

enum { MOST_CHANNELS = 4 };

int64_t picture_bytes(const Picture *picture) {
    return input_claim(input_claim(picture->height, picture->width),
                       picture->channels * picture->sample_bytes);
}

void picture_set(Picture *picture, int64_t sample, unsigned level) {
    if (picture->sample_bytes == 2)
        picture->samples[2 * sample] = (unsigned char)(level >> 8);
    picture->samples[(sample + 1) * picture->sample_bytes - 1] = (unsigned char)level;
}

typedef struct {
    Source source;
    Picture picture;
    int64_t done; // bytes
} PictureSource;

static int64_t read_levels(Source *source, Value *values, int64_t count) {
    PictureSource *self = (PictureSource *)source;
    Element element = {'u', self->picture.sample_bytes, true};
    int64_t total = picture_bytes(&self->picture);
    int64_t i = 0;
    for (; i < count && self->done < total; self->done += element.bytes)
        values[i++] = element_decode(element, self->picture.samples + self->done);
    return i;
}

Source *picture_source(Input *input, const Picture *picture) {
    PictureSource *self = NEW(input->job, PictureSource, 1);
    self->picture = *picture;
    self->source = (Source){.input = input,
                            .extent = {3, {picture->height, picture->width, picture->channels}},
                            .has_channels = true,
                            .read = read_levels};
    return &self->source;
}

typedef struct {
    Sink sink;
    PictureWriter *save;
    Picture picture;
    double *values;
    int64_t count;
} PictureSink;

static void gather(Sink *sink, const Value *values, int64_t count) {
    PictureSink *self = (PictureSink *)sink;
    for (int64_t i = 0; i < count; i++)
        self->values[self->count++] = (double)values[i].re;
}

// What could be levels already is rounded, so that a picture survives a transform and its inverse.
static void finish_picture(Sink *sink) {
    PictureSink *self = (PictureSink *)sink;
    double least = INFINITY;
    double most = -INFINITY;
    for (int64_t i = 0; i < self->count; i++) {
        least = isfinite(self->values[i]) ? fmin(least, self->values[i]) : least;
        most = isfinite(self->values[i]) ? fmax(most, self->values[i]) : most;
    }
    bool is_stretched = sink->contents.is_level || least <= -0.5 || most >= 65535.5;
    if (is_stretched)
        progress_note("black is %.6g and white is %.6g", least, most);

    Picture *picture = &self->picture;
    picture->sample_bytes = is_stretched || most < 255.5 ? 1 : 2;
    picture->samples = cleanup_buffer(sink->job, (size_t)picture_bytes(picture));
    for (int64_t i = 0; i < self->count; i++) {
        double level = is_stretched ? 255 * (self->values[i] - least) / (most - least) : self->values[i];
        picture_set(picture, i,
                    (unsigned)lround(fmin(fmax(level, 0), picture->sample_bytes == 1 ? 255 : 65535)));
    }
    self->save(sink->job, sink->stream, picture);
}

Sink *picture_sink(const Sink *blank, PictureWriter *save) {
    Job *job = blank->job;
    const Contents *contents = &blank->contents;
    const Extent *extent = &contents->extent;
    bool has_colours = contents->has_channels && extent->rank == 3 && extent->lengths[2] <= MOST_CHANNELS;
    if (contents->is_complex)
        job_fail(job, FAILURE_SPEC, "a picture is real, and the result is complex; add --magnitude or --db");
    if (extent->rank != 2 && !has_colours)
        job_fail(job, FAILURE_SPEC,
                 "a picture has two axes, and the result is %s; --plot FILE.svg draws a spectrum",
                 extent_text(job, extent));
    PictureSink *self = NEW(job, PictureSink, 1);
    *self = (PictureSink){.sink = *blank, .save = save};
    self->picture = (Picture){.height = extent->lengths[0],
                              .width = extent->lengths[1],
                              .channels = has_colours ? (int)extent->lengths[2] : 1};
    self->values = cleanup_buffer(job, (size_t)input_claim(extent_values(extent), sizeof(double)));
    self->sink.write = gather;
    self->sink.finish = finish_picture;
    return &self->sink;
}
