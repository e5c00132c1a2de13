// effort=measure, tune and the store. Which plan is fastest is never asserted.
#include "gen/base/text.h"
#include "runtime/host/processor.h"
#include "runtime/tune/tune.h"
#include "tests/support/command.h"
#include "tests/support/dft_oracle.h"
#include "tests/support/testing.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

// Valid, and too slow for the planner to choose.
#define ODD_PLAN "{ct:2(small,small)}"
#define ODD_SPEC "dft(38)"
// A small spec runs out of rivals long before this.
#define AMPLE_MS "60000"

static char logged[4096];

static void remember(void *user, int level, const char *message) {
    (void)user;
    size_t length = strlen(logged);
    if (level == FFTSMITH_LOG_WARNING)
        (void)snprintf(logged + length, sizeof logged - length, "%s\n", message);
}

static fftsmith_plan *plan_with_store(const char *spec, const char *store, const char *tune_ms) {
    fftsmith_error error;
    fftsmith_context *context = fftsmith_context_new(NULL);
    assert_int_equal(fftsmith_context_set(context, "store", store, NULL), 0);
    assert_int_equal(fftsmith_context_set(context, "tune_ms", tune_ms, NULL), 0);
    fftsmith_context_set_log(context, remember, NULL);
    logged[0] = '\0';
    fftsmith_plan *plan = fftsmith_plan_new(context, spec, &error);
    fftsmith_context_free(context);
    if (!plan)
        fail_msg("%s: %s", spec, error.message);
    return plan;
}

static bool gets_the_odd_plan(const char *spec, const char *store) {
    fftsmith_plan *plan = plan_with_store(spec, store, "0");
    bool is_odd = strcmp(fftsmith_plan_describe(plan), ODD_PLAN) == 0;
    fftsmith_plan_free(plan);
    return is_odd;
}

static void append_line(const char *path, const char *version, const char *spec, const char *plan) {
    Job job = {0};
    command_output("printf '%s\\t%s\\t%s\\t%s\\t%s\\n' >>%s", version, spec, processor_name(&job),
                   isa_traits(kernel_isa(ROUTE_TCC, ISA_AVX512))->name, plan, path);
    job_release(&job);
}

static void a_measured_plan_is_accurate_and_is_kept(void **state) {
    (void)state;
    Job job = {0};
    fftsmith_plan *plan = plan_with_store("dft(12, effort=measure)", "measured", AMPLE_MS);
    Reference reference = dft_reference(&job, (DftCase){.length = 12});
    assert_true(reference_agrees(&reference, plan));
    assert_string_equal(command_output("grep -v '^#' measured | cut -f1,2,5"),
                        text_format(&job, "1\tdft(12)\t%s\n", fftsmith_plan_describe(plan)));
    fftsmith_plan_free(plan);
    job_release(&job);
}

static void every_family_can_be_measured(void **state) {
    (void)state;
    static const char *const SPECS[] = {"rdft(6x10, f32", "conv(40, taps=5", "ntt(64, modulus=257", "dft(1",
                                        "dft(1009, via=rader"};
    for (int i = 0; i < COUNT_OF(SPECS); i++)
        assert_contains(command_output("fftsmith tune '%s)' --time 0.1 --store families && "
                                       "FFTSMITH_STORE=families fftsmith check '%s)'",
                                       SPECS[i], SPECS[i]),
                        "\nok\n");
}

static void the_gauge_tells_an_inaccurate_plan(void **state) {
    (void)state;
    Job job = {0};
    Settings settings = DEFAULT_SETTINGS;
    const Spec *spec = spec_parse(&job, "dft(2879)");
    double plain = gauge_error(&job, spec, &settings, NULL);
    assert_true(plain > 0.1 && plain < 0.85);
    const char *nested = "ct:11({small},{small})"; // 2879, 1439, 719, 359, 179 and 89 are all prime
    for (int level = 0; level < 5; level++)
        nested = text_format(&job, "ct:2(rader(%s),{small})", nested);
    nested = text_format(&job, "rader(%s)", nested);
    assert_true(gauge_error(&job, spec, &settings, nested) > 1);
    job_release(&job);
}

static void a_stored_plan_is_for_its_spec_and_machine_only(void **state) {
    (void)state;
    append_line("keyed", "1", "FFT( 38 )", ODD_PLAN);
    assert_true(gets_the_odd_plan(ODD_SPEC, "keyed"));
    assert_true(gets_the_odd_plan("dft(38, effort=measure)", "keyed"));
    assert_false(gets_the_odd_plan("dft(38, f32)", "keyed"));
    assert_false(gets_the_odd_plan(ODD_SPEC, ""));
    command_output("awk 'BEGIN {FS = OFS = \"\\t\"} {$3 = \"another\"; print}' keyed >foreign");
    assert_false(gets_the_odd_plan(ODD_SPEC, "foreign"));
    assert_string_equal(logged, "");
}

