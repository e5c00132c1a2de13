// The plan cache, as its counters show it.
#include "gen/base/text.h"
#include "tests/support/dft_oracle.h"
#include "tests/support/exercise.h"
#include "tests/support/footprint.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

static Job job;
static fftsmith_context *context;

static int set_up(void **state) {
    (void)state;
    context = context_with(NULL);
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    fftsmith_context_free(context);
    job_release(&job);
    return 0;
}

#define COUNTER(name) fftsmith_context_counter(context, FFTSMITH_COUNTER_##name)

static bool is_a_hit(const char *spec) {
    uint64_t before = COUNTER(HITS);
    fftsmith_plan_free(must_plan(context, spec));
    return COUNTER(HITS) > before;
}

static void set_size(uint64_t bytes) {
    assert_int_equal(
        fftsmith_context_set(context, "cache_size", text_format(&job, "%zu", (size_t)bytes), NULL), 0);
}

static void every_spelling_finds_one_plan(void **state) {
    (void)state;
    assert_false(is_a_hit("ifft(2^6)"));
    assert_true(is_a_hit("ifft(2^6)"));
    assert_true(is_a_hit("dft(64, inverse)"));
    assert_true(is_a_hit(" DFT( 64,inverse, f64, batch=1 )"));
    assert_false(is_a_hit("dft(64)"));
    assert_null(fftsmith_plan_new(context, "dft(0)", NULL));
    assert_int_equal(COUNTER(MISSES), 2);
    assert_int_equal(COUNTER(PLANS), 2);
    assert_int_equal(COUNTER(FAILURES), 1);
    assert_true(COUNTER(PLANNING_NS) > 0);
    assert_int_equal(fftsmith_context_counter(context, -1) + fftsmith_context_counter(context, 1000), 0);
}

static void the_least_recently_used_goes_first(void **state) {
    (void)state;
    is_a_hit("dft(2)");
    is_a_hit("dft(3)");
    is_a_hit("dft(4)");
    assert_true(is_a_hit("dft(2)"));
    set_size(COUNTER(BYTES) - 1);
    assert_int_equal(COUNTER(EVICTIONS), 1);
    assert_true(is_a_hit("dft(4)"));
    assert_true(is_a_hit("dft(2)"));
    assert_false(is_a_hit("dft(3)"));
    assert_true(is_a_hit("dft(2)"));
    assert_false(is_a_hit("dft(4)"));
}

static void a_plan_over_the_size_evicts_nothing(void **state) {
    (void)state;
    set_size(64 << 10);
    is_a_hit("dft(2)");
    is_a_hit("dft(65537)");
    assert_int_equal(COUNTER(PLANS), 1);
    assert_true(is_a_hit("dft(2)"));
    set_size(0);
    assert_false(is_a_hit("dft(2)"));
    assert_int_equal(COUNTER(BYTES), 0);
}

static void many_plans_stay_findable_and_then_within_the_size(void **state) {
    (void)state;
    enum { COUNT = 100, SMALL = 64 << 10 };
    for (int pass = 0; pass < 2; pass++) {
        for (int batch = 1; batch <= COUNT; batch++)
            assert_int_equal(is_a_hit(text_format(&job, "fft(2,batch=%d)", batch)), pass);
    }
    set_size(SMALL);
    for (int batch = 1; batch <= COUNT; batch++) {
        is_a_hit(text_format(&job, "fft(3,batch=%d)", batch));
        assert_in_range(COUNTER(BYTES), 1, SMALL);
    }
    assert_int_equal(COUNTER(PLANS) + COUNTER(EVICTIONS), 2 * COUNT);
}

static void a_held_plan_outlives_the_cache_and_the_context(void **state) {
    (void)state;
    int executable_mappings = footprint_mappings(" r-xp");
    Reference reference = dft_reference(&job, (DftCase){.length = 1009});
    fftsmith_context *brief = context_with(NULL);
    fftsmith_plan *plan = must_plan(brief, reference.spec);
    fftsmith_context_free(brief);
    exercise_plan(plan, &reference);
    fftsmith_plan_free(plan);
    assert_int_equal(footprint_mappings(" r-xp"), executable_mappings);
}

static void only_settings_that_shape_plans_empty_it(void **state) {
    (void)state;
    is_a_hit("dft(16)");
    assert_int_equal(fftsmith_context_set(context, "deadline_ms", "60000", NULL), 0);
    assert_int_equal(fftsmith_context_set(context, "jit", "tcc", NULL), 0);
    assert_true(is_a_hit("dft(16)"));
    assert_int_equal(fftsmith_context_set(context, "isa", "scalar", NULL), 0);
    assert_false(is_a_hit("dft(16)"));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_spelling_finds_one_plan),
        TEST(the_least_recently_used_goes_first),
        TEST(a_plan_over_the_size_evicts_nothing),
        TEST(many_plans_stay_findable_and_then_within_the_size),
        TEST(a_held_plan_outlives_the_cache_and_the_context),
        TEST(only_settings_that_shape_plans_empty_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
