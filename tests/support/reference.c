#include "tests/support/reference.h"

#include "tests/support/random.h"

#include <math.h>
#include <stdlib.h>

double reference_ceiling(int scalar_bytes, int64_t points) {
    return 3 * (scalar_bytes == sizeof(float) ? 0x1p-24 : 0x1p-53) * sqrt(log2((double)points) + 1);
}

long double *reference_random_input(Job *job, size_t count, int scalar_bytes) {
    Random random = {count};
    long double *in = NEW(job, long double, count);
    for (size_t i = 0; i < count; i++)
        in[i] = random_scalar(&random, scalar_bytes);
    return in;
}

static void write_scalars(int scalar_bytes, const long double *values, size_t count, void *target) {
    for (size_t i = 0; i < count; i++) {
        if (scalar_bytes == sizeof(float))
            ((float *)target)[i] = (float)values[i];
        else
            ((double *)target)[i] = (double)values[i];
    }
}

void reference_write_input(const Reference *reference, void *in) {
    write_scalars(reference->scalar_bytes, reference->in, reference->in_count, in);
}

void reference_write_filter(const Reference *reference, void *filter) {
    write_scalars(reference->scalar_bytes, reference->filter, reference->filter_count, filter);
}

double reference_error(const Reference *reference, const void *out) {
    long double wrong = 0, whole = 0;
    for (size_t i = 0; i < reference->out_count; i++) {
        double got =
            reference->scalar_bytes == sizeof(float) ? ((const float *)out)[i] : ((const double *)out)[i];
        wrong += (got - reference->out[i]) * (got - reference->out[i]);
        whole += reference->out[i] * reference->out[i];
    }
    return (double)sqrtl(wrong / whole);
}

bool reference_agrees(const Reference *reference, const fftsmith_plan *plan) {
    if (fftsmith_in_count(plan) != reference->in_count || fftsmith_out_count(plan) != reference->out_count)
        return false;
    size_t scalar_bytes = (size_t)reference->scalar_bytes;
    char *in = calloc(reference->in_count + reference->out_count, scalar_bytes);
    if (!in)
        return false;
    char *out = in + reference->in_count * scalar_bytes;
    reference_write_input(reference, in);
    bool agrees =
        fftsmith_run(plan, in, out, NULL) == 0 && reference_error(reference, out) <= reference->tolerance;
    free(in);
    return agrees;
}
