#include "cli/plot/plot.h"

#include "cli/base/output.h"
#include "cli/plot/draw.h"
#include "gen/base/text.h"
#include "gen/math/integer.h"

#include <math.h>
#include <string.h>
#include <strings.h>

// Below this, under the peak, there is mostly rounding noise.
static const double GRAPH_DECIBELS = 160, MAP_DECIBELS = 100;

// An axis of the result, as the picture has it.
typedef struct {
    int64_t length;
    int64_t shift; // puts frequency zero in the middle
    Scale scale;
} Ruler;

typedef struct {
    Sink sink;
    Subject subject;
    Side side;
    bool is_map;
    Ruler across, upward; // the second is a map's only
    Drawing drawing;
    int64_t done;
} Plot;

// Place i stands for first + i * step.
static Ruler ruler_of(int64_t length, double first, double step, const char *label) {
    Scale scale = {first - step / 2, first + step * ((double)length - 0.5), label, .is_integral = step == 1};
    return (Ruler){length, 0, scale};
}

static Ruler result_ruler(const Plot *plot, int axis) {
    const Spec *spec = plot->subject.spec;
    int64_t length = plot->side.lengths[axis];
    double rate = spec->shape.rank == 1 ? plot->sink.contents.rate : 0;
    if (spec->inverse && rate > 0)
        return ruler_of(length, 0, 1 / rate, "time (s)");
    bool is_fourier = !spec->inverse && (strcmp(spec->kind, "dft") == 0 || strcmp(spec->kind, "rdft") == 0);
    const char *which = spec->shape.rank == 1 ? "" : text_format(plot->sink.job, " along axis %d", axis + 1);
    if (!is_fourier || !matrix_is_lengths(&spec->shape))
        return ruler_of(length, 0, 1, text_format(plot->sink.job, "index%s", which));

    int64_t period = spec->shape.at[axis][axis];
    int64_t shift = axis == plot->side.halved_axis ? 0 : length / 2;
    double step = rate > 0 ? rate / (double)period : 1;
    Ruler ruler = ruler_of(length, (double)-shift * step, step,
                           text_format(plot->sink.job, "frequency%s (%s)", which, rate > 0 ? "Hz" : "bins"));
    ruler.shift = shift;
    return ruler;
}

// Each frame is placed at its middle.
static Ruler frame_ruler(const Plot *plot) {
    double rate = plot->sink.contents.rate;
    double unit = rate > 0 ? 1 / rate : 1;
    return ruler_of(plot->sink.contents.extent.lengths[0], unit * (double)plot->subject.spec->points / 2,
                    unit * (double)plot->subject.hop, rate > 0 ? "time (s)" : "time (samples)");
}

static int spot_on(const Ruler *ruler, int64_t index, int spots) {
    return (int)((index + ruler->shift) % ruler->length * spots / ruler->length);
}

// Where a map is of several transforms, each spot shows the strongest.
static Span *spot_of(const Plot *plot, int64_t position) {
    const Side *side = &plot->side;
    const Drawing *drawing = &plot->drawing;
    int64_t point = position / side->inner % side->points;
    int64_t outer = position / side->inner / side->points;
    int64_t across = point % plot->across.length;
    int row = (int)(outer * side->inner + position % side->inner);
    if (plot->subject.hop) {
        across = outer;
        row = drawing->rows - 1 - spot_on(&plot->upward, point, drawing->rows);
    } else if (plot->is_map) {
        row = spot_on(&plot->upward, side->rank == 2 ? point / plot->across.length : outer, drawing->rows);
    }
    return &drawing->spots[row * drawing->columns + spot_on(&plot->across, across, drawing->columns)];
}

static void add_values(Sink *sink, const Value *values, int64_t count) {
    Plot *plot = (Plot *)sink;
    for (int64_t i = 0; i < count; i++) {
        double re = (double)values[i].re;
        double value = sink->contents.is_complex ? hypot(re, (double)values[i].im) : re;
        Span *spot = spot_of(plot, plot->done++);
        *spot = (Span){fmin(spot->least, value), fmax(spot->most, value)};
    }
}

