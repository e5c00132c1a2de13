// Draws labelled axes in SVG.
#ifndef CLI_PLOT_SVG_H
#define CLI_PLOT_SVG_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    double low, high; // at the left or bottom end, and at the other
    const char *label;
    double log_base;  // 0 for a linear scale; else the ticks are its powers
    bool is_integral; // ticks only on whole numbers
} Scale;

// A plotting area, in pixels from the top left corner. Its labels lie outside it.
typedef struct {
    double left, top, width, height;
    Scale x, y;
} Panel;

void svg_begin(FILE *stream, int width, int height, const char *title);
void svg_end(FILE *stream);

// Any text, as the contents of an element of SVG or HTML.
void svg_escape(FILE *stream, const char *text);

// `style` is SVG attributes. The text may be anything: it is escaped.
void svg_text(FILE *stream, double x, double y, const char *style, const char *text);

double svg_x(const Panel *panel, double value);
double svg_y(const Panel *panel, double value);

// The frame, the grid, and each scale that has a label.
void svg_axes(FILE *stream, const Panel *panel);

#endif
