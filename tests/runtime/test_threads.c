// Many threads in the library at once. Only the main thread asserts.
#include "tests/support/child.h"
#include "tests/support/command.h"
#include "tests/support/dft_oracle.h"
#include "tests/support/random.h"
#include "tests/support/routes.h"
#include "tests/support/testing.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { THREADS = 8, SPECS = 12 };

static Job job;
static Reference references[SPECS];

typedef struct {
    pthread_t thread;
    fftsmith_context *context;
    const char *spec;
    fftsmith_plan *plan;
    Random random;
    int mistakes;
} Worker;

static int set_up(void **state) {
    static const int LENGTHS[SPECS] = {1009, 2, 8, 15, 16, 17, 60, 64, 97, 256, 1000, 4096};
    for (int i = 0; i < SPECS; i++)
        references[i] = dft_reference(&job, (DftCase){.length = LENGTHS[i], .f32 = i % 2});
    return command_setup(state);
}

static int tear_down(void **state) {
    job_release(&job);
    return command_teardown(state);
}

static void start(Worker *workers, int count, Worker model, void *(*body)(void *)) {
    for (int i = 0; i < count; i++) {
        workers[i] = model;
        workers[i].random.state = (uint64_t)i;
        assert_int_equal(pthread_create(&workers[i].thread, NULL, body, &workers[i]), 0);
    }
}

static void finish(Worker *workers, int count) {
    for (int i = 0; i < count; i++)
        assert_int_equal(pthread_join(workers[i].thread, NULL), 0);
    for (int i = 0; i < count; i++)
        assert_int_equal(workers[i].mistakes, 0);
}

static bool plans_and_runs(fftsmith_context *context, const Reference *reference) {
    fftsmith_plan *plan = fftsmith_plan_new(context, reference->spec, NULL);
    bool agrees = reference_agrees(reference, plan);
    fftsmith_plan_free(plan);
    return agrees;
}

// ---- Free-running threads ----

static void *run_one_plan(void *argument) {
    Worker *worker = argument;
    for (int i = 0; i < 50; i++)
        worker->mistakes += !reference_agrees(&references[0], worker->plan);
    return NULL;
}

static void threads_run_one_plan_without_work(void **state) {
    (void)state;
    Worker workers[3 * THREADS];
    fftsmith_plan *plan = must_plan(NULL, references[0].spec);
    start(workers, COUNT_OF(workers), (Worker){.plan = plan}, run_one_plan);
    finish(workers, COUNT_OF(workers));
    fftsmith_plan_free(plan);
}

static void *plan_at_random(void *argument) {
    Worker *worker = argument;
    for (int i = 0; i < 30; i++) {
        worker->mistakes +=
            !plans_and_runs(worker->context, &references[random_below(&worker->random, SPECS)]);
        if (random_below(&worker->random, 10) == 0)
            fftsmith_context_set(worker->context, "isa", i % 2 ? "scalar" : "native", NULL);
    }
    return NULL;
}

static void threads_plan_evict_and_configure(void **state) {
    (void)state;
    Worker workers[THREADS];
    fftsmith_context *context = context_with("cache_size", "64K", NULL);
    start(workers, THREADS, (Worker){.context = context}, plan_at_random);
    finish(workers, THREADS);
    assert_int_equal(fftsmith_context_counter(context, FFTSMITH_COUNTER_HITS) +
                         fftsmith_context_counter(context, FFTSMITH_COUNTER_MISSES),
                     THREADS * 30);
    fftsmith_context_free(context);
}

static atomic_bool should_stop;

static void *plan_until_stopped(void *argument) {
    Worker *worker = argument;
    while (!should_stop)
        worker->mistakes += !plans_and_runs(worker->context, &references[0]);
    return NULL;
}

static void plan_in_child(const void *context) {
    CHILD_CHECK(plans_and_runs((fftsmith_context *)context, &references[0]));
}

