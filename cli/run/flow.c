#include "cli/run/flow.h"

#include "cli/base/cleanup.h"
#include "cli/base/progress.h"
#include "gen/math/integer.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const Flow *flow;
    char *in, *out;
    int64_t taken; // values, from the source
    bool is_quiet; // results are going to the terminal, where a bar would get in their way
} Pump;

static void show_progress(const Pump *pump, const char *label, int64_t done, int64_t total) {
    if (!pump->is_quiet)
        progress_show(label, done, total > 0 ? total : 0);
}

static uint64_t residue_of_number(const Pump *pump, long double number) {
    uint64_t modulus = pump->flow->jit->in.modulus;
    if (!isfinite(number) || number != floorl(number))
        input_fail(pump->flow->source->input,
                   "value %" PRId64 " is %.17Lg: not an integer, and a fraction is no residue", pump->taken,
                   number);
    uint64_t size = (uint64_t)fmodl(fabsl(number), modulus);
    return number < 0 ? mod_subtract(0, size, modulus) : size;
}

static void store(const Pump *pump, int64_t position, Value value) {
    const Side *side = &pump->flow->jit->in;
    const Input *input = pump->flow->source->input;
    if (!side->is_complex && value.im != 0)
        input_fail(input, "value %" PRId64 " is complex, but %s takes real ones", pump->taken,
                   pump->flow->jit->spec->canonical);
    int parts = side->is_complex ? 2 : 1;
    for (int part = 0; part < parts; part++) {
        long double number = part ? value.im : value.re;
        if (side->modulus) {
            side_set_residue(side, pump->in, position * parts + part, residue_of_number(pump, number));
            continue;
        }
        side_set(side, pump->in, position * parts + part, (double)number);
        if (!isfinite(side_get(side, pump->in, position * parts + part)))
            input_fail(input, "value %" PRId64 " is %Lg, which is %s", pump->taken, number,
                       isfinite(number) ? "too large for the spec's precision" : "not a finite number");
    }
}

// Fills the input from `position` to its end. Negative positions are read and passed over.
static bool fill(Pump *pump, int64_t position) {
    Source *source = pump->flow->source;
    int64_t end = pump->flow->jit->in.values;
    Value values[VALUES_AT_ONCE];
    while (position < end) {
        int64_t wanted = int_min(end - position, VALUES_AT_ONCE);
        int64_t count = source->read(source, values, wanted);
        for (int64_t i = 0; i < count; i++, position++) {
            pump->taken++;
            if (position >= 0)
                store(pump, position, values[i]);
        }
        if (count < wanted)
            return false;
        show_progress(pump, pump->flow->hop ? "transforming" : "loading", pump->taken,
                      extent_values(&source->extent));
    }
    return true;
}

static Value measured(const Pump *pump, int64_t position) {
    const Side *side = &pump->flow->jit->out;
    if (side->modulus)
        return (Value){side_get_residue(side, pump->out, side->is_complex ? 2 * position : position),
                       side->is_complex ? side_get_residue(side, pump->out, 2 * position + 1) : 0};
    double re = side_get(side, pump->out, side->is_complex ? 2 * position : position);
    double im = side->is_complex ? side_get(side, pump->out, 2 * position + 1) : 0;
    if (pump->flow->measure == MEASURE_VALUE)
        return (Value){re, im};
    double level = pump->flow->measure == MEASURE_DECIBELS ? 20 * log10(hypot(re, im)) : hypot(re, im);
    return (Value){side->precision == PRECISION_F32 ? (float)level : level, 0};
}

// The input was finite.
static void refuse_overflow(const Pump *pump) {
    const Side *side = &pump->flow->jit->out;
    for (int64_t i = 0; !side->modulus && i < side->scalars; i++)
        if (!isfinite(side_get(side, pump->out, i)))
            input_fail(pump->flow->source->input, "the values are so large that %s overflows",
                       pump->flow->jit->spec->canonical);
}

