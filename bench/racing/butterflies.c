#include "bench/racing/butterflies.h"

#include <math.h>

// The first stage reads the input, so nothing is copied.
#define DEFINE_LOOP(name, Scalar)                                          \
    static void name(const void *state, const void *input, void *output) { \
        typedef Scalar T;                                                  \
        const Spec *spec = state;                                          \
        const T *restrict in = input;                                      \
        T *restrict out = output;                                          \
        int64_t n = spec->points;                                          \
        for (int64_t i = 0; i < n; i += 2) {                               \
            out[i] = in[i] + in[i + 1];                                    \
            out[i + 1] = in[i] - in[i + 1];                                \
        }                                                                  \
        for (int64_t half = 2; half < n; half *= 2) {                      \
            for (int64_t start = 0; start < n; start += 2 * half) {        \
                for (int64_t i = start; i < start + half; i++) {           \
                    T a = out[i], b = out[i + half];                       \
                    out[i] = a + b;                                        \
                    out[i + half] = a - b;                                 \
                }                                                          \
            }                                                              \
        }                                                                  \
    }
DEFINE_LOOP(loop_f32, float)
DEFINE_LOOP(loop_f64, double)
DEFINE_LOOP(loop_long, long double)

Peer butterflies_peer(Job *job, const Spec *spec, Width width) {
    if (spec->order != ORDER_NATURAL || spec->batch * spec->inner > 1 || spec->points < 2)
        job_fail(job, FAILURE_SPEC,
                 "the race has a peer only for one wht in natural order, of 2 points or more");
    Transform loop = {width == WIDTH_F32 ? loop_f32 : width == WIDTH_F64 ? loop_f64 : loop_long, spec};
    return (Peer){.transform = loop, .planning_seconds = NAN};
}
