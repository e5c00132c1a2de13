// Compiled with -O3 -march=native.
#include "bench/racing/convolution.h"

#include "cli/base/cleanup.h"
#include "cli/measure/timing.h"
#include "gen/base/text.h"
#include "gen/math/integer.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { SHORTEST_SECTION = 256, SECTION_CHOICES = 5, MOST_LOOP_TAPS = 256, LOOP_BYTES = 256 };
static const double CHOOSING_SECONDS = 0.05;

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define DEFINE_LOOPS(name, T)                                                                        \
    static void name##_multiply(void *spectrum, const void *filter, int64_t count, int64_t n) {      \
        T *restrict a = spectrum;                                                                    \
        const T *restrict b = filter;                                                                \
        T scale = 1 / (T)n;                                                                          \
        for (int64_t i = 0; i < 2 * count; i += 2) {                                                 \
            T re = a[i] * b[i] - a[i + 1] * b[i + 1];                                                \
            a[i + 1] = (a[i] * b[i + 1] + a[i + 1] * b[i]) * scale;                                  \
            a[i] = re * scale;                                                                       \
        }                                                                                            \
    }                                                                                                \
    static void name##_sum(const void *in, int64_t n, const void *filter, int64_t taps, void *out) { \
        enum { RUN = LOOP_BYTES / sizeof(T) };                                                       \
        const T *x = in, *h = filter;                                                                \
        for (int64_t i = 0; i < n + taps - 1;) {                                                     \
            T sums[RUN] = {0};                                                                       \
            if (i < taps - 1 || i + RUN > n) {                                                       \
                for (int64_t t = int_max(0, i - n + 1); t <= int_min(i, taps - 1); t++)              \
                    sums[0] += h[t] * x[i - t];                                                      \
                ((T *)out)[i++] = sums[0];                                                           \
                continue;                                                                            \
            }                                                                                        \
            for (int64_t t = 0; t < taps; t++)                                                       \
                for (int j = 0; j < RUN; j++)                                                        \
                    sums[j] += h[t] * x[i + j - t];                                                  \
            for (int j = 0; j < RUN; j++)                                                            \
                ((T *)out)[i++] = sums[j];                                                           \
        }                                                                                            \
    }                                                                                                \
    static void name##_set(void *data, int64_t i, double value) {                                    \
        ((T *)data)[i] = (T)value;                                                                   \
    }
// NOLINTEND(bugprone-macro-parentheses)
DEFINE_LOOPS(narrow, float)
DEFINE_LOOPS(plain, double)
DEFINE_LOOPS(longer, long double)

typedef struct {
    int64_t bytes;
    void (*multiply)(void *spectrum, const void *filter, int64_t count, int64_t n);
    void (*sum)(const void *in, int64_t n, const void *filter, int64_t taps, void *out);
    void (*set)(void *data, int64_t i, double value);
} Loops;

static const Loops LOOPS[] = {
    [WIDTH_F32] = {sizeof(float), narrow_multiply, narrow_sum, narrow_set},
    [WIDTH_F64] = {sizeof(double), plain_multiply, plain_sum, plain_set},
    [WIDTH_LONG] = {sizeof(long double), longer_multiply, longer_sum, longer_set},
};

typedef struct {
    const Loops *loops;
    Width width;
    int64_t points, taps;
    int64_t length, frequencies; // of the transforms
    char *filter, *samples, *results;
    void *spectrum, *filter_spectrum;
    Transform of_filter, forward, backward;
    double planning_seconds;
} Convolver;

static void execute(Transform transform) {
    transform.run(transform.state, NULL, NULL);
}

static void convolve_samples(const Convolver *self) {
    execute(self->forward);
    self->loops->multiply(self->spectrum, self->filter_spectrum, self->frequencies, self->length);
    execute(self->backward);
}

static void run_cyclic(const void *state, const void *in, void *out) {
    (void)in, (void)out;
    execute(((const Convolver *)state)->of_filter);
    convolve_samples(state);
}

static void run_sections(const void *state, const void *in, void *out) {
    const Convolver *self = state;
    int64_t bytes = self->loops->bytes, overlap = self->taps - 1, step = self->length - overlap;
    execute(self->of_filter);
    for (int64_t done = 0; done < self->points + overlap; done += step) {
        int64_t first = int_max(done - overlap, 0), count = int_min(done + step, self->points) - first;
        if (count < self->length)
            memset(self->samples, 0, (size_t)(self->length * bytes));
        memcpy(self->samples + (first - done + overlap) * bytes, (const char *)in + first * bytes,
               (size_t)(count * bytes));
        convolve_samples(self);
        memcpy((char *)out + done * bytes, self->results + overlap * bytes,
               (size_t)(int_min(step, self->points + overlap - done) * bytes));
    }
}

