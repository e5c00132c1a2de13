// Plan text gives back the kernel that it was printed from, stays readable, and is refused with a reason.
#include "gen/base/text.h"
#include "gen/c/print.h"
#include "gen/compile.h"
#include "tests/support/command.h"
#include "tests/support/testing.h"

typedef struct {
    const char *spec;
    Isa isa;
    const char *plan, *code;
} Compilation;

static void compile(Job *job, void *argument) {
    Compilation *at = argument;
    Compiler *compiler = compiler_new(job, spec_parse(job, at->spec), NULL);
    const Plan *plan = compiler_plan(compiler, at->isa);
    at->plan = plan_text(job, plan);
    at->code = c_print_loadable(job, compiler_lower(compiler, plan, at->isa));
}

static Compilation must_compile(Job *job, const char *spec, Isa isa) {
    Compilation compilation = {.spec = spec, .isa = isa};
    if (!job_try(job, compile, &compilation))
        fail_msg("%s: %s", spec, job->message);
    return compilation;
}

static void printed_text_gives_the_same_kernel(void **state) {
    (void)state;
    static const char *const SPECS[] = {"dft(1",
                                        "dft(1000, f32",
                                        "dft(1009, inverse",
                                        "dft(2879",
                                        "dft(6x10x4, batch=3",
                                        "dft(hex(6), inner=2",
                                        "dft(120, goal=mults",
                                        "dft(128, goal=flops, unroll=128",
                                        "irfft(90",
                                        "rdft(400, window=hann",
                                        "dht(8x12",
                                        "dct4(45",
                                        "wht(512, order=sequency",
                                        "haar(256",
                                        "ntt(256, modulus=8380417, negacyclic",
                                        "conv(300, taps=31",
                                        "conv(20, modulus=1000"};
    for (int i = 0; i < 2 * COUNT_OF(SPECS); i++) {
        Job job = {0};
        Isa isa = i % 2 ? ISA_AVX2 : ISA_SCALAR;
        Compilation first = must_compile(&job, text_format(&job, "%s)", SPECS[i / 2]), isa);
        Compilation second =
            must_compile(&job, text_format(&job, "%s, plan=\"%s\")", SPECS[i / 2], first.plan), isa);
        assert_string_equal(second.plan, first.plan);
        if (strcmp(second.code, first.code) != 0)
            fail_msg("%s gives other code than %s", second.spec, first.spec);
        job_release(&job);
    }
}

static void case_spaces_and_inner_braces_do_not_matter(void **state) {
    (void)state;
    Job job = {0};
    assert_string_equal(
        must_compile(&job, "dft(8, plan=\" { CT : 2 ( {Small},\n small ) } \")", ISA_SCALAR).plan,
        "{ct:2(small,small)}");
    job_release(&job);
}

#define STORED SOURCE_DIR "/tests/plan/stored.txt"

static void stored_plans_still_open_and_are_right(void **state) {
    (void)state;
    const char *passed = command_output(
        "grep -v '^#' " STORED " | while read -r spec; do fftsmith check \"$spec\" >report && "
        "grep -qF \" $(echo \"$spec\" | cut -d'\"' -f2)\" report || echo \"$spec\"; done; echo end");
    assert_string_equal(passed, "end\n");
    const char *unstored =
        command_output("for rule in " SOURCE_DIR "/templates/rules/*/*.lua; do "
                       "grep -qw \"plan=.*$(basename $rule .lua)\" " STORED " || echo $rule; done");
    assert_string_equal(unstored, "");
}

static void must_refuse(Job *job, const char *shape, const char *plan, Failure failure, const char *reason) {
    Compilation compilation = {.spec = text_format(job, "dft(%s, plan=\"%s\")", shape, plan)};
    assert_false(job_try(job, compile, &compilation));
    assert_contains(job->message, reason);
    assert_int_equal(job->failure, failure);
    assert_true(job->column > 0);
}

static void bad_text_is_refused_with_the_reason(void **state) {
    (void)state;
    static const struct {
        const char *shape, *plan, *reason;
    } CASES[] = {
        {"8", "", "the name of a rule"},
        {"8", "ct:", "the rule's choice"},
        {"8", "ct:2(small,small", "',' or ')'"},
        {"8", "{small", "'}'"},
        {"8", "small small", "to end"},
        {"8", "ct:2(small;small)", "',' or ')'"},
        {"8", "smal", "did you mean small"},
        {"8", "pfa:2(small,small)", "two different prime factors; use "},
        {"8", "ct:3(small,small)", "after 'ct:' write 2 or 4"},
        {"8", "ct(small,small)", "after 'ct:' write"},
        {"8", "ct:99999999999999999999(small,small)", "does not fit"},
        {"8", "small:2", "takes no choice"},
        {"8", "ct:2(small)", "needs 2 inner plans here, for dft(4), dft(2), but has 1"},
        {"8", "small(small)", "needs 0 inner plans"},
        {"8", "ct:2(rader(small),small)", "does not apply to dft(4)"},
        {"8, via=splitradix", "ct:2(small,small)", "contradicts"},
    };
    Job job = {0};
    for (int i = 0; i < COUNT_OF(CASES); i++)
        must_refuse(&job, CASES[i].shape, CASES[i].plan, FAILURE_SPEC, CASES[i].reason);
    must_refuse(&job, "8192", "{ct:2(small,small)}", FAILURE_LIMIT, "limit of 4096");
    Text deep = {.job = &job};
    for (int i = 0; i < 10000; i++)
        text_add(&deep, "ct:2(");
    must_refuse(&job, "8", deep.bytes, FAILURE_LIMIT, "limit of 64");
    job_release(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(printed_text_gives_the_same_kernel),
        cmocka_unit_test(case_spaces_and_inner_braces_do_not_matter),
        cmocka_unit_test(stored_plans_still_open_and_are_right),
        cmocka_unit_test(bad_text_is_refused_with_the_reason),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
