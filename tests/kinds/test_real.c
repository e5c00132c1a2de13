// The real DFT and the Hartley, cosine and sine transforms through the public library, on every route.
#include "gen/base/text.h"
#include "tests/support/counted.h"
#include "tests/support/exercise.h"
#include "tests/support/real_oracle.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <math.h>
#include <string.h>

enum { FOURIER_KINDS = 3, CC_TAKES_ONE_IN = 97 };

static const char *const KINDS[] = {"rfft", "irfft", "dht",  "dct1", "dct2", "dct3",
                                    "dct4", "dst1",  "dst2", "dst3", "dst4"};
static const char *const PRECISIONS[] = {"f64", "f32"};

typedef Reference Oracle(Job *job, const char *spec);

// `turn` picks the precision.
static void check(void **state, Oracle *oracle, const char *kind, const char *arguments, int turn) {
    if (!route_takes_case(state, CC_TAKES_ONE_IN))
        return;
    Job job = {0};
    Reference reference =
        oracle(&job, text_format(&job, "%s(%s, %s)", kind, arguments, PRECISIONS[turn % 2]));
    exercise(route_context(state), &reference);
    job_release(&job);
}

static void check_all(void **state, Oracle *oracle, int kinds, const char *const *arguments, int count) {
    for (int kind = 0; kind < kinds; kind++)
        for (int i = 0; i < count; i++)
            check(state, oracle, KINDS[kind], arguments[i], kind + i);
}

static void short_lengths(void **state) {
    route_context(state); // may skip the test, which must happen before the job holds memory
    Job job = {0};
    for (int kind = 0; kind < COUNT_OF(KINDS); kind++)
        for (int length = strcmp(KINDS[kind], "dct1") ? 1 : 2; length <= (kind < FOURIER_KINDS ? 50 : 12);
             length++)
            check(state, real_reference_by_fftw, KINDS[kind], text_format(&job, "%d", length), length / 3);
    job_release(&job);
}

static void long_lengths_and_arrays(void **state) {
    static const char *const SHAPES[] = {"64",
                                         "225",
                                         "514",
                                         "1009",
                                         "1000",
                                         "2^12",
                                         "8x8",
                                         "9x7",
                                         "3x50",
                                         "40x36",
                                         "5x4x6",
                                         "7, inner=5",
                                         "60, batch=3, inner=4"};
    static const char *const LARGE[] = {"1x11", "11x1", "6x1x20", "2^16", "44100", "2879", "8738", "128x96"};
    check_all(state, real_reference_by_fftw, COUNT_OF(KINDS), SHAPES, COUNT_OF(SHAPES));
    check_all(state, real_reference_by_fftw, FOURIER_KINDS, LARGE, COUNT_OF(LARGE));
    check(state, real_reference_by_fftw, "dht", "6x10, separable", 0);
    check(state, real_reference_by_fftw, "dht", "4x48x5, separable, inverse", 1);
    check(state, real_reference_by_fftw, "irfft", "248246", 0); // a long chirp on indices that a fold chose
    check(state, real_reference_by_fftw, "dct1", "124124", 1);
}

static void lattices(void **state) {
    static const char *const SHAPES[] = {
        "hex(2)",         "hex(9)",          "bcc(3)",          "fcc(4)",
        "[[8,-3],[0,6]]", "[[5,18],[-1,0]]", "[[-3,0],[0,40]]", "[[12,-4],[4,12]], batch=2"};
    check_all(state, real_reference_by_definition, FOURIER_KINDS, SHAPES, COUNT_OF(SHAPES));
    check(state, real_reference_by_definition, "dht", "[[8,-3],[0,6]], inverse", 0);
}