static void bad_lines_are_reported_skipped_and_preserved(void **state) {
    (void)state;
    append_line("mixed", "1", ODD_SPEC, ODD_PLAN);
    append_line("mixed", "2", ODD_SPEC, "{small}");
    append_line("mixed", "1", ODD_SPEC, "ct:2(sm");
    append_line("mixed", "1", "dft(9)", "pfa:3(small,small)");
    command_output(
        "printf '\\0\\377junk\\n1\\tdft(8)' >>mixed; cp mixed before; chmod 640 mixed; ln -s mixed link");
    assert_true(gets_the_odd_plan(ODD_SPEC, "mixed"));
    assert_contains(logged, "mixed:2: skipping this line: it is for a newer version");
    assert_contains(logged, "mixed:3: ");
    assert_contains(logged, "mixed:5: skipping this line: it has bytes");
    assert_contains(logged, "mixed:6: skipping this line: it needs 5 fields");
    assert_false(gets_the_odd_plan("dft(9)", "mixed"));
    assert_contains(logged, "mixed:4: ");
    assert_contains(logged, "does not apply");

    Outcome outcome = command_run("fftsmith tune 'dft(6)' --store link --time 60");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, "link:2: ");
    assert_string_equal(command_output("cmp -n $(wc -c <before) before mixed && test -L link && "
                                       "stat -c %%a mixed* && tail -1 mixed | cut -f2"),
                        "640\ndft(6)\n");
}

static void a_store_that_cannot_be_used_only_warns(void **state) {
    (void)state;
    command_output("mkfifo pipe");
    assert_false(gets_the_odd_plan(ODD_SPEC, "pipe"));
    assert_contains(logged, "not a plain file");
    fftsmith_plan_free(plan_with_store("dft(6, effort=measure)", "nowhere/store", AMPLE_MS));
    assert_contains(logged, "cannot write the store nowhere/store");
    command_assert_fails(1, "nowhere/store", "fftsmith tune 'dft(6)' --store nowhere/store --time 60");
}

static void no_process_loses_anothers_entry(void **state) {
    (void)state;
    enum { WRITERS = 4, EACH = 8 };
    for (int writer = 0; writer < WRITERS; writer++) {
        if (fork() != 0)
            continue;
        Job job = {0};
        for (int i = 0; i < 2 * EACH; i++) {
            const char *spec = text_format(&job, "dft(%d)", 1 + writer * EACH + i % EACH);
            store_save(&job, "shared", (StoreEntry){spec, "any", ISA_SCALAR, "small"});
        }
        _exit(0);
    }
    for (int status; wait(&status) > 0;)
        assert_int_equal(status, 0);
    assert_string_equal(command_output("grep -c '^1' shared; sort -u shared | wc -l; ls shared*"),
                        "32\n33\nshared\n");
}

static void emit_takes_its_plans_from_a_store(void **state) {
    (void)state;
    command_output("printf '1\\t" ODD_SPEC "\\tany\\tneon\\t" ODD_PLAN "\\n1\\t" ODD_SPEC
                   "\\tany\\tavx2\\trader\\n' >plans");
    Outcome outcome = command_run("fftsmith emit '" ODD_SPEC "' --name k --store plans --depfile k.d");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, "plans:2: skipping");
    assert_string_equal(command_output("grep -F '" ODD_PLAN "' k.h"), "//     neon    " ODD_PLAN "\n");
    assert_contains(command_output("cat k.d"), " plans\n");
    command_assert_fails(2, "missing", "fftsmith emit 'dft(8)' --store missing");
    command_assert_fails(2, "--store", "fftsmith emit 'dft(8, effort=measure)'");
}

static void measuring_contradicts_a_fixed_plan_or_goal(void **state) {
    (void)state;
    command_assert_fails(2, "contradicts 'goal'", "fftsmith bench 'dft(8, goal=mults, effort=measure)'");
    command_assert_fails(2, "contradicts 'plan'", "fftsmith bench 'dft(2, effort=measure, plan=\"small\")'");
    command_assert_fails(2, "effort=measure", "fftsmith bench 'dft(2, measure)'");
    command_assert_fails(2, "cannot be tuned", "fftsmith tune 'dft(4)' 'dft(8, goal=flops)'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_measured_plan_is_accurate_and_is_kept),
        cmocka_unit_test(every_family_can_be_measured),
        cmocka_unit_test(the_gauge_tells_an_inaccurate_plan),
        cmocka_unit_test(a_stored_plan_is_for_its_spec_and_machine_only),
        cmocka_unit_test(bad_lines_are_reported_skipped_and_preserved),
        cmocka_unit_test(a_store_that_cannot_be_used_only_warns),
        cmocka_unit_test(no_process_loses_anothers_entry),
        cmocka_unit_test(emit_takes_its_plans_from_a_store),
        cmocka_unit_test(measuring_contradicts_a_fixed_plan_or_goal),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