static Scale level_scale(const Plot *plot) {
    const Drawing *drawing = &plot->drawing;
    Scale scale = {.low = INFINITY, .high = -INFINITY, .label = "value"};
    for (const Span *spot = drawing->spots; spot < drawing->spots + drawing->rows * drawing->columns;
         spot++) {
        scale.low = fmin(scale.low, plot->is_map ? spot->most : spot->least);
        scale.high = isfinite(spot->most) ? fmax(scale.high, spot->most) : scale.high;
    }
    scale.high = isfinite(scale.high) ? scale.high : 0;
    if (plot->subject.is_decibels) {
        scale.low = fmax(scale.low, scale.high - (plot->is_map ? MAP_DECIBELS : GRAPH_DECIBELS));
        scale.low = 10 * floor(fmin(scale.low, scale.high) / 10 - 0.1);
        scale.label = "magnitude (dB)";
        return scale;
    }
    if (plot->sink.contents.is_complex || plot->sink.contents.is_level)
        scale.label = "magnitude";
    scale.low = isfinite(scale.low) ? fmin(scale.low, 0) : 0;
    scale.high = scale.high > scale.low ? fmax(scale.high, 0) : scale.low + fmax(1, -scale.low);
    return scale;
}

static void finish_plot(Sink *sink) {
    Plot *plot = (Plot *)sink;
    plot->drawing.level = level_scale(plot);
    if (plot->is_map)
        draw_map(sink->job, sink->stream, &plot->drawing);
    else
        draw_graph(sink->stream, &plot->drawing);
}

static void choose_rulers(Plot *plot) {
    const Side *side = &plot->side;
    plot->is_map = plot->subject.hop || side->rank == 2 || side->batch * side->inner > DRAW_CURVES;
    plot->across = plot->subject.hop ? frame_ruler(plot) : result_ruler(plot, side->rank - 1);
    if (plot->subject.hop || side->rank == 2)
        plot->upward = result_ruler(plot, 0);
    else
        plot->upward = ruler_of(side->batch, 1, 1, "transform");
    if (!plot->subject.hop) { // an array's first row is at the top
        Scale *scale = &plot->upward.scale;
        *scale = (Scale){scale->high, scale->low, scale->label, .is_integral = scale->is_integral};
    }
}

Sink *plot_create(Job *job, const char *path, const Contents *contents, const Subject *subject) {
    const char *dot = strrchr(path, '.');
    if (dot && !strchr(dot, '/') && strcasecmp(dot, ".svg") != 0)
        job_fail(job, FAILURE_SPEC, "--plot draws SVG, so its file should end in .svg, not %.40s", dot);
    if (subject->spec->shape.rank > 2)
        job_fail(job, FAILURE_SPEC, "--plot draws one or two axes, and the shape has rank %d",
                 subject->spec->shape.rank);
    Plot *plot = NEW(job, Plot, 1);
    plot->sink = (Sink){job, output_open(job, path), *contents, add_values, finish_plot};
    plot->subject = *subject;
    plot->side = side_of_output(subject->spec);
    choose_rulers(plot);

    const Side *side = &plot->side;
    Drawing *drawing = &plot->drawing;
    *drawing = (Drawing){
        .title = subject->title,
        .x = plot->across.scale,
        .y = plot->upward.scale,
        .columns = (int)int_min(plot->across.length, DRAW_COLUMNS),
        .rows = (int)(plot->is_map ? int_min(plot->upward.length, DRAW_ROWS) : side->batch * side->inner),
        .row_name = side->batch == 1 ? "channel" : "transform",
        .base = subject->is_decibels ? -INFINITY : 0,
        .is_square = side->rank == 2};
    drawing->spots = NEW(job, Span, drawing->rows * drawing->columns);
    for (int i = 0; i < drawing->rows * drawing->columns; i++)
        drawing->spots[i] = (Span){INFINITY, -INFINITY};
    return &plot->sink;
}