static void run_loop(const void *state, const void *in, void *out) {
    const Convolver *self = state;
    self->loops->sum(in, self->points, self->filter, self->taps, out);
}

static void *new_buffer(Job *job, const Convolver *self, int64_t scalars) {
    return cleanup_buffer(job, (size_t)(scalars * self->loops->bytes));
}

static Transform planned(Job *job, Convolver *self, const Spec *spec, void *in, void *out) {
    Peer peer = peer_plan(job, spec, self->width, in, out);
    if (!isnan(peer.planning_seconds))
        self->planning_seconds = fmax(self->planning_seconds, 0) + peer.planning_seconds;
    return peer.transform;
}

// Where `in` and `out` are NULL it has buffers of its own.
static Convolver *convolver_new(Job *job, const Spec *spec, Width width, const char *shape, void *in,
                                void *out) {
    const Spec *forward = spec_parse(job, text_format(job, "rfft(%s)", shape));
    Side filter = side_of_filter(spec);
    Convolver *self = NEW(job, Convolver, 1);
    *self = (Convolver){&LOOPS[width],          width,           spec->points,
                        filter.points,          forward->points, side_of_output(forward).points,
                        .planning_seconds = NAN};
    self->filter = new_buffer(job, self, self->length);
    self->samples = in ? in : new_buffer(job, self, self->length);
    self->results = out ? out : new_buffer(job, self, self->length);
    self->spectrum = new_buffer(job, self, 2 * self->frequencies);
    self->filter_spectrum = new_buffer(job, self, 2 * self->frequencies);
    self->of_filter = planned(job, self, forward, self->filter, self->filter_spectrum);
    self->forward = planned(job, self, forward, self->samples, self->spectrum);
    self->backward = planned(job, self, spec_parse(job, text_format(job, "irfft(%s)", shape)), self->spectrum,
                             self->results);

    void *taps = NEW(job, char, filter.bytes);
    side_fill_filter(&filter, taps);
    for (int64_t i = 0; i < self->length; i++)
        self->loops->set(self->filter, i, i < self->taps ? side_get(&filter, taps, i) : 0);
    return self;
}

static Peer fastest_linear(Job *job, const Spec *spec, Width width, void *in, void *out) {
    Runner runners[SECTION_CHOICES + 1];
    int count = 0;
    int64_t taps = side_of_filter(spec).points, length = SHORTEST_SECTION;
    while (length < 2 * taps)
        length *= 2;
    double planning_seconds = NAN;
    for (; count < SECTION_CHOICES; count++, length *= 2) {
        const Convolver *self =
            convolver_new(job, spec, width, text_format(job, "%" PRId64, length), NULL, NULL);
        runners[count] = (Runner){.transform = {run_sections, self}, .in = in, .out = out};
        if (width == WIDTH_LONG)
            return (Peer){runners[0].transform, NAN, false};
        planning_seconds = fmax(planning_seconds, self->planning_seconds);
    }
    if (taps <= MOST_LOOP_TAPS)
        runners[count++] =
            (Runner){.transform = {run_loop, runners[0].transform.state}, .in = in, .out = out};
    memset(in, 0, side_of_input(spec).bytes);
    timing_race(runners, count, CHOOSING_SECONDS);
    const Runner *best = runners;
    for (int i = 1; i < count; i++)
        best = runners[i].seconds < best->seconds ? &runners[i] : best;
    return (Peer){best->transform, planning_seconds, false};
}

Peer convolution_peer(Job *job, const Spec *spec, Width width, void *in, void *out) {
    if (spec->is_complex || spec->negacyclic || spec->modulus || spec->batch * spec->inner > 1 ||
        spec->taps.rank > 1)
        job_fail(job, FAILURE_SPEC,
                 "the race has a peer only for one real convolution: cyclic, or linear on one axis");
    if (spec->taps.rank)
        return fastest_linear(job, spec, width, in, out);
    const Convolver *self = convolver_new(job, spec, width, spec_shape_text(job, &spec->shape), in, out);
    return (Peer){{run_cyclic, self}, self->planning_seconds, false};
}