static void transform(Pump *pump) {
    const Flow *flow = pump->flow;
    jit_run(flow->jit, pump->in, pump->out);
    refuse_overflow(pump);
    int64_t total = flow->jit->out.values;
    Value values[VALUES_AT_ONCE];
    for (int64_t done = 0; done < total; done += VALUES_AT_ONCE) {
        int64_t count = int_min(total - done, VALUES_AT_ONCE);
        for (int64_t i = 0; i < count; i++)
            values[i] = measured(pump, done + i);
        for (int i = 0; i < flow->sinks.count; i++)
            flow->sinks.items[i]->write(flow->sinks.items[i], values, count);
        if (!flow->hop)
            show_progress(pump, "writing", done, total);
    }
}

// A stream's reader wants each frame at once, and an endless one must not go on after a failed write.
static bool pass_on(const Flow *flow) {
    for (int i = 0; i < flow->sinks.count; i++) {
        FILE *stream = flow->sinks.items[i]->stream;
        if ((extent_values(&flow->source->extent) < 0 && fflush(stream) != 0) || ferror(stream))
            return false;
    }
    return true;
}

static void run_frames(Pump *pump) {
    const Flow *flow = pump->flow;
    const Side *side = &flow->jit->in;
    int64_t kept = side->values - int_min(input_claim(flow->hop, side->inner), INT64_MAX / 2);
    size_t kept_bytes = side->bytes / (size_t)side->values * (size_t)int_max(kept, 0);
    int64_t used;
    do {
        transform(pump);
        used = pump->taken;
        memmove(pump->in, pump->in + side->bytes - kept_bytes, kept_bytes);
    } while (pass_on(flow) && fill(pump, kept));
    if (pump->taken > used)
        progress_note("the last %" PRId64 " of %" PRId64 " samples fill no frame, and are left out",
                      (pump->taken - used) / side->inner, pump->taken / side->inner);
}

static _Noreturn void fail_short(const Source *source, const Spec *spec, int64_t values) {
    input_fail(source->input, "it ends after %" PRId64 " values, but %s takes %" PRId64, values,
               spec->canonical, side_of_input(spec).values);
}

int64_t flow_count_frames(const Source *source, const Spec *spec, int64_t hop) {
    int64_t values = extent_values(&source->extent);
    int64_t frame_values = side_of_input(spec).values;
    if (values < 0)
        return UNKNOWN_LENGTH;
    if (values < frame_values)
        fail_short(source, spec, values);
    return 1 + (values - frame_values) / spec->inner / hop;
}

// It is read as the input of a kernel whose input is the filter.
static void load_filter(const Flow *flow) {
    Jit jit = *flow->jit;
    jit.in = jit.filter;
    Pump pump = {.flow = &(Flow){.job = flow->job, .source = flow->filter, .jit = &jit}, .in = jit.taps};
    if (!fill(&pump, 0))
        input_fail(flow->filter->input, "it ends after %" PRId64 " values, but the filter of %s has %" PRId64,
                   pump.taken, jit.spec->canonical, jit.filter.values);
}

void flow_run(const Flow *flow) {
    if (flow->filter)
        load_filter(flow);
    Pump pump = {.flow = flow};
    pump.in = cleanup_buffer(flow->job, flow->jit->in.bytes);
    pump.out = cleanup_buffer(flow->job, flow->jit->out.bytes);
    if (!fill(&pump, 0))
        fail_short(flow->source, flow->jit->spec, pump.taken);
    for (int i = 0; i < flow->sinks.count; i++)
        pump.is_quiet |= isatty(fileno(flow->sinks.items[i]->stream));
    progress_clear();

    if (flow->hop)
        run_frames(&pump);
    else
        transform(&pump);
    for (int i = 0; i < flow->sinks.count; i++)
        if (flow->sinks.items[i]->finish)
            flow->sinks.items[i]->finish(flow->sinks.items[i]);
}
