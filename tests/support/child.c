#include "tests/support/child.h"

#include "tests/support/testing.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STATUS_SKIPPED = 77, PATIENCE_SECONDS = 60 };

void child_run(void (*body)(const void *), const void *argument) {
    (void)fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        // cmocka's handlers would go on with the other tests in this process.
        static const int CAUGHT[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGSYS};
        for (size_t i = 0; i < sizeof CAUGHT / sizeof *CAUGHT; i++)
            (void)signal(CAUGHT[i], SIG_DFL);
        alarm(PATIENCE_SECONDS);
        body(argument);
        _exit(0);
    }
    int status;
    assert_true(child > 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    if (WIFSIGNALED(status))
        fail_msg("the child was killed: %s", strsignal(WTERMSIG(status)));
    if (WEXITSTATUS(status) == STATUS_SKIPPED)
        skip();
    assert_int_equal(WEXITSTATUS(status), 0);
}

void child_check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        (void)fprintf(stderr, "%s:%d: in the child, this is false: %s\n", file, line, condition);
        _exit(1);
    }
}

void child_skip(void) {
    _exit(STATUS_SKIPPED);
}
