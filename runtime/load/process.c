#include "runtime/load/process.h"

#include "gen/base/text.h"
#include "runtime/load/code.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static char *const *environment_with_folder(Job *job, const char *folder) {
    LIST(const char *) entries = {0};
    PUSH(job, entries, text_format(job, "TMPDIR=%s", folder));
    for (char **entry = environ; entry && *entry; entry++) {
        if (strncmp(*entry, "TMPDIR=", strlen("TMPDIR=")) != 0)
            PUSH(job, entries, *entry);
    }
    PUSH(job, entries, NULL);
    return (char *const *)entries.items;
}

// Output goes to a file: a pipe would stay open in any child that another thread forks meanwhile.
static int redirect(posix_spawn_file_actions_t *actions, const char *log) {
    int failure = posix_spawn_file_actions_addopen(actions, STDIN_FILENO, log, O_RDONLY | O_CREAT, 0600);
    if (!failure)
        failure = posix_spawn_file_actions_addopen(actions, STDOUT_FILENO, log, O_WRONLY, 0);
    return failure ? failure : posix_spawn_file_actions_adddup2(actions, STDOUT_FILENO, STDERR_FILENO);
}

// Returns 0 or an errno value. With a group of its own, the program can be ended with all its children.
static int start(pid_t *child, const char *const *words, char *const *environment, const char *log,
                 bool own_group) {
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                              (own_group ? POSIX_SPAWN_SETPGROUP : 0));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int failure = redirect(&actions, log);
    if (!failure)
        failure = posix_spawnp(child, words[0], &actions, &attributes, (char *const *)words, environment);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

// A host that ignores SIGCHLD, or reaps every child, takes the status away; it then counts as success.
static int wait_for(pid_t child, int64_t deadline) {
    for (;;) {
        int status = 0;
        pid_t found = waitpid(child, &status, deadline ? WNOHANG : 0);
        if (found == child || (found < 0 && errno != EINTR))
            return status;
        if (deadline && job_clock() > deadline) {
            kill(-child, SIGKILL);
            deadline = 0;
        } else if (deadline) {
            nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        }
    }
}

// The start of the log, on one line.
static const char *first_words(Job *job, const char *log) {
    enum { BYTES = 280 };
    char *words = NEW(job, char, BYTES);
    int file = open(log, O_RDONLY | O_CLOEXEC);
    ssize_t length = file < 0 ? 0 : read(file, words, BYTES - 1);
    if (file >= 0)
        close(file);
    for (ssize_t i = 0; i < length; i++) {
        if (words[i] < ' ' || words[i] > '~')
            words[i] = ' ';
    }
    while (length > 0 && words[length - 1] == ' ')
        words[--length] = '\0';
    return length > 0 ? text_format(job, ": %s", words) : "";
}

void process_run(Job *job, const char *role, const char *const *words, const char *folder) {
    const char *log = text_format(job, "%s/output", folder);
    pid_t child;
    int failure = start(&child, words, environment_with_folder(job, folder), log, job->deadline != 0);
    if (failure)
        job_fail(job, failure == ENOMEM ? FAILURE_MEMORY : FAILURE_SYSTEM, "cannot run %s '%.200s': %s", role,
                 words[0], code_strerror(job, failure));
    int status = wait_for(child, job->deadline);
    job_check_deadline(job);
    if (WIFSIGNALED(status))
        job_fail(job, FAILURE_SYSTEM, "%s '%.200s' was killed by signal %d", role, words[0],
                 WTERMSIG(status));
    if (WEXITSTATUS(status) != 0)
        job_fail(job, FAILURE_SYSTEM, "%s '%.100s' failed with status %d%s", role, words[0],
                 WEXITSTATUS(status), first_words(job, log));
}
