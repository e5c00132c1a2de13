#include "tests/support/dft_oracle.h"

#include "gen/base/text.h"
#include "tests/support/exercise.h"
#include "tests/support/routes.h"

#include <complex.h>
#include <fftw3.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { LONGEST_BY_DEFINITION = 128 };

typedef long double complex Complex;

static const char *spec_of(Job *job, const DftCase *request) {
    Text spec = {.job = job};
    text_printf(&spec, "dft(%" PRId64 "%s%s", request->length, request->f32 ? ", f32" : "",
                request->inverse ? ", inverse" : "");
    if (request->norm)
        text_printf(&spec, ", norm=%s", request->norm);
    if (request->batch)
        text_printf(&spec, ", batch=%" PRId64, request->batch);
    if (request->inner)
        text_printf(&spec, ", inner=%" PRId64, request->inner);
    if (request->options)
        text_printf(&spec, ", %s", request->options);
    text_add(&spec, ")");
    return text_string(&spec);
}

static long double scale_of(const DftCase *request) {
    const char *norm = request->norm ? request->norm : "backward";
    if (strcmp(norm, "ortho") == 0)
        return 1 / sqrtl((long double)request->length);
    return strcmp(norm, request->inverse ? "backward" : "forward") == 0 ? 1 / (long double)request->length
                                                                        : 1;
}

static void by_definition(const DftCase *request, const Complex *in, Complex *out) {
    int64_t length = request->length, inner = request->inner;
    Complex roots[LONGEST_BY_DEFINITION];
    for (int64_t n = 0; n < length; n++)
        roots[n] = cexpl((request->inverse ? 2 : -2) * M_PIl * I * (long double)n / (long double)length);
    for (int64_t at = 0; at < request->batch * length * inner; at++) {
        int64_t k = at / inner % length;
        for (int64_t n = 0; n < length; n++)
            out[at] += in[at + (n - k) * inner] * roots[k * n % length];
    }
}

static void by_fftw(const DftCase *request, Complex *in, Complex *out) {
    int64_t inner = request->inner, block = request->length * inner;
    fftwl_iodim64 axis = {request->length, inner, inner};
    fftwl_iodim64 loops[] = {{request->batch, block, block}, {inner, 1, 1}};
    fftwl_plan plan = fftwl_plan_guru64_dft(1, &axis, COUNT_OF(loops), loops, in, out,
                                            request->inverse ? FFTW_BACKWARD : FFTW_FORWARD, FFTW_ESTIMATE);
    fftwl_execute(plan);
    fftwl_destroy_plan(plan);
}

static bool asks_for_few_operations(const char *options) {
    static const char *const WORDS[] = {"goal=flops", "goal=mults", "winograd", "wfta", "polytransform"};
    for (int i = 0; options && i < COUNT_OF(WORDS); i++) {
        if (strstr(options, WORDS[i]))
            return true;
    }
    return false;
}

Reference dft_reference(Job *job, DftCase request) {
    const char *spec = spec_of(job, &request);
    request.batch = request.batch ? request.batch : 1;
    request.inner = request.inner ? request.inner : 1;
    int scalar_bytes = request.f32 ? sizeof(float) : sizeof(double);
    size_t count = 2 * (size_t)(request.batch * request.length * request.inner);
    long double *in = reference_random_input(job, count, scalar_bytes), *out = NEW(job, long double, count);
    if (request.length <= LONGEST_BY_DEFINITION)
        by_definition(&request, (Complex *)in, (Complex *)out);
    else
        by_fftw(&request, (Complex *)in, (Complex *)out);
    long double scale = scale_of(&request);
    for (size_t i = 0; i < count; i++)
        out[i] *= scale;
    double allowance = asks_for_few_operations(request.options) ? 100 : 1;
    return (Reference){.spec = spec,
                       .scalar_bytes = scalar_bytes,
                       .in_count = count,
                       .out_count = count,
                       .in = in,
                       .out = out,
                       .tolerance = allowance * reference_ceiling(scalar_bytes, request.length)};
}

void dft_check(void **state, int cc_takes_one_in, DftCase request) {
    if (!route_takes_case(state, cc_takes_one_in))
        return;
    Job job = {0};
    Reference reference = dft_reference(&job, request);
    exercise(route_context(state), &reference);
    job_release(&job);
}
