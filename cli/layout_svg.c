#include "cli/layout_svg.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "gen/spec/arrangement.h"

// In pixels.
enum { PAGE_WIDTH = 900, BORDER = 20, HEADING = 52, TALLEST_PLOT = 520, PADDING = 44, LEGEND = 44 };
enum { WIDEST_STEP = 40, STEP_FOR_NUMBERS = 20, STEP_FOR_DOTS = 6 };

static const char STYLE[] =
    "text { font: 14px sans-serif; fill: #222 }\n"
    ".heading { font-weight: bold; font-size: 16px }\n"
    ".frame { fill: none; stroke: #ccc }\n"
    ".cell { fill: #cfe2f7; stroke: #5b93cf }\n"
    ".period { fill: #e8710a; fill-opacity: .1; stroke: #c85a00; stroke-dasharray: 5 4 }\n"
    ".arrow { stroke: #c85a00; stroke-width: 2; marker-end: url(#head) }\n"
    ".stored { fill: #1a5fa8 }\n"
    ".copy { fill: #dcdcdc }\n"
    ".origin { stroke: #c85a00; stroke-width: 2 }\n"
    ".number { text-anchor: middle; fill: #555 }\n"
    ".stored + .number { fill: #fff }\n";

typedef struct {
    double x, y;
} Point;

// As in an image, the first coordinate counts rows downward and the second runs to the right.
typedef struct {
    const char *title, *letter, *modulus;
    Arrangement stored;
    Matrix periods;
    Point down;   // one step of the first coordinate, where a step of the second is (1, 0)
    double step;  // in pixels
    Point origin; // in the plot
    double height;
} Panel;

static Point place(const Panel *panel, double first, double second) {
    return (Point){panel->origin.x + panel->step * (second + first * panel->down.x),
                   panel->origin.y + panel->step * first * panel->down.y};
}

static void period_corners(const Panel *panel, Point *corners) {
    const int64_t(*at)[MAX_RANK] = panel->periods.at;
    corners[0] = place(panel, 0, 0);
    corners[1] = place(panel, (double)at[0][0], (double)at[1][0]);
    corners[2] = place(panel, (double)(at[0][0] + at[0][1]), (double)(at[1][0] + at[1][1]));
    corners[3] = place(panel, (double)at[0][1], (double)at[1][1]);
}

static void cell_corners(const Panel *panel, Point *corners) {
    double bottom = (double)panel->stored.lengths[0] - 0.5, right = (double)panel->stored.lengths[1] - 0.5;
    corners[0] = place(panel, -0.5, -0.5);
    corners[1] = place(panel, bottom, -0.5);
    corners[2] = place(panel, bottom, right);
    corners[3] = place(panel, -0.5, right);
}

// hex(n) is a regular hexagon only on axes 120 degrees apart.
static Point downward_step(const Matrix *periods) {
    int64_t size = periods->at[0][1];
    Matrix hexagon = {2, {{2 * size, size}, {size, 2 * size}}};
    return matrix_equal(periods, &hexagon) ? (Point){-0.5, sqrt(3) / 2} : (Point){0, 1};
}

// Scales and centres the period and the cell.
static void fit(Panel *panel) {
    Point corners[8], least = {0}, most = {0};
    panel->down = downward_step(&panel->periods);
    panel->step = 1;
    period_corners(panel, corners);
    cell_corners(panel, corners + 4);
    for (int i = 0; i < COUNT_OF(corners); i++) {
        least = (Point){fmin(least.x, corners[i].x), fmin(least.y, corners[i].y)};
        most = (Point){fmax(most.x, corners[i].x), fmax(most.y, corners[i].y)};
    }
    double width = PAGE_WIDTH - 2 * BORDER;
    panel->step = fmin(WIDEST_STEP, fmin((width - 2 * PADDING) / (most.x - least.x),
                                         (TALLEST_PLOT - 2 * PADDING) / (most.y - least.y)));
    panel->height = ceil(panel->step * (most.y - least.y)) + 2 * PADDING;
    panel->origin = (Point){(width - panel->step * (least.x + most.x)) / 2, PADDING - panel->step * least.y};
}

static void print_polygon(const char *style, const Point *corners) {
    printf("<polygon class=\"%s\" points=\"", style);
    for (int i = 0; i < 4; i++)
        printf("%s%.1f,%.1f", i ? " " : "", corners[i].x, corners[i].y);
    printf("\"/>\n");
}

static double dot_radius(const Panel *panel) {
    return panel->step * (panel->step >= STEP_FOR_NUMBERS ? 0.37 : 0.25);
}

static void print_dot(const Panel *panel, const int64_t *vector, Point centre) {
    int64_t position = arrangement_position(&panel->stored, vector), stored[MAX_RANK];
    bool is_conjugate = position < 0;
    if (is_conjugate)
        position = arrangement_position(&panel->stored, (int64_t[]){-vector[0], -vector[1]});
    arrangement_vector(&panel->stored, position, stored);
    printf("<circle class=\"%s%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>",
           stored[0] == vector[0] && stored[1] == vector[1] ? "stored" : "copy", position ? "" : " origin",
           centre.x, centre.y, dot_radius(panel));
    double size = panel->step * (panel->stored.points > 100 ? 0.34 : 0.42);
    if (panel->step >= STEP_FOR_NUMBERS)
        printf("<text class=\"number\" x=\"%.1f\" y=\"%.1f\" style=\"font-size:%.1fpx\">%" PRId64 "%s</text>",
               centre.x, centre.y + 0.36 * size, size, position, is_conjugate ? "*" : "");
    printf("\n");
}

