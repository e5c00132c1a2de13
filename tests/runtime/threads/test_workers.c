// threads=T, as a host sees it. The linker sends pthread_create here (make/check.mk).
#include "cli/base/cleanup.h"
#include "gen/base/text.h"
#include "tests/support/any_spec.h"
#include "tests/support/child.h"
#include "tests/support/command.h"
#include "tests/support/footprint.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <errno.h>
#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static const char LARGE[] = "dft(2^17)";

static Job job;
static bool refuses_threads;
static atomic_int threads_asked, threads_open_to_signals;

int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                          void *argument);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                          void *argument) {
    sigset_t mask;
    pthread_sigmask(SIG_SETMASK, NULL, &mask);
    threads_open_to_signals += !sigismember(&mask, SIGINT) || !sigismember(&mask, SIGRTMAX);
    threads_asked++;
    return refuses_threads ? EAGAIN : __real_pthread_create(thread, attributes, body, argument);
}

// A threaded kernel, and what one thread makes of its input.
typedef struct {
    const Jit *kernel;
    void *in, *out, *expected;
} Case;

static void free_plan(void *plan) {
    fftsmith_plan_free(plan);
}

static const Jit *kernel_of(fftsmith_context *context, const Spec *spec) {
    fftsmith_plan *plan = must_plan(context, spec->text);
    cleanup_add(&job, free_plan, plan);
    return any_spec_kernel(&job, spec, plan);
}

static Case case_of(fftsmith_context *context, const char *text) {
    const Spec *spec = spec_parse(&job, text);
    const Jit *alone = kernel_of(context, spec);
    Case made = {kernel_of(context, any_spec_with(&job, spec, "threads=3")),
                 cleanup_buffer(&job, alone->in.bytes), cleanup_buffer(&job, alone->out.bytes),
                 cleanup_buffer(&job, alone->out.bytes)};
    side_fill_random(&alone->in, made.in, 1);
    jit_run(alone, made.in, made.expected);
    return made;
}

static bool keeps_the_bits(const Case *at) {
    size_t bytes = at->kernel->out.bytes;
    jit_run(at->kernel, at->in, memset(at->out, 0, bytes));
    if (memcmp(at->out, at->expected, bytes) != 0)
        return false;
    if (at->kernel->in.bytes == bytes)
        jit_run(at->kernel, memcpy(at->out, at->in, bytes), at->out);
    return memcmp(at->out, at->expected, bytes) == 0;
}

static int release(void **state) {
    (void)state;
    cleanup_run();
    job_release(&job);
    job = (Job){0};
    fftsmith_context_free(NULL);
    refuses_threads = false;
    threads_asked = threads_open_to_signals = 0;
    return 0;
}

// ---- Results ----

static void large_kernels_use_threads_and_keep_their_bits(void **state) {
    static const char *const SPECS[] = {"dft(2^17, inverse)",
                                        "dft(65537)",
                                        "dft(50021, f32)",
                                        "dft(331x509)",
                                        "dft(2^16, batch=3)",
                                        "dft(60, inner=4001)",
                                        "dft(8, f32, batch=200003)",
                                        "dft(hex(200))",
                                        "rdft(2^18, window=hann)",
                                        "rdft(3^11, inverse)",
                                        "wht(2^19, order=sequency)",
                                        "haar(1024x512)",
                                        "slant(2^19)",
                                        "rapid(2^19)",
                                        "fgt(3^11, radix=3, r=4)",
                                        "ntt(2^17, modulus=998244353, negacyclic)",
                                        "conv(2^17)",
                                        "conv(200001, taps=63)",
                                        "conv(2^15, modulus=2^64-1)"};
    for (int i = 0; i < COUNT_OF(SPECS); i++) {
        if (!route_takes_case(state, COUNT_OF(SPECS) / 2 + 1) || (IS_SANITIZED && i % 4 != 0))
            continue;
        Case at = case_of(route_context(state), SPECS[i]);
        if (!keeps_the_bits(&at))
            fail_msg("%s has other bits on threads", SPECS[i]);
        if (threads_asked == 0)
            fail_msg("%s stayed on one thread", SPECS[i]);
        release(NULL);
    }
}

static void small_kernels_stay_on_the_caller(void **state) {
    (void)state;
    Case at = case_of(NULL, "dft(4096)");
    assert_true(keeps_the_bits(&at));
    assert_int_equal(threads_asked, 0);
}

static void workers_round_as_the_caller_does_and_raise_its_flags(void **state) {
    (void)state;
    Case nearest = case_of(NULL, LARGE);
    assert_true(keeps_the_bits(&nearest));
    fesetround(FE_UPWARD);
    Case upward = case_of(NULL, LARGE);
    feclearexcept(FE_ALL_EXCEPT);
    bool kept = keeps_the_bits(&upward), is_inexact = fetestexcept(FE_INEXACT);
    int mode = fegetround();
    fesetround(FE_TONEAREST);
    assert_true(kept && is_inexact && mode == FE_UPWARD);
    assert_memory_not_equal(upward.expected, nearest.expected, nearest.kernel->out.bytes);
}

