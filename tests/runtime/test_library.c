// The plain use of the library, and its answers to misuse.
#include "runtime/host/processor.h"
#include "runtime/plan.h"
#include "tests/support/child.h"
#include "tests/support/dft_oracle.h"
#include "tests/support/footprint.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <stdlib.h>
#include <sys/resource.h>

static void transforms_an_impulse(void **state) {
    (void)state;
    fftsmith_error error = {.code = -1, .message = "stale"};
    fftsmith_plan *plan = fftsmith_plan_new(NULL, "dft(4)", &error);
    assert_int_equal(error.code, FFTSMITH_OK);
    assert_string_equal(error.message, "");
    assert_int_equal(fftsmith_in_count(plan), 8);
    assert_int_equal(fftsmith_out_count(plan), 8);
    assert_int_equal(fftsmith_filter_count(plan), 0);

    const double in[8] = {0, 0, 1, 0}, expected[8] = {1, 0, 0, -1, -1, 0, 0, 1};
    double out[8];
    assert_int_equal(fftsmith_run(plan, in, out, NULL), FFTSMITH_OK);
    for (int i = 0; i < 8; i++)
        assert_true(out[i] == expected[i]);
    fftsmith_plan_free(plan);
    assert_string_equal(fftsmith_version(), FFTSMITH_VERSION);
}

static void null_pointers_are_errors(void **state) {
    (void)state;
    double data[8] = {0};
    must_refuse(NULL, NULL, FFTSMITH_ERROR_ARGUMENT, "NULL");
    assert_null(fftsmith_plan_new(NULL, "dft(", NULL));
    fftsmith_plan *plan = fftsmith_plan_new(NULL, "dft(4)", NULL);
    assert_non_null(plan);
    assert_int_equal(fftsmith_run(NULL, data, data, NULL), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_run(plan, NULL, data, NULL), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_run(plan, data, NULL, NULL), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_convolve(plan, data, data, data, NULL), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_in_count(NULL) + fftsmith_out_count(NULL) + fftsmith_work_bytes(NULL), 0);
    assert_string_equal(fftsmith_plan_describe(NULL), "");
    fftsmith_plan_free(plan);
    fftsmith_plan_free(NULL);
}

static void bad_specs_name_their_cause(void **state) {
    (void)state;
    must_refuse(NULL, "dft(8, invers)", FFTSMITH_ERROR_SPEC, "inverse");
    must_refuse(NULL, "dft(8, via=rader)", FFTSMITH_ERROR_SPEC, "prime");
    must_refuse(NULL, "dft(2^31)", FFTSMITH_ERROR_LIMIT, "limit");
    must_refuse(NULL, "dft(2^30, batch=2^40)", FFTSMITH_ERROR_LIMIT, "limit");
}

static void small_address_space(const void *argument) {
    (void)argument;
    rlim_t allowed = footprint_bytes("VmSize") + (32 << 20);
    CHILD_CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){allowed, allowed}) == 0);
    fftsmith_error error;
    CHILD_CHECK(!fftsmith_plan_new(NULL, "dft(1000000007)", &error));
    CHILD_CHECK(error.code == FFTSMITH_ERROR_MEMORY && strstr(error.message, "memory"));
    CHILD_CHECK(!fftsmith_plan_new(NULL, "dft(2^31)", &error) && error.code == FFTSMITH_ERROR_LIMIT);
    CHILD_CHECK(fftsmith_plan_new(NULL, "dft(1000)", &error));
}

static void tables_that_cannot_fit_are_refused(void **state) {
    (void)state;
    if (IS_SANITIZED)
        skip();
    child_run(small_address_space, NULL);
}

static void the_widest_instruction_set_is_the_default(void **state) {
    (void)state;
    Isa widest = processor_has(ISA_AVX512) ? ISA_AVX512 : processor_has(ISA_AVX2) ? ISA_AVX2 : ISA_SCALAR;
    fftsmith_context *context = context_with(NULL);
    fftsmith_plan *plan = must_plan(context, "dft(64)");
    assert_int_equal(plan->isa, widest);
    fftsmith_plan_free(plan);
    fftsmith_context_free(context);
    assert_int_equal(kernel_isa(ROUTE_TCC, ISA_SSE2), ISA_SCALAR);
    assert_int_not_equal(kernel_isa(ROUTE_CC, ISA_AVX2), ISA_AVX512);
}

static void scratch_space_goes_with_the_last_user(void **state) {
    (void)state;
    Job job = {0};
    Reference reference = dft_reference(&job, (DftCase){.length = 10007});
    fftsmith_plan *plan = must_plan(NULL, reference.spec);
    assert_true(reference_agrees(&reference, plan));
    assert_non_null(plan->scratch.idle[0]);
    fftsmith_plan_free(plan);

    fftsmith_plan *again = must_plan(NULL, reference.spec);
    assert_ptr_equal(again, plan);
    assert_null(again->scratch.idle[0]);
    fftsmith_plan_free(again);
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transforms_an_impulse),
        cmocka_unit_test(null_pointers_are_errors),
        cmocka_unit_test(bad_specs_name_their_cause),
        cmocka_unit_test(tables_that_cannot_fit_are_refused),
        cmocka_unit_test(the_widest_instruction_set_is_the_default),
        cmocka_unit_test(scratch_space_goes_with_the_last_user),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