static void a_fork_during_planning_leaves_a_working_child(void **state) {
    (void)state;
    if (IS_SANITIZED)
        skip(); // their own allocators deadlock in such a child
    Worker workers[2];
    fftsmith_context *context = context_with("cache_size", "0", "isa", "scalar", NULL);
    start(workers, COUNT_OF(workers), (Worker){.context = context}, plan_until_stopped);
    for (int i = 0; i < 30; i++)
        child_run(plan_in_child, context);
    should_stop = true;
    finish(workers, COUNT_OF(workers));
    fftsmith_context_free(context);
}

// ---- While one compilation is held up ----

static void *plan_one_spec(void *argument) {
    Worker *worker = argument;
    worker->plan = fftsmith_plan_new(worker->context, worker->spec, NULL);
    return NULL;
}

// Starts a thread whose compiler waits until the file "go" exists, and then fails if "fail" did.
static void hold_a_compilation(Worker *worker, fftsmith_context *context, const char *spec) {
    static const char SCRIPT[] = "touch started; until [ -e go ]; do sleep 0.01; done\n"
                                 "if [ -e fail ]; then rm fail; exit 1; fi; exec cc \"$@\"";
    command_output("rm -f started go");
    command_write_file("held.sh", SCRIPT, strlen(SCRIPT));
    setenv("CC", "sh held.sh", 1);
    start(worker, 1, (Worker){.context = context, .spec = spec}, plan_one_spec);
    for (int waited = 0; access("started", F_OK) != 0; waited++) {
        assert_true(waited < 60000);
        usleep(1000);
    }
}

static void let_it_go(Worker *workers, int count) {
    command_write_file("go", "", 0);
    finish(workers, count);
    unsetenv("CC");
    for (int i = 0; i < count; i++)
        fftsmith_plan_free(workers[i].plan);
}

static void threads_share_one_compilation_and_hits_go_on(void **state) {
    (void)state;
    Worker workers[THREADS];
    fftsmith_context *context = context_with("jit", "cc", NULL);
    assert_true(plans_and_runs(context, &references[1]));
    hold_a_compilation(workers, context, "dft(6)");
    start(workers + 1, THREADS - 1, (Worker){.context = context, .spec = "fft( 6 )"}, plan_one_spec);

    assert_true(plans_and_runs(context, &references[1]));
    assert_true(plans_and_runs(NULL, &references[2]));

    let_it_go(workers, THREADS);
    assert_non_null(workers[0].plan);
    for (int i = 1; i < THREADS; i++)
        assert_ptr_equal(workers[i].plan, workers[0].plan);
    assert_int_equal(fftsmith_context_counter(context, FFTSMITH_COUNTER_MISSES), 2);
    fftsmith_context_free(context);
}

static void a_waiting_thread_keeps_its_deadline_and_survives_a_failure(void **state) {
    (void)state;
    Worker workers[2];
    fftsmith_context *context = context_with("jit", "cc", NULL);
    hold_a_compilation(workers, context, "dft(6)");
    fftsmith_context_set(context, "deadline_ms", "20", NULL);
    must_refuse(context, "dft(6)", FFTSMITH_ERROR_DEADLINE, "deadline");

    fftsmith_context_set(context, "deadline_ms", "0", NULL);
    start(workers + 1, 1, (Worker){.context = context, .spec = "dft(6)"}, plan_one_spec);
    command_write_file("fail", "", 0);
    let_it_go(workers, COUNT_OF(workers));
    assert_null(workers[0].plan);
    assert_non_null(workers[1].plan);
    fftsmith_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_run_one_plan_without_work),
        cmocka_unit_test(threads_plan_evict_and_configure),
        cmocka_unit_test(a_fork_during_planning_leaves_a_working_child),
        cmocka_unit_test(threads_share_one_compilation_and_hits_go_on),
        cmocka_unit_test(a_waiting_thread_keeps_its_deadline_and_survives_a_failure),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
