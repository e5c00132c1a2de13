// A plan's error, in units of the roundoff, hardly depends on the precision. So it is run in f32, and held
// to the planner's own choice in f64, which is exact by comparison.
#include "runtime/tune/tune.h"

#include "gen/math/integer.h"

#include <math.h>

enum { LEAST_POINTS = 2048 }; // a small transform is batched, since one draw may be lucky

void gauge_fill(void *data, size_t count, Precision precision, uint64_t seed) {
    for (size_t i = 0; i < count; i++) {
        float value = (float)(int32_t)(hash_mix(hash_mix(hash_mix(seed, i), 1), 2) >> 32) * 0x1p-31F;
        if (precision == PRECISION_F32)
            ((float *)data)[i] = value;
        else
            ((double *)data)[i] = value;
    }
}

typedef struct {
    const Spec *spec;
    const Settings *settings;
    Precision precision;
    const char *text;
    fftsmith_plan *plan;
    double error;
} Probe;

static void *random_data(Job *job, size_t count, Precision precision, uint64_t seed) {
    void *data = job_alloc(job, count, precision == PRECISION_F32 ? sizeof(float) : sizeof(double));
    gauge_fill(data, count, precision, seed);
    return data;
}

static void load(Job *job, void *argument) {
    Probe *probe = argument;
    Spec twin = *probe->spec;
    twin.precision = probe->precision;
    twin.batch = int_ceil_divide(LEAST_POINTS, twin.points);
    twin.inner = twin.threads = 1;
    probe->plan = plan_compile(job, spec_with_plan(job, &twin, probe->text), probe->settings);
}

static void transform(Job *job, const Probe *probe, void *out) {
    const void *in = random_data(job, probe->plan->in_count, probe->precision, 1);
    tune_run(job, probe->plan, in, random_data(job, probe->plan->filter_count, probe->precision, 2), out);
}

static void compare(Job *job, void *argument) {
    Probe *probes = argument;
    load(job, &probes[0]);
    load(job, &probes[1]);
    size_t count = probes[0].plan->out_count;
    float *got = NEW(job, float, count);
    double *exact = NEW(job, double, count);
    transform(job, &probes[0], got);
    transform(job, &probes[1], exact);
    double distance = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        distance += (got[i] - exact[i]) * (got[i] - exact[i]);
        size += exact[i] * exact[i];
    }
    probes[0].error = distance == 0 ? 0 : sqrt(distance / size);
}

double gauge_error(Job *job, const Spec *spec, const Settings *settings, const char *plan) {
    if (spec->modulus)
        return 0;
    Probe probes[] = {{spec, settings, PRECISION_F32, plan, NULL, 0},
                      {spec, settings, PRECISION_F64, NULL, NULL, 0}};
    bool is_done = job_try_apart(job, 0, compare, probes);
    fftsmith_plan_free(probes[0].plan);
    fftsmith_plan_free(probes[1].plan);
    if (!is_done)
        job_fail(job, job->failure, "%s", job->message);
    return probes[0].error / (3 * 0x1p-24 * sqrt(log2((double)spec->points) + 1));
}
