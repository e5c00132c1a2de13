// The checker must pass a right transform and fail a wrong one. FFTW plays both.
#include "cli/base/cleanup.h"
#include "cli/measure/verify.h"
#include "tests/support/testing.h"

#include <fftw3.h>
#include <math.h>

typedef struct {
    const char *text;
    int sign;
    double scale;
    int64_t spoilt; // an output scalar to get wrong, or 0
    double fault;

    const Spec *spec;
    Verdict verdict;
} Trial;

static void run_fftw(const void *state, const void *in, void *out) {
    const Trial *trial = state;
    const Spec *spec = trial->spec;
    fftw_iodim64 axes[MAX_RANK];
    ptrdiff_t stride = spec->inner;
    for (int axis = spec->shape.rank - 1; axis >= 0; stride *= axes[axis--].n)
        axes[axis] = (fftw_iodim64){spec->shape.at[axis][axis], stride, stride};
    fftw_iodim64 loops[] = {{spec->batch, stride, stride}, {spec->inner, 1, 1}};
    fftw_plan plan =
        fftw_plan_guru64_dft(spec->shape.rank, axes, 2, loops, (void *)in, out, trial->sign, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    double *scalars = out;
    for (int64_t i = 0; i < 2 * stride * spec->batch; i++)
        scalars[i] *= trial->scale;
    scalars[trial->spoilt] += trial->fault;
}

static void verify(Job *job, void *argument) {
    Trial *trial = argument;
    trial->spec = spec_parse(job, trial->text);
    trial->verdict = verify_transform(job, trial->spec, (Transform){run_fftw, trial}, 1 << 18);
}

static Verdict verdict_of(const char *text, int sign, double scale, int64_t spoilt, double fault) {
    Trial trial = {.text = text, .sign = sign, .scale = scale, .spoilt = spoilt, .fault = fault};
    Job job = {0};
    assert_true(job_try(&job, verify, &trial));
    cleanup_run();
    job_release(&job);
    return trial.verdict;
}

static void passes_right_transforms(void **state) {
    (void)state;
    assert_true(verdict_of("dft(1)", FFTW_FORWARD, 1, 0, 0).passed);
    assert_true(verdict_of("dft(97, norm=forward)", FFTW_FORWARD, 1.0 / 97, 0, 0).passed);
    assert_true(verdict_of("dft(6x10x4, inverse, batch=3, inner=2)", FFTW_BACKWARD, 1.0 / 240, 0, 0).passed);
    assert_true(verdict_of("dft(64, inverse, norm=ortho)", FFTW_BACKWARD, 0.125, 0, 0).passed);
    Verdict large = verdict_of("dft(2^16)", FFTW_FORWARD, 1, 0, 0);
    assert_true(large.passed && large.compared < large.outputs && large.random_error > 1e-17);
    assert_true(fabs(large.ceiling / (3 * 0x1p-53 * sqrt(17)) - 1) < 1e-12);
}

static void fails_wrong_transforms(void **state) {
    (void)state;
    assert_false(verdict_of("dft(12)", FFTW_BACKWARD, 1, 0, 0).passed);
    assert_false(verdict_of("dft(12)", FFTW_FORWARD, 1 + 1e-14, 0, 0).passed);
    assert_false(verdict_of("dft(12, batch=5)", FFTW_FORWARD, 1, 119, NAN).passed);
}

static void finds_one_wrong_output_among_many(void **state) {
    (void)state;
    Verdict verdict = verdict_of("dft(2^16)", FFTW_FORWARD, 1, 54321, 1e-9);
    assert_true(verdict.random_error <= verdict.ceiling);
    assert_false(verdict.passed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(passes_right_transforms),
        cmocka_unit_test(fails_wrong_transforms),
        cmocka_unit_test(finds_one_wrong_output_among_many),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    fftw_cleanup();
    return failures;
}
