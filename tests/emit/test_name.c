#include "gen/emit/name.h"

#include "tests/support/testing.h"

static void check(Job *job, void *name) {
    name_check(job, name);
}

static void test_names_that_would_break_a_file_are_refused(void **state) {
    (void)state;
    char *refused[] = {"",      "9lives", "a-b",  "a b",   "../k",   "k\n",     "f\xc3\xa9", "int",
                       "class", "main",   "cosl", "y1",    "memcpy", "int32_t", "size_t",    "__k",
                       "_Bool", "math",   "NULL", "linux", "M_PI",   "INT8_MAX"};
    char *accepted[] = {"k",    "K",      "fft",     "dft_1024", "_k",      "in",
                        "work", "cosine", "integer", "fft_t",    "Keywords"};
    Job job = {0};
    for (int i = 0; i < COUNT_OF(refused); i++) {
        assert_false(job_try(&job, check, refused[i]));
        assert_int_equal(job.failure, FAILURE_SPEC);
        assert_contains(job.message, "C identifier");
    }
    for (int i = 0; i < COUNT_OF(accepted); i++)
        assert_true(job_try(&job, check, accepted[i]));
    assert_false(job_try(&job, check, memset(NEW(&job, char, 301), 'k', 300)));
    assert_contains(job.message, "limit");
    job_release(&job);
}

static const char *made_name(Job *job, const char *spec) {
    return name_from_spec(job, spec_parse(job, spec));
}

static void test_names_are_made_from_specs(void **state) {
    (void)state;
    Job job = {0};
    assert_string_equal(made_name(&job, "FFT( 2^10 )"), "dft_1024");
    assert_string_equal(made_name(&job, "ifft(64x48, f32)"), "dft_64x48_f32_inverse");
    assert_string_equal(made_name(&job, "dft([[8,-3],[0,6]])"), "dft_8_m3_0_6");
    const char *one = made_name(&job, "dft(1000000, f32, inverse, norm=ortho, batch=1000, inner=2)");
    const char *other = made_name(&job, "dft(1000000, f32, inverse, norm=ortho, batch=1000, inner=3)");
    assert_int_equal(strlen(one), 48);
    assert_string_not_equal(one, other);
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_names_that_would_break_a_file_are_refused),
        cmocka_unit_test(test_names_are_made_from_specs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
