// The survey as a web page.
#include "cli/explore/report.h"

#include "cli/plot/svg.h"
#include "gen/base/text.h"

#include <math.h>

enum { PLOT_WIDTH = 560, PLOT_HEIGHT = 400 };

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width\">\n<style>\n"
    "body { font: 15px sans-serif; color: #222; background: white; margin: 2em; }\n"
    "svg { max-width: 100%; height: auto; }\n"
    "table { border-collapse: collapse; margin-top: 1em; }\n"
    "th, td { padding: .2em .6em; text-align: right; white-space: nowrap; }\n"
    "th { cursor: pointer; border-bottom: 1px solid #666; }\n"
    "th:last-child, td:last-child { text-align: left; white-space: normal; overflow-wrap: anywhere; }\n"
    "td:last-child { font-family: monospace; user-select: all; }\n"
    "tr.front { background: #fdf0e3; } tr:target, tbody tr:hover { background: #ffe08a; }\n"
    "circle { fill: #8796a5; fill-opacity: .7; }\n"
    "circle.front { fill: #d9590b; fill-opacity: 1; } b.front { color: #d9590b; }\n"
    "circle.default { stroke: #111; stroke-width: 2; }\n"
    "</style>\n";

static const char SORTING[] =
    "<script>\n"
    "for (const heading of document.querySelectorAll('th')) heading.onclick = () => {\n"
    "    const body = document.querySelector('tbody'), cell = row => row.cells[heading.cellIndex];\n"
    "    const order = (a, b) => a.dataset.value ? a.dataset.value - b.dataset.value\n"
    "                                            : b.textContent.localeCompare(a.textContent);\n"
    "    body.append(...[...body.rows].sort((a, b) => order(cell(a), cell(b))));\n"
    "};\n"
    "</script>\n";

typedef struct {
    ReportColumn column;
    double unit;
    Scale scale;
} Dimension;

// Wide ranges are drawn in octaves, or the good plans would huddle in a corner.
static Dimension dimension_of(Job *job, const Survey *survey, ReportColumn column, const char *label) {
    static const char *const TIME_UNITS[] = {"ns", "\u00b5s", "ms", "s"};
    double low = INFINITY, high = 0;
    for (int i = 0; i < survey->findings.count; i++) {
        double value = report_value(&survey->findings.items[i], column);
        low = fmin(low, value);
        high = isinf(value) ? high : fmax(high, value);
    }
    double unit = 1;
    if (column == COLUMN_TIME) {
        int step = (int)fmax(0, fmin(3, floor(log10(low) / 3) + 3));
        unit = pow(1000, step - 3);
        label = text_format(job, "%s (%s)", label, TIME_UNITS[step]);
    } else if (low >= 1e5) {
        unit = pow(1000, floor(log10(low) / 3));
        label = text_format(job, "%s (\u00d7 10^%.0f)", label, log10(unit));
    }
    low /= unit, high /= unit;
    if (low > 0 && high > 5 * low)
        return (Dimension){column, unit, {low / 1.15, high * 1.15, label, 2, false}};
    double margin = high > low ? 0.06 * (high - low) : fmax(0.06 * high, 1);
    return (Dimension){
        column, unit, {low - margin, high + margin, label, 0, unit == 1 && column != COLUMN_TIME}};
}

static void draw_point(FILE *stream, const Panel *panel, const Finding *finding, int row, double x,
                       double y) {
    (void)fprintf(stream,
                  "<a href=\"#plan%d\"><circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\" class=\"%s%s\"><title>", row,
                  svg_x(panel, x), svg_y(panel, y), finding->is_default ? 6 : 4,
                  finding->is_on_front ? "front" : "", finding->is_default ? " default" : "");
    svg_escape(stream, finding->plan);
    (void)fputs("</title></circle></a>\n", stream);
}

static void draw_plot(Job *job, FILE *stream, const Survey *survey, ReportColumn column, const char *label) {
    Dimension x = dimension_of(job, survey, column, label);
    Dimension y = dimension_of(job, survey, COLUMN_MULTS, "multiplications");
    if (!isfinite(x.scale.low))
        return;
    Panel panel = {80, 44, PLOT_WIDTH - 100, PLOT_HEIGHT - 96, x.scale, y.scale};
    svg_begin(stream, PLOT_WIDTH, PLOT_HEIGHT, text_format(job, "Multiplications against %s", label));
    svg_axes(stream, &panel);
    for (int layer = 0; layer < 3; layer++) {
        for (int i = 0; i < survey->findings.count; i++) {
            const Finding *finding = &survey->findings.items[i];
            double across = report_value(finding, column) / x.unit;
            if (layer == (finding->is_default ? 2 : finding->is_on_front) && isfinite(across))
                draw_point(stream, &panel, finding, i, across, report_value(finding, y.column) / y.unit);
        }
    }
    svg_end(stream);
}

static void write_row(Job *job, FILE *stream, const Finding *finding, int row) {
    const char *mark = finding->is_on_front     ? "front"
                       : finding->is_inaccurate ? "over the error ceiling"
                                                : "";
    (void)fprintf(stream, "<tr id=\"plan%d\"%s><td>%s%s</td>", row,
                  finding->is_on_front ? " class=\"front\"" : "",
                  !finding->is_default ? "" : (*mark ? "default, " : "default"), mark);
    for (ReportColumn column = 0; column < COLUMN_COUNT; column++)
        (void)fprintf(stream, "<td data-value=\"%.15g\">%s</td>", fmin(report_value(finding, column), 1e300),
                      report_cell(job, finding, column));
    (void)fputs("<td>", stream);
    svg_escape(stream, finding->plan);
    (void)fputs("</td></tr>\n", stream);
}

void report_html(Job *job, FILE *stream, const Survey *survey) {
    (void)fprintf(stream, "%s<title>", HEAD);
    svg_escape(stream, survey->spec->canonical);
    (void)fputs("</title>\n<h1>Plans for ", stream);
    svg_escape(stream, survey->spec->canonical);
    (void)fprintf(
        stream,
        "</h1>\n<p>%s</p>\n<p><b class=\"front\">Orange</b> plans are on the Pareto front of additions, "
        "multiplications and time. The ringed one is the JIT's default. Click a point to find its "
        "row, or a heading to sort.</p>\n",
        report_caption(job, survey));
    draw_plot(job, stream, survey, COLUMN_ADDS, "additions");
    draw_plot(job, stream, survey, COLUMN_TIME, "time");
    (void)fputs("<table>\n<thead><tr><th></th>", stream);
    for (ReportColumn column = 0; column < COLUMN_COUNT; column++)
        (void)fprintf(stream, "<th>%s</th>", REPORT_COLUMNS[column]);
    (void)fputs("<th>plan</th></tr></thead>\n<tbody>\n", stream);
    for (int i = 0; i < survey->findings.count; i++)
        write_row(job, stream, &survey->findings.items[i], i);
    (void)fprintf(stream, "</tbody>\n</table>\n%s</html>\n", SORTING);
}
