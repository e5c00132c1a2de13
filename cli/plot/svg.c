#include "cli/plot/svg.h"

#include "cli/base/utf8.h"

#include <math.h>
#include <string.h>

enum { MOST_TICKS = 64, X_TICK_PIXELS = 60, Y_TICK_PIXELS = 32 };

typedef struct {
    int count;
    double values[MOST_TICKS];
} Ticks;

void svg_begin(FILE *stream, int width, int height, const char *title) {
    (void)fprintf(
        stream,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        "width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" "
        "font-size=\"12\" fill=\"#222\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
        width, height, width, height);
    svg_text(stream, width / 2.0, 26, "text-anchor=\"middle\" font-size=\"15\"", title);
}

void svg_end(FILE *stream) {
    (void)fputs("</svg>\n", stream);
}

static bool is_xml_character(const char *text, size_t length) {
    bool is_noncharacter = strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
    return length > 0 && (unsigned char)*text >= ' ' && !is_noncharacter;
}

void svg_escape(FILE *stream, const char *text) {
    while (*text) {
        size_t length = utf8_length(text);
        if (!is_xml_character(text, length))
            (void)fputc('?', stream);
        else if (strchr("<>&", *text))
            (void)fprintf(stream, "&#%d;", *text);
        else
            (void)fwrite(text, 1, length, stream);
        text += length ? length : 1;
    }
}

void svg_text(FILE *stream, double x, double y, const char *style, const char *text) {
    (void)fprintf(stream, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, style);
    svg_escape(stream, text);
    (void)fputs("</text>\n", stream);
}

static double fraction(const Scale *scale, double value) {
    if (scale->log_base > 0)
        return log(value / scale->low) / log(scale->high / scale->low);
    return (value - scale->low) / (scale->high - scale->low);
}

double svg_x(const Panel *panel, double value) {
    return panel->left + panel->width * fraction(&panel->x, value);
}

double svg_y(const Panel *panel, double value) {
    return panel->top + panel->height * (1 - fraction(&panel->y, value));
}

// The least of 1, 2 and 5 times a power of ten that is not below `least`.
static double round_step(double least) {
    double power = pow(10, floor(log10(least)));
    if (least > 2 * power)
        return power * (least > 5 * power ? 10 : 5);
    return least > power ? 2 * power : power;
}

static Ticks choose_ticks(const Scale *scale, double most) {
    bool is_log = scale->log_base > 0;
    double one = is_log ? log(scale->low) / log(scale->log_base) : scale->low;
    double other = is_log ? log(scale->high) / log(scale->log_base) : scale->high;
    double step = is_log ? ceil(fabs(other - one) / most) : round_step(fabs(other - one) / most);
    if (scale->is_integral)
        step = fmax(step, 1);
    Ticks ticks = {0};
    double first = ceil(fmin(one, other) / step - 1e-9);
    for (; ticks.count < MOST_TICKS && first + ticks.count <= fmax(one, other) / step + 1e-9; ticks.count++) {
        double value = (first + ticks.count) * step;
        ticks.values[ticks.count] = is_log ? pow(scale->log_base, value) : value;
    }
    return ticks;
}

static void draw_tick(FILE *stream, double x, double y, const char *style, double value) {
    char label[32];
    (void)snprintf(label, sizeof label, "%.7g", value);
    svg_text(stream, x, y, style, label);
}

static void draw_x_scale(FILE *stream, const Panel *panel) {
    double bottom = panel->top + panel->height;
    Ticks ticks = choose_ticks(&panel->x, panel->width / X_TICK_PIXELS);
    for (int i = 0; i < ticks.count; i++) {
        double x = svg_x(panel, ticks.values[i]);
        (void)fprintf(stream, "<path d=\"M%.1f %.1fV%.1f\" stroke=\"#ddd\"/>", x, panel->top, bottom);
        (void)fprintf(stream, "<path d=\"M%.1f %.1fv4\" stroke=\"#666\"/>\n", x, bottom);
        draw_tick(stream, x, bottom + 18, "text-anchor=\"middle\"", ticks.values[i]);
    }
    svg_text(stream, panel->left + panel->width / 2, bottom + 38, "text-anchor=\"middle\"", panel->x.label);
}

static void draw_y_scale(FILE *stream, const Panel *panel) {
    Ticks ticks = choose_ticks(&panel->y, panel->height / Y_TICK_PIXELS);
    int widest = 0;
    for (int i = 0; i < ticks.count; i++) {
        double y = svg_y(panel, ticks.values[i]);
        (void)fprintf(stream, "<path d=\"M%.1f %.1fh%.1f\" stroke=\"#ddd\"/>", panel->left, y, panel->width);
        (void)fprintf(stream, "<path d=\"M%.1f %.1fh-4\" stroke=\"#666\"/>\n", panel->left, y);
        draw_tick(stream, panel->left - 7, y + 4, "text-anchor=\"end\"", ticks.values[i]);
        widest = (int)fmax(widest, snprintf(NULL, 0, "%.7g", ticks.values[i]));
    }
    svg_text(stream, -(panel->top + panel->height / 2), fmax(12, panel->left - 18 - 7.5 * widest),
             "text-anchor=\"middle\" transform=\"rotate(-90)\"", panel->y.label);
}

void svg_axes(FILE *stream, const Panel *panel) {
    if (panel->x.label)
        draw_x_scale(stream, panel);
    if (panel->y.label)
        draw_y_scale(stream, panel);
    (void)fprintf(
        stream,
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"none\" stroke=\"#666\"/>\n",
        panel->left, panel->top, panel->width, panel->height);
}
