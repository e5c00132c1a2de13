#include "bench/racing/report.h"
#include "cli/plot/svg.h"

#include <math.h>
#include <string.h>

enum { ACROSS = 3, CELL_WIDTH = 330, CELL_HEIGHT = 250, HEAD_HEIGHT = 90, CROWDED = 200 };

static const char *const COLOURS[] = {[PRECISION_F64] = "#1f5fa8", [PRECISION_F32] = "#d9730d"};

static void draw_mark(FILE *stream, double x, double y, double radius, Precision precision, bool is_emitted) {
    (void)fprintf(stream, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%g\" %s=\"%s\"/>\n", x, y, radius,
                  is_emitted ? "fill=\"none\" stroke" : "fill", COLOURS[precision]);
}

static void draw_legend(FILE *stream, double middle, double y) {
    static const char *const LABELS[] = {"f64, JIT", "f32, JIT", "f64, emitted C", "f32, emitted C"};
    for (int i = 0; i < COUNT_OF(LABELS); i++) {
        double x = middle + 120 * (i - 2);
        draw_mark(stream, x, y - 4, 3.5, i % 2 ? PRECISION_F32 : PRECISION_F64, i >= 2);
        svg_text(stream, x + 9, y, "", LABELS[i]);
    }
}

// One scale serves every panel, and hides no result.
static Scale speed_scale(const Results *results) {
    Scale scale = {.low = 0.5, .high = 4, .label = "speed / FFTW's", .log_base = 2};
    for (int i = 0; i < results->count; i++) {
        const double *figures = results->items[i].figures;
        scale.low = fmin(scale.low, 0.9 * fmin(figures[FIGURE_JIT_SPEED], figures[FIGURE_EMITTED_SPEED]));
        scale.high = fmax(scale.high, 1.1 * fmax(figures[FIGURE_JIT_SPEED], figures[FIGURE_EMITTED_SPEED]));
    }
    return scale;
}

static void draw_family(FILE *stream, Panel panel, const Results *results, const char *family) {
    const Result *end = results->items + results->count;
    panel.x = (Scale){.low = 1e13, .high = 1, .label = "points", .log_base = 10};
    int count = 0;
    for (const Result *result = results->items; result < end; result++) {
        if (strcmp(result->of.family, family) == 0 && !result->failure) {
            panel.x.low = fmin(panel.x.low, (double)result->points / 1.5);
            panel.x.high = fmax(panel.x.high, (double)result->points * 1.5);
            count++;
        }
    }
    if (count > CROWDED)
        panel.x = (Scale){.high = panel.x.high / 1.5, .label = "points"};
    svg_text(stream, panel.left, panel.top - 7, "font-weight=\"bold\"", family);
    svg_axes(stream, &panel);
    (void)fprintf(stream, "<path d=\"M%.1f %.1fh%.1f\" stroke=\"#222\"/>\n", panel.left, svg_y(&panel, 1),
                  panel.width);
    for (const Result *result = results->items; result < end; result++) {
        for (int is_emitted = 0; is_emitted < 2; is_emitted++) {
            double speed = result->figures[is_emitted ? FIGURE_EMITTED_SPEED : FIGURE_JIT_SPEED];
            if (strcmp(result->of.family, family) == 0 && !isnan(speed))
                draw_mark(stream, svg_x(&panel, (double)result->points), svg_y(&panel, speed),
                          count > CROWDED ? 0.8 : 3.5, result->precision, is_emitted);
        }
    }
}

void report_chart(const Report *report, FILE *stream, const Results *results) {
    int families = 0;
    for (int i = 0; i < results->count; i++)
        families += report_starts_family(results, i);
    int width = ACROSS * CELL_WIDTH;
    svg_begin(stream, width, HEAD_HEIGHT + (families + ACROSS - 1) / ACROSS * CELL_HEIGHT, report->machine);
    svg_text(stream, width / 2.0, 46, "text-anchor=\"middle\"", report->peers);
    draw_legend(stream, width / 2.0, 70);

    Panel panel = {.width = CELL_WIDTH - 95, .height = CELL_HEIGHT - 75, .y = speed_scale(results)};
    for (int i = 0, cell = 0; i < results->count; i++) {
        if (!report_starts_family(results, i))
            continue;
        int row = cell / ACROSS;
        panel.left = 70 + CELL_WIDTH * (cell++ % ACROSS);
        panel.top = HEAD_HEIGHT + 20 + CELL_HEIGHT * row;
        draw_family(stream, panel, results, results->items[i].of.family);
    }
    svg_end(stream);
}
