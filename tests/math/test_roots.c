// Wide numbers and roots of unity, against long double and against identities.
#include "gen/math/roots.h"
#include "tests/support/random.h"
#include "tests/support/testing.h"

#include <math.h>

static const int64_t ORDERS[] = {
    1, 2, 3, 8, 12, 97, 1000, 65536, 1000003, INT64_C(1) << 31, MAX_ROOT_ORDER - 1};

static double distance(Complex a, Complex b) {
    return hypot(wide_subtract(a.re, b.re).high, wide_subtract(a.im, b.im).high);
}

static void roots_agree_with_long_double(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        int64_t order = ORDERS[trial % COUNT_OF(ORDERS)];
        int64_t exponent = random_below(&random, order);
        long double angle = -2 * acosl(-1) * (long double)exponent / (long double)order;
        Complex root = root_of_unity(order, exponent + (trial % 5 - 2) * order);
        assert_true(fabsl((long double)root.re.high + root.re.low - cosl(angle)) < 1e-18L);
        assert_true(fabsl((long double)root.im.high + root.im.low - sinl(angle)) < 1e-18L);
    }
}

static void roots_multiply_to_the_full_width(void **state) {
    (void)state;
    Random random = {2};
    for (int trial = 0; trial < 2000; trial++) {
        int64_t order = ORDERS[trial % COUNT_OF(ORDERS)];
        int64_t a = random_below(&random, order);
        int64_t b = random_below(&random, order);
        Complex product = complex_multiply(root_of_unity(order, a), root_of_unity(order, b));
        assert_true(distance(product, root_of_unity(order, a + b)) < 1e-29);
        assert_true(distance(complex_divide(product, root_of_unity(order, b)), root_of_unity(order, a)) <
                    1e-29);
    }
}

static void simple_angles_are_exact(void **state) {
    (void)state;
    assert_true(distance(root_of_unity(4, 1), (Complex){{0, 0}, {-1, 0}}) == 0);
    assert_true(distance(root_of_unity(1000, 500), (Complex){{-1, 0}, {0, 0}}) == 0);
    assert_true(root_of_unity(3, 1).re.high == -0.5 && root_of_unity(3, 1).re.low == 0);
    assert_true(root_of_unity(8, 7).re.high == sqrt(0.5) && root_of_unity(8, 7).im.high == sqrt(0.5));
}

static void compare_tables(Job *job, void *unused) {
    (void)unused;
    Random random = {3};
    const RootTable *table = root_table_new(job);
    for (int i = 0; i < COUNT_OF(ORDERS); i++) {
        for (int trial = 0; trial < 5000; trial++) {
            int64_t reach = trial % 2 ? ORDERS[i] : INT64_C(1) << random_below(&random, 62);
            int64_t exponent = random_below(&random, 3 * reach) - reach;
            Complex root;
            root_table_get(table, ORDERS[i], &exponent, &root, 1);
            assert_true(distance(root, root_of_unity(ORDERS[i], exponent)) < 0x1p-57);
        }
    }
    for (int64_t eighth = 1; eighth < 8; eighth += 2) {
        Complex root, product, diagonal = {wide_of(1), wide_of(1)};
        root_table_get(table, 64, &(int64_t){8 * eighth}, &root, 1);
        complex_multiply_many(&root, &diagonal, &product, 1);
        assert_true(product.re.high == 0 || product.im.high == 0);
    }
    for (int64_t quarter = -4; quarter <= 4; quarter++) {
        Complex root;
        root_table_get(table, 4 * INT64_C(12345), &(int64_t){quarter * 12345}, &root, 1);
        assert_true(distance(root, root_of_unity(4, quarter)) == 0);
    }
}

static void tabled_roots_are_within_a_sixteenth_of_an_ulp(void **state) {
    (void)state;
    Job job = {0};
    assert_true(job_try(&job, compare_tables, NULL));
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roots_agree_with_long_double),
        cmocka_unit_test(roots_multiply_to_the_full_width),
        cmocka_unit_test(simple_angles_are_exact),
        cmocka_unit_test(tabled_roots_are_within_a_sixteenth_of_an_ulp),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
