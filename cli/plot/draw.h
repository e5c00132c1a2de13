// The two kinds of picture, drawn from a result that has been reduced to about their size.
#ifndef CLI_PLOT_DRAW_H
#define CLI_PLOT_DRAW_H

#include "cli/plot/svg.h"
#include "gen/base/job.h"

enum { DRAW_COLUMNS = 800, DRAW_ROWS = 520, DRAW_CURVES = 8 };

// The extremes of the values that fall on one spot. Each peak stays visible, which a mean would not ensure.
typedef struct {
    double least, most;
} Span;

typedef struct {
    const char *title;
    Scale x, y, level;    // x and y reach from the outer edge of the first spot to that of the last
    int columns, rows;    // a graph has a row for each curve; a map's first is at the top
    Span *spots;          // [rows][columns]
    const char *row_name; // for the legend of a graph
    double base;          // of a graph: the level that its stems start from
    bool is_square;       // of a map: its spots are as tall as they are wide
} Drawing;

void draw_graph(FILE *stream, const Drawing *drawing);
void draw_map(Job *job, FILE *stream, const Drawing *drawing);

#endif
