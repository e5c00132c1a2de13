// Draws a result as SVG: a graph of one axis, or a map of two or of frames.
#ifndef CLI_PLOT_PLOT_H
#define CLI_PLOT_PLOT_H

#include "cli/data/data.h"

typedef struct {
    const char *title;
    const Spec *spec;
    int64_t hop; // 0 without frames
    bool is_decibels;
} Subject;

// Its memory is that of the picture, however many values there are. A complex value is drawn as its
// magnitude.
Sink *plot_create(Job *job, const char *path, const Contents *contents, const Subject *subject);

#endif
