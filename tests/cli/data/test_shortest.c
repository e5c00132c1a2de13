// The shortest digits, against the C library's correctly rounded conversions.
#include "cli/data/text/shortest.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double parse(const char *text, Precision precision) {
    return precision == PRECISION_F32 ? strtof(text, NULL) : strtod(text, NULL);
}

static int count_digits(const char *text) {
    const char *first = text + strspn(text, "-0.");
    int count = 0;
    int significant = 0;
    for (const char *at = first; *at && *at != 'e'; at++) {
        count += *at != '.';
        significant = *at != '.' && *at != '0' ? count : significant;
    }
    return significant;
}

static void assert_shortest(double value, Precision precision) {
    if (!isfinite(value) || value == 0)
        return;
    char text[SHORTEST_BYTES];
    char other[DBL_MAX_10_EXP + 8];
    shortest_format(value, precision, text);
    int digits = count_digits(text);
    if (parse(text, precision) != value)
        fail_msg("%a does not read back from %s", value, text);
    (void)snprintf(other, sizeof other, "%.*g", digits - 1, value);
    if (digits > 1 && parse(other, precision) == value)
        fail_msg("%s is shorter than %s", other, text);
    (void)snprintf(other, sizeof other, "%.*g", digits, value);
    if (parse(other, precision) == value && strtold(other, NULL) != strtold(text, NULL))
        fail_msg("%s is nearer than %s", other, text);
}

static void random_numbers_read_back(void **state) {
    (void)state;
    Random random = {1};
    for (int i = 0; i < 20000; i++) {
        union {
            uint64_t bits;
            double wide;
            float narrow;
        } number = {random_bits(&random)};
        assert_shortest(number.wide, PRECISION_F64);
        assert_shortest(number.narrow, PRECISION_F32);
        assert_shortest((double)random_below(&random, 1000000) / 64, PRECISION_F32);
        assert_shortest((double)random_below(&random, 1000000) / 1000, PRECISION_F64);
    }
}

static void powers_and_their_neighbours_read_back(void **state) {
    (void)state;
    for (int exponent = DBL_MIN_EXP - DBL_MANT_DIG; exponent < DBL_MAX_EXP; exponent++) {
        const double powers[] = {ldexp(1, exponent), pow(10, exponent)};
        for (int i = 0; i < COUNT_OF(powers); i++) {
            assert_shortest(powers[i], PRECISION_F64);
            assert_shortest(nextafter(powers[i], 0), PRECISION_F64);
            assert_shortest(nextafter(powers[i], INFINITY), PRECISION_F64);
            assert_shortest((float)powers[i], PRECISION_F32);
            assert_shortest(nextafterf((float)powers[i], 0), PRECISION_F32);
        }
    }
}

static void spells_numbers_plainly(void **state) {
    (void)state;
    static const struct {
        double value;
        const char *text;
    } CASES[] = {{0, "0"},
                 {-25, "-25"},
                 {0.1, "0.1"},
                 {1e15, "1000000000000000"},
                 {1e23, "1e+23"},
                 {1e-4, "0.0001"},
                 {1.5e-7, "1.5e-07"},
                 {DBL_TRUE_MIN, "5e-324"},
                 {-INFINITY, "-inf"},
                 {NAN, "nan"},
                 {-DBL_MAX, "-1.7976931348623157e+308"}};
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        char text[SHORTEST_BYTES];
        assert_int_equal(shortest_format(CASES[i].value, PRECISION_F64, text), strlen(CASES[i].text));
        assert_string_equal(text, CASES[i].text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_numbers_read_back),
        cmocka_unit_test(powers_and_their_neighbours_read_back),
        cmocka_unit_test(spells_numbers_plainly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
