// The Walsh, Haar, slant, rapid and generalized transforms through the public library, on every route.
#include "cli/measure/definition.h"
#include "tests/support/counted.h"
#include "tests/support/defined.h"
#include "tests/support/random.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <math.h>

typedef struct {
    const char *kind, *options;
    bool takes_arrays, has_inverse, has_norm;
} Form;

static const Form FORMS[] = {
    {"wht", "", true, true, true},
    {"wht", ", order=sequency", true, true, true},
    {"wht", ", order=dyadic", true, true, true},
    {"wht", ", order=calsal", true, true, true},
    {"haar", "", true, true, true},
    {"rhaar", "", true, true, false},
    {"slant", "", true, true, true},
    {"rapid", "", false, false, false},
};

static const char *variant(int number, bool has_inverse) {
    static const char *const VARIANTS[] = {"", ", f32", ", inverse", ", f32, inverse"};
    return VARIANTS[number % (has_inverse ? 4 : 2)];
}

static void real_kinds_at_every_size(void **state) {
    for (int f = 0; f < COUNT_OF(FORMS); f++)
        for (int power = 0; power <= 14; power++)
            check_defined(state, 61, "%s(2^%d%s%s)", FORMS[f].kind, power, FORMS[f].options,
                          variant(power + f, FORMS[f].has_inverse));
}

static void generalized_kinds_with_every_r(void **state) {
    static const int POWERS[] = {1, 2, 4, 7, 10};
    for (int i = 0; i < COUNT_OF(POWERS); i++) {
        for (int r = 0; r < POWERS[i]; r++) {
            check_defined(state, 47, "gt(2^%d, r=%d%s)", POWERS[i], r, variant(r, true));
            check_defined(state, 47, "mgt(2^%d, r=%d%s)", POWERS[i], r, variant(r + 1, true));
            check_defined(state, 47, "fgt(2^%d, radix=2, r=%d%s)", POWERS[i], r, variant(r + 2, true));
        }
    }
    static const int OTHERS[][2] = {{3, 5}, {4, 3}, {5, 3}, {6, 3}, {37, 2}};
    for (int i = 0; i < COUNT_OF(OTHERS); i++)
        for (int r = 0; r < OTHERS[i][1]; r++)
            check_defined(state, 47, "fgt(%d^%d, radix=%d, r=%d%s)", OTHERS[i][0], OTHERS[i][1], OTHERS[i][0],
                          r, variant(r + i, true));
}

// Their tables are products of two.
static void long_twiddles(void **state) {
    check_defined(state, 1, "gt(2^17, r=16)");
    check_defined(state, 1, "fgt(2^17, radix=2, r=15, inverse)");
}

static void arrays_batches_and_options(void **state) {
    static const char *const SHAPES[] = {"4", "16", "64", "128", "8x8", "2x1x32", "32x4"};
    static const char *const NORMS[] = {"", ", norm=ortho", ", norm=forward", ", norm=none"};
    static const char *const WAYS[] = {"", "", ", goal=flops", ", goal=mults", ", unroll=4"};
    static const int COUNTS[] = {1, 1, 2, 3, 4, 9};
    Random random = {5};
    for (int i = 0; i < 64; i++) {
        const Form *form = &FORMS[i % COUNT_OF(FORMS)];
        const char *shape = SHAPES[random_below(&random, form->takes_arrays ? COUNT_OF(SHAPES) : 4)];
        const char *norm = NORMS[random_below(&random, form->has_norm ? COUNT_OF(NORMS) : 1)];
        const char *way = WAYS[random_below(&random, COUNT_OF(WAYS))];
        int batch = COUNTS[random_below(&random, COUNT_OF(COUNTS))];
        int inner = COUNTS[random_below(&random, COUNT_OF(COUNTS))];
        check_defined(state, 43, "%s(%s%s%s%s%s, batch=%d, inner=%d)", form->kind, shape, form->options,
                      variant(i / COUNT_OF(FORMS), form->has_inverse), norm, way, batch, inner);
    }
    static const char *const OTHERS[] = {"wht(16, via=ct)",
                                         "wht(8x16, via=rowcol)",
                                         "wht(8x16, via=flat)",
                                         "wht(16, via=rowcol)",
                                         "haar(16, via=pyramid)",
                                         "gt(32, r=2, batch=3, inner=2, norm=ortho)",
                                         "mgt(64, r=1, inner=5, inverse)",
                                         "fgt(27, radix=3, r=1, batch=5, norm=forward)"};
    for (int i = 0; i < COUNT_OF(OTHERS); i++)
        check_defined(state, 43, "%s", OTHERS[i]);
}

// ---- The definitions themselves ----

static Exact entry_of(Job *job, const char *spec, int64_t k, int64_t n) {
    const Definition *definition = definition_of(job, spec_parse(job, spec));
    return definition->entry(definition, &k, &n);
}

