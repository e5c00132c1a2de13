// Holds the number theory to sieves, to definitions and to known hard cases.
#include "gen/math/integer.h"

#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

static const uint64_t LARGEST_PRIME = UINT64_MAX - 58;

static uint64_t random_word(unsigned short *seed) {
    uint64_t high = (uint32_t)jrand48(seed);
    return high << 32 | (uint32_t)jrand48(seed);
}

static void test_primality(void **state) {
    (void)state;
    enum { SIEVED = 100000 };
    static bool is_composite[SIEVED] = {true, true};
    for (int n = 0; n < SIEVED; n++) {
        assert_int_equal(int_is_prime((uint64_t)n), !is_composite[n]);
        for (int multiple = 2 * n; !is_composite[n] && multiple < SIEVED; multiple += n)
            is_composite[multiple] = true;
    }
    // The least strong pseudoprimes to the first 3, 4, 5, 7 and 9 prime bases.
    const uint64_t liars[] = {25326001, 3215031751, 2152302898747, 341550071728321, 3825123056546413051};
    for (int i = 0; i < COUNT_OF(liars); i++)
        assert_false(int_is_prime(liars[i]));
    assert_true(int_is_prime(LARGEST_PRIME));
}

static void assert_factors(uint64_t n) {
    Factorization found = int_factor(n);
    __uint128_t product = 1;
    for (int i = 0; i < found.count; i++) {
        assert_true(int_is_prime(found.factors[i].prime));
        assert_true(i == 0 || found.factors[i - 1].prime < found.factors[i].prime);
        for (int j = 0; j < found.factors[i].exponent; j++)
            product *= found.factors[i].prime;
    }
    assert_true(product == n);
}

static void test_factoring(void **state) {
    (void)state;
    const uint64_t prime = 4294967291;
    const uint64_t hard[] = {UINT64_MAX,         LARGEST_PRIME,      prime * prime, prime * 4294967279,
                             1031 * 1031 * 1031, 614889782588491410, 1031 * 1033};
    for (int i = 0; i < COUNT_OF(hard); i++)
        assert_factors(hard[i]);
    unsigned short seed[3] = {1, 2, 3};
    for (uint64_t n = 1; n < 3000; n++) {
        assert_factors(n);
        assert_factors(random_word(seed) >> n % 64 | 1);
    }
}

static void test_inverses(void **state) {
    (void)state;
    for (int modulus = 2; modulus < 80; modulus++)
        for (int a = 0; a < 2 * modulus; a++) {
            uint64_t inverse = mod_inverse((uint64_t)a, (uint64_t)modulus);
            assert_true(int_gcd(a, modulus) == 1 ? inverse * a % modulus == 1 : inverse == 0);
        }
    unsigned short seed[3] = {4, 5, 6};
    for (int i = 0; i < 200; i++) {
        uint64_t a = random_word(seed);
        assert_int_equal(mod_inverse(a, LARGEST_PRIME), mod_power(a, LARGEST_PRIME - 2, LARGEST_PRIME));
    }
}

static void test_primitive_roots(void **state) {
    (void)state;
    const uint64_t known[][2] = {{2, 1}, {7, 3}, {41, 6}, {191, 19}, {998244353, 3}, {0xFFFFFFFF00000001, 7}};
    for (int i = 0; i < COUNT_OF(known); i++)
        assert_int_equal(mod_primitive_root(known[i][0]), known[i][1]);
}

static void add_to_largest(Job *job, void *operand) {
    int_add(job, INT64_MAX, *(int64_t *)operand);
}

static void multiply_smallest(Job *job, void *operand) {
    int_multiply(job, INT64_MIN, *(int64_t *)operand);
}

static void test_overflow_is_refused(void **state) {
    (void)state;
    Job job = {0};
    assert_true(job_try(&job, add_to_largest, &(int64_t){-1}));
    assert_false(job_try(&job, add_to_largest, &(int64_t){1}));
    assert_true(job_try(&job, multiply_smallest, &(int64_t){1}));
    assert_false(job_try(&job, multiply_smallest, &(int64_t){-1}));
    assert_int_equal(job.failure, FAILURE_LIMIT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_primality),
        cmocka_unit_test(test_factoring),
        cmocka_unit_test(test_inverses),
        cmocka_unit_test(test_primitive_roots),
        cmocka_unit_test(test_overflow_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
