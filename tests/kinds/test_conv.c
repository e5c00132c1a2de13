// Real and complex convolutions through the public library, on every route.
#include "gen/base/text.h"
#include "gen/compile.h"
#include "gen/program/interpret.h"
#include "tests/support/conv_oracle.h"
#include "tests/support/exercise.h"
#include "tests/support/random.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

enum { CC_TAKES_ONE_IN = 97 };

static const char *const RULES[] = {"direct", "dft", "dht", "winograd", "polytransform"};
static const char *const VALUES[] = {"", ", f32", ", complex", ", f32, complex"};

// The route may skip the test, so it is asked before anything is allocated.
#define CHECK(state, ...)                                   \
    do {                                                    \
        route_context(state);                               \
        Job job = {0};                                      \
        check(state, &job, text_format(&job, __VA_ARGS__)); \
        job_release(&job);                                  \
    } while (0)

static void check(void **state, Job *job, const char *spec) {
    fftsmith_context *context = route_context(state);
    if (!route_takes_case(state, CC_TAKES_ONE_IN))
        return;
    Reference reference = conv_reference(job, spec);
    exercise(context, &reference);
}

static void every_short_length(void **state) {
    for (int n = 1; n <= 34; n++) {
        CHECK(state, "conv(%d%s)", n, VALUES[n % 2]);
        CHECK(state, "conv(%d%s)", n, VALUES[2 + n / 2 % 2]);
        CHECK(state, "conv(%d%s, negacyclic)", n, VALUES[n / 3 % 4]);
    }
}

static void shapes_and_options(void **state) {
    static const char *const CASES[] = {"256",
                                        "1009",
                                        "1000, negacyclic",
                                        "243, negacyclic",
                                        "8192",
                                        "134",
                                        "30x20",
                                        "2x2x2x2",
                                        "37x37",
                                        "1x12x1",
                                        "hex(4)",
                                        "bcc(3)",
                                        "[[8,-3],[0,6]]",
                                        "[[0,-5],[3,0]]",
                                        "64, batch=7",
                                        "256, inner=3",
                                        "12, batch=3, inner=8",
                                        "1, taps=1",
                                        "5, taps=300",
                                        "1000, taps=63",
                                        "3000, taps=1",
                                        "2401, taps=3",
                                        "5000, taps=48",
                                        "9000, taps=130",
                                        "2000, taps=5, batch=2, inner=3",
                                        "64x48, taps=3x3",
                                        "300x7, taps=15x9",
                                        "200x9, taps=1x4",
                                        "1x6x5, taps=2x1x3"};
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        CHECK(state, "conv(%s)", CASES[i]);
        CHECK(state, "conv(%s%s)", CASES[i], VALUES[1 + i % 3]);
    }
}

static void every_rule_takes_every_convolution(void **state) {
    static const char *const CASES[] = {
        "1",   "7",   "16",     "60",          "67",           "16, negacyclic", "9, negacyclic",
        "7x7", "8x4", "hex(2)", "600, taps=5", "6x5, taps=2x3"};
    for (int r = 0; r < COUNT_OF(RULES); r++)
        for (int i = 0; i < COUNT_OF(CASES); i++)
            CHECK(state, "conv(%s%s, via=%s)", CASES[i], VALUES[(i + r) % 4], RULES[r]);
}

static void goals_of_arithmetic(void **state) {
    static const char *const CASES[] = {"3", "12", "105", "128", "32, negacyclic", "6x6", "20, taps=4"};
    for (int i = 0; i < COUNT_OF(CASES); i++)
        CHECK(state, "conv(%s%s, goal=%s)", CASES[i], VALUES[i % 4], i % 3 ? "mults" : "flops");
}

// The last section's share of the signal takes every awkward size: none, one point, and all but one.
static void sections_meet_at_every_length(void **state) {
    for (int n = 1446; n < 1449; n++)
        CHECK(state, "conv(%d, taps=8, plan=\"direct:%d\")", n, 4 << (n % 3));
    for (int n = 8; n < 24; n += 3)
        CHECK(state, "conv(%d, taps=%d, plan=\"overlap:8(direct)\")", n, 2 + n % 7);
}

