// What the library adds to a kernel: a cache hit, a call, a refusal, and planning as the size grows.
#include "runtime/plan.h"
#include "tests/support/footprint.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 25, CALLS = 20000 };

typedef struct {
    const char *spec;
    fftsmith_plan *plan;
    void *in, *out, *work;
} Subject;

static fftsmith_plan *plan_or_exit(const char *spec) {
    fftsmith_error error;
    fftsmith_plan *plan = fftsmith_plan_new(NULL, spec, &error);
    if (!plan) {
        (void)fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
    return plan;
}

// ---- Calls that take nanoseconds ----

static void hit_cache(const Subject *subject) {
    for (int i = 0; i < CALLS; i++)
        fftsmith_plan_free(fftsmith_plan_new(NULL, subject->spec, NULL));
}

static void call_kernel(const Subject *subject) {
    for (int i = 0; i < CALLS; i++)
        kernel_run(&subject->plan->kernel, subject->in, subject->out, subject->work);
}

static void call_with_work(const Subject *subject) {
    for (int i = 0; i < CALLS; i++)
        fftsmith_run(subject->plan, subject->in, subject->out, subject->work);
}

static void call_without_work(const Subject *subject) {
    for (int i = 0; i < CALLS; i++)
        fftsmith_run(subject->plan, subject->in, subject->out, NULL);
}

static double nanoseconds_each(void (*calls)(const Subject *), const Subject *subject) {
    int64_t start = job_clock();
    calls(subject);
    return (double)(job_clock() - start) / CALLS;
}

static void report_hit(const char *what, const char *spec) {
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++)
        best = fmin(best, nanoseconds_each(hit_cache, &(Subject){.spec = spec}));
    printf("  %-34s %8.0f ns\n", what, best);
}

static void report_call(const char *spec) {
    static _Alignas(PROGRAM_ALIGNMENT) char in[1 << 14], out[1 << 14], work[1 << 16];
    Subject subject = {.plan = plan_or_exit(spec), .in = in, .out = out, .work = work};
    double direct = INFINITY, with = INFINITY, without = INFINITY;
    for (int round = 0; round < ROUNDS && fftsmith_work_bytes(subject.plan) <= sizeof work; round++) {
        direct = fmin(direct, nanoseconds_each(call_kernel, &subject));
        with = fmin(with, nanoseconds_each(call_with_work, &subject));
        without = fmin(without, nanoseconds_each(call_without_work, &subject));
    }
    printf("  %-16s %10.1f %+14.1f %+14.1f\n", spec, direct, with - direct, without - direct);
    fftsmith_plan_free(subject.plan);
}

// ---- Planning, each time in a fresh process so that its peak memory shows ----

static void report_planning(const char *spec) {
    (void)fflush(stdout);
    pid_t child = fork();
    if (child != 0) {
        waitpid(child, NULL, 0);
        return;
    }
    size_t before = footprint_bytes("VmRSS");
    int64_t start = job_clock();
    fftsmith_plan *plan = fftsmith_plan_new(NULL, spec, NULL);
    double milliseconds = (double)(job_clock() - start) / 1e6;
    printf("  %-26s %8.2f %10.1f", spec, milliseconds, (double)(footprint_bytes("VmHWM") - before) / 0x1p20);
    if (plan)
        printf(" %12.2f\n", (double)plan->kernel.table_bytes / 0x1p20);
    else
        printf(" %12s\n", "refused");
    exit(EXIT_SUCCESS);
}

int main(void) {
    static const char *const PLANNED[] = {
        "dft(2^20)",    "dft(2^22)",     "dft(2^24)", "dft(1024, batch=1000)", "dft(1024, batch=10000)",
        "dft(1000003)", "dft(10000019)", "dft(2^31)", "dft(2^30, batch=2^11)", "dft(1073741789)"};
    printf("%-28s %8s %10s %12s\n", "planning", "ms", "peak MiB", "tables MiB");
    fftsmith_context_set(NULL, "memory_limit", "4G", NULL);
    for (int i = 0; i < COUNT_OF(PLANNED); i++)
        report_planning(PLANNED[i]);

    printf("\na cache hit, and freeing the plan\n");
    fftsmith_plan_free(plan_or_exit("dft(1024, f32, inverse)"));
    report_hit("spelled as at first", "dft(1024, f32, inverse)");
    report_hit("spelled in another way", "ifft(2^10, f32)");

    printf("\n%-18s %10s %14s %14s\n", "a call, in ns", "kernel", "fftsmith_run", "with no work");
    static const char *const CALLED[] = {"dft(2)", "dft(16)", "dft(256)", "dft(1024)"};
    for (int i = 0; i < COUNT_OF(CALLED); i++)
        report_call(CALLED[i]);
    return EXIT_SUCCESS;
}
