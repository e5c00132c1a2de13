#include "cli/base/apart.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

// The job's deadline comes this much before the alarm, so that a compiler is stopped and its files removed.
static const double GRACE_SECONDS = 0.05;

typedef struct {
    Job job;
    max_align_t state[];
} Shared;

static _Noreturn void run_child(Shared *shared, void (*body)(Job *, void *), double seconds) {
    sigset_t alarm_only;
    sigemptyset(&alarm_only);
    sigaddset(&alarm_only, SIGALRM);
    sigprocmask(SIG_UNBLOCK, &alarm_only, NULL);
    (void)signal(SIGALRM, SIG_DFL);
    int64_t microseconds = (int64_t)(1e6 * (seconds + GRACE_SECONDS));
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {microseconds / 1000000, microseconds % 1000000}},
              NULL);
    shared->job.deadline = job_clock() + (int64_t)(1e9 * seconds);
    job_try(&shared->job, body, shared->state);
    _exit(0);
}

static void explain_signal(Job *job, int number) {
    // The system kills the process that takes the last of the memory.
    job->failure = number == SIGALRM   ? FAILURE_DEADLINE
                   : number == SIGKILL ? FAILURE_MEMORY
                                       : FAILURE_INTERNAL;
    (void)snprintf(job->message, sizeof job->message, "%s",
                   number == SIGALRM ? "the time ran out; raise --time" : strsignal(number));
}

bool apart_run(Job *job, void (*body)(Job *, void *), void *state, size_t bytes, double seconds) {
    size_t size = sizeof(Shared) + bytes;
    Shared *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        job_fail(job, FAILURE_MEMORY, "out of memory for a measurement");
    memcpy(shared->state, state, bytes);
    (void)signal(SIGCHLD, SIG_DFL); // if it were ignored, there would be no status to wait for
    pid_t child = fork();
    if (child == 0)
        run_child(shared, body, fmin(seconds, 1e6));
    int status = 0;
    int error = child < 0 ? errno : 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    memcpy(state, shared->state, bytes);
    job->failure = shared->job.failure;
    memcpy(job->message, shared->job.message, sizeof job->message);
    munmap(shared, size);
    if (error)
        job_fail(job, FAILURE_SYSTEM, "cannot start a process to measure in: %s", strerror(error));
    if (WIFSIGNALED(status))
        explain_signal(job, WTERMSIG(status));
    else if (WEXITSTATUS(status) != 0)
        job_fail(job, FAILURE_INTERNAL, "a measurement ended with status %d", WEXITSTATUS(status));
    return job->failure == FAILURE_NONE;
}
