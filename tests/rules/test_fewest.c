// Holds the rules that save arithmetic to the definition.
#include "tests/support/dft_oracle.h"
#include "tests/support/exercise.h"
#include "tests/support/lattice_oracle.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

static void test_every_small_module(void **state) {
    for (int length = 1; length <= 64; length++) {
        if (length == 47 || length == 53 || length == 59)
            continue;
        dft_check(state, 1, (DftCase){.length = length, .inverse = length % 2, .options = "via=winograd"});
        dft_check(state, 1, (DftCase){.length = length, .f32 = true, .options = "plan=\"{winograd:toom}\""});
    }
}

static void test_lengths(void **state) {
    static const DftCase CASES[] = {
        {120, .options = "via=wfta", .norm = "ortho", .batch = 3},
        {240, .options = "via=wfta", .f32 = true, .inner = 9},
        {1001, .options = "via=wfta", .inverse = true}, // too high a degree for one block
        {504, .options = "via=polytransform"},
        {840, .options = "plan=\"polytransform:toom\"", .inverse = true},
        {101, .options = "plan=\"rader(wfta:toom)\""}, // as an adjoint too
        {257, .options = "plan=\"rader(johnsonfrigo)\""},
        {2, .options = "via=johnsonfrigo"},
        {32, .options = "via=johnsonfrigo", .inverse = true},
        {512, .options = "via=johnsonfrigo", .f32 = true, .inner = 4},
        {100, .options = "via=threemult", .inverse = true},
        {512, .options = "goal=mults", .batch = 2},
        {90, .options = "goal=flops, unroll=3"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        dft_check(state, 13, CASES[i]);
}

// These stay within the plain ceiling, though they would be allowed more.
static void test_arrays_and_lattices(void **state) {
    static const LatticeCase CASES[] = {
        {{2, {{3, 0}, {0, 3}}}, .options = "via=polytransform"},
        {{2, {{7, 0}, {0, 7}}}, .options = "plan=\"polytransform\"", .batch = 3},
        {{2, {{9, 0}, {0, 9}}}, .options = "plan=\"polytransform\"", .inverse = true},
        {{2, {{16, 0}, {0, 16}}}, .options = "plan=\"polytransform\"", .f32 = true, .inner = 8},
        {{2, {{32, 0}, {0, 8}}}, .options = "via=polytransform"},
        {{2, {{13, 0}, {0, 13}}}, .options = "via=polytransform"},
        {{2, {{3, 0}, {0, 81}}}, .options = "via=polytransform"},
        {{2, {{20, 0}, {0, 10}}}, .options = "goal=mults"},
        {{3, {{4, 0, 0}, {0, 8, 0}, {0, 0, 4}}}, .options = "via=polytransform"},
        {{3, {{5, 0, 0}, {0, 5, 0}, {0, 0, 5}}}, .options = "via=polytransform"},
        {{2, {{12, 0}, {0, 20}}}, .options = "via=wfta", .inverse = true},
        {{2, {{12, 6}, {6, 12}}}, .options = "via=polytransform"},
        {{2, {{8, -3}, {0, 6}}}, .options = "via=wfta"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        if (!route_takes_case(state, 13))
            continue;
        Job job = {0};
        Reference reference = lattice_reference(&job, CASES[i]);
        exercise(route_context(state), &reference);
        job_release(&job);
    }
}

static void test_refusals_give_the_reason(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"dft(128, via=winograd)", "at most 64"},
        {"dft(47, via=winograd)", "other than 47"},
        {"dft(1000, via=wfta)", "each prime power"},
        {"dft(16, via=polytransform)", "two axes that share a prime"},
        {"dft(48, via=johnsonfrigo)", "power of two"},
        {"dft(13, via=threemult)", "proper factor"},
        {"dft(63, plan=\"polytransform:apart\")", "polytransform"},
        {"dft(60, plan=\"wfta:fast\")", "wfta"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        must_refuse(NULL, CASES[i][0], FFTSMITH_ERROR_SPEC, CASES[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_ROUTE(test_every_small_module, "tcc", "scalar"),
        ON_EVERY_ROUTE(test_lengths),
        ON_EVERY_ROUTE(test_arrays_and_lattices),
        cmocka_unit_test(test_refusals_give_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