static void a_description_plans_the_same_again(void **state) {
    (void)state;
    static const char *const CASES[] = {"1024", "67", "hex(4), via=dht", "3000, taps=100, via=dft",
                                        "32, via=polytransform"};
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        Job job = {0};
        fftsmith_plan *first = must_plan(NULL, text_format(&job, "conv(%s)", CASES[i]));
        const char *plan = fftsmith_plan_describe(first);
        fftsmith_plan *second = must_plan(NULL, text_format(&job, "conv(%s, plan=\"%s\")", CASES[i], plan));
        assert_string_equal(fftsmith_plan_describe(second), plan);
        fftsmith_plan_free(first);
        fftsmith_plan_free(second);
        job_release(&job);
    }
}

static const Program *lowered(Job *job, const char *spec, Isa isa) {
    Compiler *compiler = compiler_new(job, spec_parse(job, spec), NULL);
    return compiler_lower(compiler, compiler_plan(compiler, isa), isa);
}

// Whatever the processor.
static void the_widest_vectors_are_right(void **state) {
    (void)state;
    static const char *const CASES[] = {
        "conv(2048)",          "conv(1000, f32)",     "conv(512, f32, complex)", "conv(2000, f32, taps=20)",
        "conv(3000, taps=70)", "conv(24x20, inner=2)"};
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        Job job = {0};
        Reference reference = conv_reference(&job, CASES[i]);
        const Program *program = lowered(&job, CASES[i], ISA_AVX512);
        double *x = NEW(&job, double, reference.in_count), *h = NEW(&job, double, reference.filter_count);
        double *y = NEW(&job, double, reference.out_count);
        reference_write_input(&reference, x);
        reference_write_filter(&reference, h);
        void *work = NEW(&job, char, program_work_bytes(program));
        interpret_convolution(&job, program, x, h, y, work, interpret_tables(&job, program));
        assert_true(reference_error(&reference, y) <= reference.tolerance);
        job_release(&job);
    }
}

static int64_t products_on_data(const char *spec) {
    Job job = {0};
    const Program *program = lowered(&job, spec, ISA_SCALAR);
    int64_t products = program_count(&job, program).mults - program_count_preparation(&job, program).mults;
    job_release(&job);
    return products;
}

static void each_rule_multiplies_as_its_algorithm_does(void **state) {
    (void)state;
    assert_int_equal(products_on_data("conv(12, via=direct)"), 12 * 12);
    assert_int_equal(products_on_data("conv(3, via=winograd, goal=mults)"), 4);
    assert_int_equal(products_on_data("conv(6, plan=\"{winograd:6}\")"), 2 * 4);
    assert_int_equal(products_on_data("conv(4x4, via=polytransform, goal=mults)"), 22);
}

static void work_grows_with_the_filter_only(void **state) {
    (void)state;
    static const int TAPS[] = {2, 8, 300};
    for (int i = 0; i < COUNT_OF(TAPS); i++) {
        Job job = {0};
        fftsmith_plan *plan = must_plan(NULL, text_format(&job, "conv(10^9+1, taps=%d)", TAPS[i]));
        assert_true(fftsmith_work_bytes(plan) < (size_t)(65536 + 1024 * TAPS[i]));
        fftsmith_plan_free(plan);
        job_release(&job);
    }
}