// The kernels meet both references, so this also holds the checker's definitions to FFTW.
static void norms_and_inverses(void **state) {
    static const char *const UNWEIGHTED[] = {"9, norm=none", "4x6, norm=forward"};
    static const char *const ORTHO[] = {"9, norm=ortho", "4x6, norm=ortho", "80, norm=ortho"};
    check_all(state, real_reference_by_fftw, COUNT_OF(KINDS), UNWEIGHTED, COUNT_OF(UNWEIGHTED));
    check_all(state, real_reference_by_definition, COUNT_OF(KINDS), UNWEIGHTED, COUNT_OF(UNWEIGHTED));
    check_all(state, real_reference_by_definition, COUNT_OF(KINDS), ORTHO, COUNT_OF(ORTHO));
    for (int kind = 2; kind < COUNT_OF(KINDS); kind++) {
        check(state, real_reference_by_fftw, KINDS[kind], "10, inverse", 0);
        check(state, real_reference_by_definition, KINDS[kind], "3x5, inverse, norm=ortho", 0);
    }
    check(state, real_reference_by_definition, "dht", "6x10, separable", 0);
}

static void the_rules_of_the_dft(void **state) {
    static const char *const LENGTHS[] = {"60, via=ct", "60, via=pfa", "101, via=rader", "20, via=bluestein"};
    static const char *const PACKED[] = {"2, via=packed", "4, via=packed", "18, via=packed",
                                         "400, via=packed"};
    static const char *const SHAPES[] = {"32, via=splitradix",    "30, via=wfta",   "7, via=winograd",
                                         "12x20, via=rowcol",     "6x9, via=smith", "8x8, via=polytransform",
                                         "12x8, via=vectorradix", "48, goal=mults", "200, goal=flops"};
    for (int i = 0; i < COUNT_OF(LENGTHS); i++) {
        check(state, real_reference_by_fftw, "dct2", LENGTHS[i], i);
        check(state, real_reference_by_fftw, "dst3", LENGTHS[i], i);
        check(state, real_reference_by_fftw, "dct4", LENGTHS[i], i);
    }
    check_all(state, real_reference_by_fftw, FOURIER_KINDS, LENGTHS, COUNT_OF(LENGTHS));
    check_all(state, real_reference_by_fftw, FOURIER_KINDS, PACKED, COUNT_OF(PACKED));
    check_all(state, real_reference_by_fftw, FOURIER_KINDS, SHAPES, COUNT_OF(SHAPES));
}

static void the_hartley_rules(void **state) {
    static const char *const OWN[] = {
        "4, via=hadamard",      "8, via=hadamard",        "12, via=hadamard",
        "24, via=hadamard",     "35, via=hadamard",       "64, via=hadamard",
        "4x4, via=vectorradix", "32x32, via=vectorradix", "4x5x6, via=vectorradix"};
    static const char *const FOURIER[] = {"1, via=dht", "24, via=dht", "135, via=dht", "10x12, via=dht",
                                          "hex(4), via=dht"};
    for (int i = 0; i < COUNT_OF(OWN); i++)
        check(state, real_reference_by_fftw, "dht", OWN[i], i);
    check_all(state, real_reference_by_definition, 2, FOURIER, COUNT_OF(FOURIER));
}

static void ortho_is_orthogonal(void **state) {
    (void)state;
    enum { LENGTH = 6 };
    Job job = {0};
    for (int kind = 2; kind < COUNT_OF(KINDS); kind++) {
        fftsmith_plan *plan = must_plan(NULL, text_format(&job, "%s(%d, norm=ortho)", KINDS[kind], LENGTH));
        double columns[LENGTH][LENGTH] = {{0}};
        for (int i = 0; i < LENGTH; i++) {
            columns[i][i] = 1;
            assert_int_equal(fftsmith_run(plan, columns[i], columns[i], NULL), 0);
            for (int j = 0; j <= i; j++) {
                double product = 0;
                for (int k = 0; k < LENGTH; k++)
                    product += columns[i][k] * columns[j][k];
                assert_true(fabs(product - (i == j)) < 1e-15);
            }
        }
        fftsmith_plan_free(plan);
    }
    job_release(&job);
}