// ---- The workers' lives ----

static void workers_sleep_take_no_signal_and_end_with_their_context(void **state) {
    (void)state;
    fftsmith_context *context = context_with("jit", "tcc", NULL);
    Case at = case_of(context, LARGE);
    assert_true(keeps_the_bits(&at));
    assert_int_equal(threads_open_to_signals, 0);
    const char *command =
        text_format(&job, "grep -h -o '(fftsmith) .' /proc/%d/task/*/stat | sort -u", getpid());
    for (int waited = 0; strcmp(command_output("%s", command), "(fftsmith) S\n") != 0; waited++)
        assert_true(waited < 1000);

    int threads = footprint_threads();
    cleanup_run();
    assert_int_equal(footprint_threads(), threads); // the cache still holds the plan
    fftsmith_context_free(context);
    assert_true(footprint_comes_down_to_threads(threads - threads_asked));
}

static void a_run_goes_on_without_threads_and_tries_again(void **state) {
    (void)state;
    Case at = case_of(NULL, LARGE);
    refuses_threads = true;
    assert_true(keeps_the_bits(&at));
    refuses_threads = false;
    threads_asked = 0;
    assert_true(keeps_the_bits(&at));
    assert_true(threads_asked > 0);
}

typedef struct {
    pthread_t thread;
    Case at;
    atomic_bool should_stop;
    atomic_int runs;
    int mistakes;
} Caller;

static void *call_until_stopped(void *argument) {
    Caller *caller = argument;
    for (; !caller->should_stop || caller->runs < 5; caller->runs++)
        caller->mistakes += !keeps_the_bits(&caller->at);
    return NULL;
}

static void start(Caller *caller, const char *spec) {
    *caller = (Caller){.at = case_of(NULL, spec)};
    assert_int_equal(pthread_create(&caller->thread, NULL, call_until_stopped, caller), 0);
}

static void stop(Caller *caller) {
    caller->should_stop = true;
    assert_int_equal(pthread_join(caller->thread, NULL), 0);
    assert_int_equal(caller->mistakes, 0);
}

static void several_callers_run_at_once(void **state) {
    (void)state;
    Caller callers[4];
    for (int i = 0; i < COUNT_OF(callers); i++)
        start(&callers[i], i % 2 ? LARGE : "dft(256, batch=512)");
    for (int i = 0; i < COUNT_OF(callers); i++)
        stop(&callers[i]);
}

static void run_in_child(const void *at) {
    CHILD_CHECK(keeps_the_bits(at));
    CHILD_CHECK(footprint_threads() > 1);
    release(NULL);
    CHILD_CHECK(footprint_comes_down_to_threads(1));
}

static void a_fork_during_a_run_leaves_a_child_with_workers_of_its_own(void **state) {
    (void)state;
    if (IS_SANITIZED)
        skip(); // they cannot start threads in such a child
    Case at = case_of(NULL, LARGE);
    Caller caller;
    start(&caller, LARGE);
    for (int i = 0; i < 20; i++)
        child_run(run_in_child, &at);
    stop(&caller);
}

// ---- The host's own threads ----

static void count_and_run_backwards(void *calls, int count, fftsmith_task_function *task, void *argument) {
    ++*(int *)calls;
    while (count-- > 0)
        task(argument, count);
}

static void a_host_can_supply_the_parallel_for(void **state) {
    (void)state;
    int calls = 0;
    Case before = case_of(NULL, "conv(2^17)");
    fftsmith_context_set_parallel_for(NULL, count_and_run_backwards, &calls);
    Case hosted = case_of(NULL, "conv(2^17)");
    fftsmith_context_set_parallel_for(NULL, NULL, NULL);
    Case after = case_of(NULL, "conv(2^17)");

    assert_true(keeps_the_bits(&hosted));
    assert_true(calls > 0);
    assert_int_equal(threads_asked, 0);
    calls = 0;
    assert_true(keeps_the_bits(&before) && keeps_the_bits(&after));
    assert_int_equal(calls, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_EVERY_ROUTE(large_kernels_use_threads_and_keep_their_bits),
        cmocka_unit_test_teardown(small_kernels_stay_on_the_caller, release),
        cmocka_unit_test_teardown(workers_round_as_the_caller_does_and_raise_its_flags, release),
        cmocka_unit_test_teardown(workers_sleep_take_no_signal_and_end_with_their_context, release),
        cmocka_unit_test_teardown(a_run_goes_on_without_threads_and_tries_again, release),
        cmocka_unit_test_teardown(several_callers_run_at_once, release),
        cmocka_unit_test_teardown(a_fork_during_a_run_leaves_a_child_with_workers_of_its_own, release),
        cmocka_unit_test_teardown(a_host_can_supply_the_parallel_for, release),
    };
    return cmocka_run_group_tests(tests, command_setup, command_teardown);
}