static void a_prepared_filter_outlives_its_plan_and_gives_the_same_bits(void **state) {
    enum { N = 3000, TAPS = 100, OUTPUTS = N + TAPS - 1 };
    static double x[N], h[TAPS], once[OUTPUTS], again[OUTPUTS];
    Random random = {1};
    for (int i = 0; i < N; i++)
        x[i] = h[i % TAPS] = random_scalar(&random, sizeof(double));
    fftsmith_plan *plan = must_plan(route_context(state), "conv(3000, taps=100)");
    assert_int_equal(fftsmith_convolve(plan, x, h, once, NULL), FFTSMITH_OK);
    void *work = test_malloc(fftsmith_work_bytes(plan));
    fftsmith_filter *filter = fftsmith_filter_new(plan, h, NULL);
    fftsmith_plan_free(plan);
    memset(h, 0, sizeof h);
    for (int has_work = 0; has_work < 2; has_work++) {
        memset(again, 0, sizeof again);
        assert_int_equal(fftsmith_filter_apply(filter, x, again, has_work ? work : NULL), FFTSMITH_OK);
        assert_memory_equal(once, again, sizeof once);
    }
    assert_int_equal(fftsmith_filter_apply(filter, again, again, work), FFTSMITH_ERROR_ARGUMENT);
    test_free(work);
    fftsmith_filter_free(filter);
}

static void wrong_calls_are_refused(void **state) {
    (void)state;
    double data[8] = {0};
    fftsmith_error error;
    fftsmith_plan *conv = must_plan(NULL, "conv(4)"), *dft = must_plan(NULL, "dft(4)");
    assert_int_equal(fftsmith_run(conv, data, data, NULL), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_convolve(conv, data, NULL, data, NULL), FFTSMITH_ERROR_ARGUMENT);
    assert_int_equal(fftsmith_filter_apply(NULL, data, data, NULL), FFTSMITH_ERROR_ARGUMENT);
    assert_null(fftsmith_filter_new(conv, NULL, NULL));
    assert_null(fftsmith_filter_new(dft, data, &error));
    assert_int_equal(error.code, FFTSMITH_ERROR_ARGUMENT);
    fftsmith_filter_free(NULL);
    fftsmith_plan_free(conv);
    fftsmith_plan_free(dft);
}

static void bad_specs_are_refused(void **state) {
    (void)state;
    must_refuse(NULL, "conv(8, inverse)", FFTSMITH_ERROR_SPEC, "inverse");
    must_refuse(NULL, "conv(8, norm=ortho)", FFTSMITH_ERROR_SPEC, "norm");
    must_refuse(NULL, "conv(hex(4), taps=3x3)", FFTSMITH_ERROR_SPEC, "lengths");
    must_refuse(NULL, "conv(8x8, taps=3)", FFTSMITH_ERROR_SPEC, "rank");
    must_refuse(NULL, "conv(8, taps=0)", FFTSMITH_ERROR_SPEC, "taps");
    must_refuse(NULL, "conv(8, taps=3, negacyclic)", FFTSMITH_ERROR_SPEC, "contradicts");
    must_refuse(NULL, "conv(8x8, negacyclic)", FFTSMITH_ERROR_SPEC, "one length");
    must_refuse(NULL, "conv(2x2, taps=2^30x2^30)", FFTSMITH_ERROR_LIMIT, "limit");
    must_refuse(NULL, "conv(100, taps=3, plan=\"dft:16(direct)\")", FFTSMITH_ERROR_SPEC,
                "part of the rule dft");
    must_refuse(NULL, "conv(1000, plan=\"{direct}\")", FFTSMITH_ERROR_LIMIT, "limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EVERY_ROUTE(every_short_length),
        ON_TCC_ROUTES(shapes_and_options),
        ON_TCC_ROUTES(every_rule_takes_every_convolution),
        ON_TCC_ROUTES(goals_of_arithmetic),
        ON_TCC_ROUTES(sections_meet_at_every_length),
        ON_TCC_ROUTES(a_prepared_filter_outlives_its_plan_and_gives_the_same_bits),
        cmocka_unit_test(a_description_plans_the_same_again),
        cmocka_unit_test(the_widest_vectors_are_right),
        cmocka_unit_test(each_rule_multiplies_as_its_algorithm_does),
        cmocka_unit_test(work_grows_with_the_filter_only),
        cmocka_unit_test(wrong_calls_are_refused),
        cmocka_unit_test(bad_specs_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
