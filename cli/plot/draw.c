#include "cli/plot/draw.h"

#include "cli/base/cleanup.h"
#include "cli/data/picture.h"

#include <math.h>

enum { LEFT = 90, TOP = 50, BOTTOM = 55, RIGHT = 130, GRAPH_HEIGHT = 400, MOST_STEMS = 130, BAR_WIDTH = 14 };

static double clamp(double value, const Scale *scale) {
    return fmin(fmax(value, scale->low), scale->high);
}

// ---- Graphs ----

static void draw_curve(FILE *stream, const Panel *panel, const Drawing *drawing, int row,
                       const char *colour) {
    int count = drawing->columns;
    const Span *spots = drawing->spots + row * count;
    double base = svg_y(panel, clamp(drawing->base, &panel->y));
    bool has_stems = count <= MOST_STEMS;
    (void)fprintf(stream, "<path fill=\"none\" stroke=\"%s\" stroke-linejoin=\"round\" d=\"", colour);
    for (int i = 0; i < count; i++) {
        double x = panel->left + panel->width * (i + 0.5) / count;
        double top = svg_y(panel, clamp(spots[i].most, &panel->y));
        if (has_stems)
            (void)fprintf(stream, "M%.1f %.1fV%.1fm-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0", x, base, top);
        else
            (void)fprintf(stream, "%c%.1f %.1fV%.1f", i ? 'L' : 'M', x,
                          svg_y(panel, clamp(spots[i].least, &panel->y)), top);
    }
    (void)fputs("\"/>\n", stream);
}

void draw_graph(FILE *stream, const Drawing *drawing) {
    static const char *const COLOURS[DRAW_CURVES] = {"#1f5fa8", "#d9730d", "#2a8c4a", "#b8323c",
                                                     "#7b52ab", "#80573e", "#c4479b", "#666666"};
    Panel panel = {LEFT, TOP, DRAW_COLUMNS, GRAPH_HEIGHT, drawing->x, drawing->level};
    panel.y.high += 0.04 * (panel.y.high - panel.y.low);
    svg_begin(stream, LEFT + DRAW_COLUMNS + (drawing->rows > 1 ? RIGHT : 40), TOP + GRAPH_HEIGHT + BOTTOM,
              drawing->title);
    svg_axes(stream, &panel);
    for (int row = 0; row < drawing->rows; row++) {
        draw_curve(stream, &panel, drawing, row, COLOURS[row]);
        char style[32];
        char name[32];
        (void)snprintf(style, sizeof style, "fill=\"%s\"", COLOURS[row]);
        (void)snprintf(name, sizeof name, "%s %d", drawing->row_name, row + 1);
        if (drawing->rows > 1)
            svg_text(stream, LEFT + DRAW_COLUMNS + 14, TOP + 14 + 18 * row, style, name);
    }
    svg_end(stream);
}

// ---- Maps ----

// From black through purple and orange to pale yellow, growing steadily lighter.
static void set_colour(Picture *picture, int64_t pixel, double share) {
    static const double STOPS[][3] = {
        {0, 0, 8}, {70, 16, 105}, {170, 48, 95}, {245, 125, 35}, {252, 250, 180}};
    double position = share * (COUNT_OF(STOPS) - 1);
    int stop = (int)fmin(position, COUNT_OF(STOPS) - 2);
    for (int part = 0; part < 3; part++) {
        double level = STOPS[stop][part] + (position - stop) * (STOPS[stop + 1][part] - STOPS[stop][part]);
        picture_set(picture, 3 * pixel + part, (unsigned)lround(level));
    }
}

static void write_base64(FILE *stream, const unsigned char *bytes, size_t length) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < length; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < length ? bytes[at + i] : 0);
        for (size_t i = 0; i < 4; i++)
            (void)fputc(at + i <= length ? DIGITS[group >> (18 - 6 * i) & 63] : '=', stream);
    }
}

static void close_stream(void *stream) {
    (void)fclose(stream);
}

static Picture picture_for(Job *job, const Panel *panel) {
    Picture picture = {(int64_t)panel->height, (int64_t)panel->width, 3, 1, NULL};
    picture.samples = cleanup_buffer(job, (size_t)picture_bytes(&picture));
    return picture;
}

static void embed(Job *job, FILE *stream, const Panel *panel, const Picture *picture) {
    size_t room = 2 * (size_t)picture_bytes(picture) + 4096; // more than PNG can need
    unsigned char *bytes = cleanup_buffer(job, room);
    FILE *memory = fmemopen(bytes, room, "wb");
    if (!memory)
        job_fail(job, FAILURE_MEMORY, "out of memory while drawing");
    cleanup_add(job, close_stream, memory);
    png_save(job, memory, picture);
    (void)fflush(memory);
    (void)fprintf(stream,
                  "<image x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\" xlink:href=\"data:image/png;base64,",
                  panel->left, panel->top, panel->width, panel->height);
    write_base64(stream, bytes, (size_t)ftell(memory));
    (void)fputs("\"/>\n", stream);
}

static void draw_colour_bar(Job *job, FILE *stream, const Panel *map, Scale level) {
    Panel bar = {map->left + map->width + 90, map->top, BAR_WIDTH, map->height, .y = level};
    Picture picture = picture_for(job, &bar);
    for (int64_t y = 0; y < picture.height; y++)
        for (int64_t x = 0; x < picture.width; x++)
            set_colour(&picture, y * picture.width + x, 1 - ((double)y + 0.5) / bar.height);
    svg_axes(stream, &bar);
    embed(job, stream, &bar, &picture);
}

// It is drawn at its final size, since viewers blur a picture that they enlarge.
void draw_map(Job *job, FILE *stream, const Drawing *drawing) {
    Panel panel = {LEFT, TOP, DRAW_COLUMNS, DRAW_ROWS, drawing->x, drawing->y};
    if (drawing->is_square)
        panel.width = fmax(fmin(floor((double)DRAW_ROWS * drawing->columns / drawing->rows), DRAW_COLUMNS),
                           fmax(drawing->columns, DRAW_COLUMNS / 4.0));
    Picture picture = picture_for(job, &panel);
    const Scale *level = &drawing->level;
    for (int64_t y = 0; y < picture.height; y++) {
        const Span *row = drawing->spots + y * drawing->rows / picture.height * drawing->columns;
        for (int64_t x = 0; x < picture.width; x++) {
            double value = clamp(row[x * drawing->columns / picture.width].most, level);
            set_colour(&picture, y * picture.width + x, (value - level->low) / (level->high - level->low));
        }
    }
    svg_begin(stream, LEFT + (int)panel.width + RIGHT, TOP + DRAW_ROWS + BOTTOM, drawing->title);
    svg_axes(stream, &panel);
    embed(job, stream, &panel, &picture);
    draw_colour_bar(job, stream, &panel, *level);
    svg_end(stream);
}
