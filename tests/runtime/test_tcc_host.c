// libtcc's ways of giving up become failures of a job, and it works again afterwards.
#include "runtime/load/tcc_host.h"

#include "tests/support/testing.h"

#include <libtcc.h>

// libtcc's own allocator, which exits on failure.
void *tcc_malloc(unsigned long bytes);

static void ignore(void *argument, const char *message) {
    (void)argument, (void)message;
}

static TCCState *new_state(void) {
    TCCState *state = tcc_new();
    tcc_set_error_func(state, NULL, ignore);
    tcc_set_options(state, "-nostdlib -nostdinc");
    tcc_set_output_type(state, TCC_OUTPUT_MEMORY);
    return state;
}

static void compile(Job *job, void *source) {
    if (tcc_compile_string(new_state(), source) < 0)
        job_fail(job, FAILURE_INTERNAL, "refused");
}

static void ask_too_much(Job *job, void *argument) {
    (void)job, (void)argument;
    new_state();
    tcc_malloc(-1UL);
}

typedef struct {
    void (*body)(Job *, void *);
    const char *source;
} Use;

static void use(Job *job, void *argument) {
    const Use *what = argument;
    tcc_host_run(job, what->body, (void *)what->source);
}

static Failure outcome_of(Use what) {
    Job job = {0};
    job_try(&job, use, &what);
    job_release(&job);
    return job.failure;
}

static void it_recovers_from_every_failure(void **state) {
    (void)state;
    const Use good = {compile, "#define TWICE(x) (2 * (x))\nint f(int a) { return TWICE(a); }"};
    assert_int_equal(outcome_of(good), FAILURE_NONE);
    assert_int_equal(outcome_of((Use){compile, "int f(int a) { if (a) { return (a +"}), FAILURE_INTERNAL);
    assert_int_equal(outcome_of(good), FAILURE_NONE);
    assert_int_equal(outcome_of((Use){ask_too_much, NULL}), FAILURE_MEMORY);
    assert_int_equal(outcome_of(good), FAILURE_NONE);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_recovers_from_every_failure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