// Every integer vector whose dot lies wholly in the plot.
static void print_dots(const Panel *panel) {
    double inset = dot_radius(panel) + 2, row_height = panel->step * panel->down.y;
    int64_t vector[2] = {(int64_t)ceil((inset - panel->origin.y) / row_height)};
    for (; place(panel, (double)vector[0], 0).y <= panel->height - inset; vector[0]++) {
        vector[1] = (int64_t)ceil((inset - place(panel, (double)vector[0], 0).x) / panel->step);
        for (;; vector[1]++) {
            Point centre = place(panel, (double)vector[0], (double)vector[1]);
            if (centre.x > PAGE_WIDTH - 2 * BORDER - inset)
                break;
            print_dot(panel, vector, centre);
        }
    }
}

// The arrow stops at the rim of the dot that it points to.
static void print_arrow(const Panel *panel, Point tip) {
    Point from = panel->origin, along = {tip.x - from.x, tip.y - from.y};
    double length = hypot(along.x, along.y), gap = dot_radius(panel) / length;
    printf("<line class=\"arrow\" x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\"/>\n",
           from.x + gap * along.x, from.y + gap * along.y, tip.x - gap * along.x, tip.y - gap * along.y);
}

static void print_heading(const Panel *panel) {
    const int64_t(*at)[MAX_RANK] = panel->periods.at;
    printf("<text class=\"heading\" y=\"22\">%s %s, modulo the columns of %s</text>\n", panel->title,
           panel->letter, panel->modulus);
    printf("<text y=\"42\">Periods (%" PRId64 ", %" PRId64 ") and (%" PRId64 ", %" PRId64
           "); stored as %" PRId64 " × %" PRId64 ". %s₀ runs down%s, %s₁ to the right.%s</text>\n",
           at[0][0], at[1][0], at[0][1], at[1][1], panel->stored.lengths[0], panel->stored.lengths[1],
           panel->letter, panel->down.x < 0 ? " and left" : "", panel->letter,
           panel->stored.halved_axis < 0 ? "" : " A star marks a conjugate.");
}

static void print_panel(const Panel *panel, double top) {
    Point cell[4], period[4];
    cell_corners(panel, cell);
    period_corners(panel, period);
    printf("<g transform=\"translate(%d,%.0f)\">\n", BORDER, top);
    print_heading(panel);
    printf("<g transform=\"translate(0,%d)\">\n", HEADING);
    printf("<rect class=\"frame\" width=\"%d\" height=\"%.0f\"/>\n", PAGE_WIDTH - 2 * BORDER, panel->height);
    print_polygon("cell", cell);
    print_polygon("period", period);
    print_arrow(panel, period[1]);
    print_arrow(panel, period[3]);
    if (panel->step >= STEP_FOR_DOTS)
        print_dots(panel);
    else
        printf("<text x=\"10\" y=\"%.0f\">The points are too many to draw.</text>\n", panel->height - 12);
    printf("</g>\n</g>\n");
}

static void print_legend(double top) {
    printf("<g transform=\"translate(%d,%.0f)\">\n"
           "<rect class=\"cell\" y=\"14\" width=\"24\" height=\"16\"/>"
           "<text x=\"32\" y=\"27\">the stored cell</text>\n"
           "<rect class=\"period\" x=\"170\" y=\"14\" width=\"24\" height=\"16\"/>"
           "<text x=\"202\" y=\"27\">one period</text>\n"
           "<circle class=\"stored\" cx=\"320\" cy=\"22\" r=\"8\"/>"
           "<text x=\"336\" y=\"27\">a stored point and its position</text>\n"
           "<circle class=\"copy\" cx=\"590\" cy=\"22\" r=\"8\"/>"
           "<text x=\"606\" y=\"27\">a copy of a stored point</text>\n</g>\n",
           BORDER, top);
}

void layout_print_svg(Job *job, const Spec *spec) {
    if (spec->shape.rank != 2)
        job_fail(job, FAILURE_SPEC, "--svg draws lattices of rank 2, and this one has rank %d",
                 spec->shape.rank);
    Panel panels[] = {
        {.title = "Samples",
         .letter = "n",
         .modulus = "N",
         .stored = arrangement_of_samples(spec),
         .periods = spec->shape},
        {.title = "Frequencies",
         .letter = "k",
         .modulus = "N transposed",
         .stored = arrangement_of_results(spec),
         .periods = matrix_transpose(&spec->shape)},
    };
    int count = arrangement_has_frequencies(spec) ? 2 : 1;
    double tops[3] = {0};
    for (int i = 0; i < count; i++) {
        fit(&panels[i]);
        tops[i + 1] = tops[i] + HEADING + panels[i].height + BORDER;
    }
    double bottom = tops[count] - BORDER;
    printf(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\" viewBox=\"0 0 %d %.0f\">\n",
        PAGE_WIDTH, bottom + LEGEND, PAGE_WIDTH, bottom + LEGEND);
    printf("<title>The layout of %s</title>\n<style>\n%s</style>\n", spec_shape_text(job, &spec->shape),
           STYLE);
    printf("<marker id=\"head\" refX=\"6\" refY=\"3\" markerWidth=\"6\" markerHeight=\"6\" orient=\"auto\">"
           "<path d=\"M0,0 6,3 0,6z\" fill=\"#c85a00\"/></marker>\n"
           "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n");
    for (int i = 0; i < count; i++)
        print_panel(&panels[i], tops[i]);
    print_legend(bottom);
    printf("</svg>\n");
}