static void a_named_rule_heads_a_plan_that_replays(void **state) {
    (void)state;
    static const char *const CASES[][2] = {{"irfft(60", "pfa"},       {"dct3(13", "rader"},
                                           {"dht(400", "ct"},         {"rdft(24", "dht"},
                                           {"dht(8x8", "rowcol"},     {"dht(9x9", "vectorradix"},
                                           {"dst1(15", "splitradix"}, {"rdft(hex(5)", "smith"}};
    Job job = {0};
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        fftsmith_plan *first = must_plan(NULL, text_format(&job, "%s, via=%s)", CASES[i][0], CASES[i][1]));
        const char *plan = fftsmith_plan_describe(first);
        assert_memory_equal(plan + (plan[0] == '{'), CASES[i][1], strlen(CASES[i][1]));
        fftsmith_plan *second = must_plan(NULL, text_format(&job, "%s, plan=\"%s\")", CASES[i][0], plan));
        assert_string_equal(fftsmith_plan_describe(second), plan);
        fftsmith_plan_free(first);
        fftsmith_plan_free(second);
    }
    job_release(&job);
}

static void the_hartley_papers_counts_hold(void **state) {
    (void)state;
    static const struct {
        const char *spec;
        int64_t mults, adds;
    } ROWS[] = {
        {"dht(4, goal=mults)", 0, 8},       {"dht(8, goal=mults)", 2, 22},
        {"dht(12, goal=mults)", 4, 52},     {"dht(24, goal=mults)", 12, 138},
        {"dht(24, via=hadamard)", 12, 138}, {"dht(16x16, via=vectorradix)", 1536, INT64_MAX},
    };
    for (int i = 0; i < COUNT_OF(ROWS); i++) {
        OpCount count = count_operations(ROWS[i].spec);
        assert_in_range(count.mults, 0, ROWS[i].mults);
        assert_in_range(count.adds, 0, ROWS[i].adds);
    }
}

static void the_real_split_radix_count_holds(void **state) {
    (void)state;
    Job job = {0};
    for (int bits = 2, n = 4; n <= 64; bits++, n *= 2) {
        OpCount count = count_operations(text_format(&job, "rdft(%d, goal=flops)", n));
        assert_in_range(count.adds + count.mults + count.shifts, 0, 2 * n * bits - 4 * n + 6);
    }
    job_release(&job);
}

static void refusals_say_why(void **state) {
    (void)state;
    must_refuse(NULL, "dct1(1)", FFTSMITH_ERROR_SPEC, "at least 2");
    must_refuse(NULL, "dct1(8x1)", FFTSMITH_ERROR_SPEC, "at least 2");
    must_refuse(NULL, "dct2(hex(4))", FFTSMITH_ERROR_SPEC, "only lengths");
    must_refuse(NULL, "dht(hex(4), separable)", FFTSMITH_ERROR_SPEC, "only lengths");
    must_refuse(NULL, "rdft(8x8, separable)", FFTSMITH_ERROR_SPEC, "does not apply");
    must_refuse(NULL, "dct2(12, via=rader)", FFTSMITH_ERROR_SPEC, "prime");
    must_refuse(NULL, "dht(8x8, via=hadamard)", FFTSMITH_ERROR_SPEC, "one length");
    must_refuse(NULL, "dht(8, via=raderr)", FFTSMITH_ERROR_SPEC, "did you mean rader");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EVERY_ROUTE(short_lengths),
        ON_EVERY_ROUTE(long_lengths_and_arrays),
        ON_TCC_ROUTES(lattices),
        ON_TCC_ROUTES(norms_and_inverses),
        ON_TCC_ROUTES(the_rules_of_the_dft),
        ON_TCC_ROUTES(the_hartley_rules),
        cmocka_unit_test(ortho_is_orthogonal),
        cmocka_unit_test(a_named_rule_heads_a_plan_that_replays),
        cmocka_unit_test(the_hartley_papers_counts_hold),
        cmocka_unit_test(the_real_split_radix_count_holds),
        cmocka_unit_test(refusals_say_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
