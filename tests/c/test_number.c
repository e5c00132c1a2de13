// Holds the spelling of numbers to the C library's reading of them.
#include "gen/c/number.h"

#include "tests/support/random.h"
#include "tests/support/testing.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static void assert_reads_back(double value) {
    Job job = {0};
    double read[] = {strtod(c_decimal(&job, value, 8), NULL), strtod(c_hexadecimal(&job, value, 8), NULL)};
    for (int i = 0; i < COUNT_OF(read); i++)
        assert_true(read[i] == value && !signbit(read[i]) == !signbit(value));
    if (fabs(value) <= FLT_MAX) {
        assert_true(strtof(c_decimal(&job, value, 4), NULL) == (float)value);
        assert_true(strtof(c_hexadecimal(&job, value, 4), NULL) == (float)value);
    }
    job_release(&job);
}

static void test_literals_are_exact(void **state) {
    (void)state;
    const double edges[] = {0,    -0.0, 1,       1e6,     1e7,          1e23,
                            1e-4, 1e-5, DBL_MAX, DBL_MIN, DBL_TRUE_MIN, 1 - 0x1p-53};
    for (int i = 0; i < COUNT_OF(edges); i++)
        assert_reads_back(edges[i]);
    Random random = {4};
    for (int i = 0; i < 5000; i++) {
        int range = i % 2 ? 1020 : 30;
        assert_reads_back(
            ldexp(random_scalar(&random, 8) / 3, (int)random_below(&random, 2 * range) - range));
    }
}

static void test_literals_are_short_and_typed(void **state) {
    (void)state;
    Job job = {0};
    assert_string_equal(c_decimal(&job, 0.5, 8), "0.5");
    assert_string_equal(c_decimal(&job, -200, 4), "-200.0f");
    assert_string_equal(c_decimal(&job, 12.25, 8), "12.25");
    assert_string_equal(c_decimal(&job, 1e10, 8), "1.0e10");
    assert_string_equal(c_hexadecimal(&job, -0.75, 4), "-0x1.8000000000000p-1f");
    job_release(&job);
}

static void test_long_literals_keep_the_low_part(void **state) {
    (void)state;
    Job job = {0};
    for (int n = -50; n <= 50; n++) {
        Wide value = wide_divide(wide_of(n), wide_of(49));
        assert_true(fabsl(strtold(c_long_decimal(&job, value), NULL) - n / 49.0L) <= LDBL_EPSILON + 0x1p-63L);
    }
    job_release(&job);
}

static void test_constants_are_recognised(void **state) {
    (void)state;
    Job job = {0};
    assert_string_equal(c_meaning(&job, cos(2 * M_PI / 16)), "cos(2*pi/16)");
    assert_string_equal(c_meaning(&job, -sin(2 * M_PI * 3 / 32)), "-sin(2*pi*3/32)");
    assert_string_equal(c_meaning(&job, tan(2 * M_PI / 16)), "tan(2*pi/16)");
    assert_string_equal(c_meaning(&job, sqrt(0.75)), "sqrt(3/4)");
    assert_string_equal(c_meaning(&job, 1.0 / 1000), "1/1000");
    assert_null(c_meaning(&job, 0));
    assert_null(c_meaning(&job, 2));
    Random random = {7};
    for (int i = 0; i < 1000; i++)
        assert_null(c_meaning(&job, 2 * random_scalar(&random, 8)));
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_literals_are_exact),
        cmocka_unit_test(test_literals_are_short_and_typed),
        cmocka_unit_test(test_long_literals_keep_the_low_part),
        cmocka_unit_test(test_constants_are_recognised),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