static void rows_change_sign_as_their_order_says(void **state) {
    (void)state;
    static const struct {
        const char *spec;
        int changes[8];
    } ORDERS[] = {
        {"wht(8)", {0, 7, 3, 4, 1, 6, 2, 5}},
        {"wht(8, order=sequency)", {0, 1, 2, 3, 4, 5, 6, 7}},
        {"wht(8, order=dyadic)", {0, 1, 3, 2, 7, 6, 4, 5}},
        {"wht(8, order=calsal)", {0, 2, 4, 6, 7, 5, 3, 1}},
        {"slant(8)", {0, 1, 2, 3, 4, 5, 6, 7}},
    };
    Job job = {0};
    for (int i = 0; i < COUNT_OF(ORDERS); i++) {
        for (int k = 0; k < 8; k++) {
            int changes = entry_of(&job, ORDERS[i].spec, k, 0).re < 0;
            for (int n = 1; n < 8; n++)
                changes +=
                    entry_of(&job, ORDERS[i].spec, k, n - 1).re * entry_of(&job, ORDERS[i].spec, k, n).re < 0;
            assert_int_equal(changes, ORDERS[i].changes[k]);
        }
    }
    job_release(&job);
}

static void small_matrices_are_the_known_ones(void **state) {
    (void)state;
    const long double a = 3 / sqrtl(5), b = 1 / sqrtl(5), c = sqrtl(2);
    const struct {
        const char *spec;
        long double entries[16];
    } KNOWN[] = {
        {"haar(4)", {1, 1, 1, 1, 1, 1, -1, -1, c, -c, 0, 0, 0, 0, c, -c}},
        {"rhaar(4)", {1, 1, 1, 1, 1, 1, -1, -1, 1, -1, 0, 0, 0, 0, 1, -1}},
        {"slant(4)", {1, 1, 1, 1, a, b, -b, -a, 1, -1, -1, 1, b, -a, a, -b}},
        {"gt(4, r=0)", {1, 1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1}},
        {"mgt(4, r=0)", {1, 1, 1, 1, 1, -1, 1, -1, c, 0, -c, 0, 0, c, 0, -c}},
        {"fgt(4, radix=2, r=0)", {1, 1, 1, 1, 1, 1, -1, -1, 1, -1, 1, -1, 1, -1, -1, 1}},
    };
    Job job = {0};
    for (int i = 0; i < COUNT_OF(KNOWN); i++) {
        for (int at = 0; at < 16; at++) {
            Exact entry = entry_of(&job, KNOWN[i].spec, at / 4, at % 4);
            assert_true(hypotl(entry.re - KNOWN[i].entries[at], entry.im) < 1e-15);
        }
    }
    job_release(&job);
}

// ---- Costs and refusals ----

static void walsh_and_haar_only_add(void **state) {
    (void)state;
    static const struct {
        const char *spec;
        int adds;
    } COUNTS[] = {
        {"wht(256, order=sequency, goal=flops)", 256 * 8},
        {"wht(4096, order=calsal)", 4096 * 12},
        {"wht(2^24)", (1 << 24) * 24},
        {"rhaar(256, goal=flops)", 2 * 255},
        {"rhaar(2^24)", 2 * ((1 << 24) - 1)},
    };
    for (int i = 0; i < COUNT_OF(COUNTS); i++) {
        OpCount count = count_operations(COUNTS[i].spec);
        assert_int_equal(count.adds, COUNTS[i].adds);
        assert_int_equal(count.mults + count.shifts, 0);
    }
}

static void refusals_say_what_would_be_valid(void **state) {
    (void)state;
    static const char *const REFUSALS[][2] = {
        {"wht(12)", "power of two, such as 8 or 16"},
        {"slant(8x6)", "power of two"},
        {"haar(hex(4))", "only lengths"},
        {"wht(8, order=bitrev)", "natural, sequency, dyadic or calsal"},
        {"wht(8, sequency)", "order=sequency"},
        {"ntt(8, modulus=17, order=dyadic)", "natural or bitrev"},
        {"rapid(8, inverse)", "'inverse' does not apply"},
        {"rapid(8x8)", "rank"},
        {"rhaar(8, norm=ortho)", "'norm' does not apply"},
        {"gt(16)", "needs the option 'r'"},
        {"gt(16, r=4)", "between 0 and 3"},
        {"mgt(16, r=-1)", "between 0 and 3"},
        {"gt(1, r=0)", "power of two above 1"},
        {"fgt(12, radix=3, r=0)", "such as 9 or 27"},
        {"fgt(9, radix=1, r=0)", "at least 2"},
        {"fgt(9, r=0)", "'radix'"},
    };
    for (int i = 0; i < COUNT_OF(REFUSALS); i++)
        must_refuse(NULL, REFUSALS[i][0], FFTSMITH_ERROR_SPEC, REFUSALS[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EVERY_ROUTE(real_kinds_at_every_size),
        ON_EVERY_ROUTE(generalized_kinds_with_every_r),
        ON_EVERY_ROUTE(arrays_batches_and_options),
        ON_ROUTE(long_twiddles, "tcc", "avx2"),
        cmocka_unit_test(rows_change_sign_as_their_order_says),
        cmocka_unit_test(small_matrices_are_the_known_ones),
        cmocka_unit_test(walsh_and_haar_only_add),
        cmocka_unit_test(refusals_say_what_would_be_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
