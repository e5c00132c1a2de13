#include "cli/base/output.h"

#include "gen/base/text.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Output {
    struct Output *next;
    const char *path;
    const char *temporary; // NULL where the path is written directly
    FILE *stream;          // NULL once closed
} Output;

// Global, so that a signal handler can remove the temporary files.
static Output *volatile pending;

static _Noreturn void fail_to_write(Job *job, const char *path) {
    job_fail(job, FAILURE_SYSTEM, "cannot write %.300s: %s", path, errno ? strerror(errno) : "write error");
}

static void remove_temporaries(void) {
    for (const Output *output = pending; output; output = output->next)
        if (output->temporary)
            unlink(output->temporary);
}

static void on_signal(int number) {
    remove_temporaries();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void watch_signals(void) {
    static const int FATAL[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
    for (int i = 0; i < COUNT_OF(FATAL); i++)
        if (signal(FATAL[i], on_signal) == SIG_IGN)
            (void)signal(FATAL[i], SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN); // so that the write fails instead
}

static mode_t new_file_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

// Beside the file itself, not beside a symbolic link to it, which the renaming would replace.
static void open_temporary(Job *job, Output *output, mode_t mode) {
    char *resolved = NEW(job, char, PATH_MAX);
    const char *path = realpath(output->path, resolved) ? resolved : output->path;
    const char *slash = strrchr(path, '/');
    const char *pattern = text_format(job, "%.*s.fftsmith-XXXXXX", slash ? (int)(slash + 1 - path) : 0, path);
    char *name = COPY(job, char, pattern, strlen(pattern) + 1);
    int descriptor = mkstemp(name);
    if (descriptor < 0)
        return;
    output->path = path;
    output->temporary = name;
    (void)fchmod(descriptor, mode); // some file systems have no modes
    output->stream = fdopen(descriptor, "wb");
    if (!output->stream)
        close(descriptor);
}

FILE *output_open(Job *job, const char *path) {
    if (strcmp(path, "-") == 0)
        return stdout;
    watch_signals();
    Output *output = NEW(job, Output, 1);
    *output = (Output){.next = pending, .path = path};
    pending = output;

    struct stat status;
    if (stat(path, &status) != 0)
        open_temporary(job, output, new_file_mode());
    else if (S_ISREG(status.st_mode))
        open_temporary(job, output, status.st_mode & 0777);
    else
        output->stream = fopen(path, "wb");
    if (!output->stream)
        fail_to_write(job, path);
    return output->stream;
}

static void close_output(Job *job, Output *output) {
    FILE *stream = output->stream;
    if (!stream)
        return;
    output->stream = NULL;
    bool failed = ferror(stream);
    if (fclose(stream) != 0 || failed)
        fail_to_write(job, output->path);
}

void output_write(Job *job, const char *path, const void *bytes, size_t length) {
    FILE *stream = output_open(job, path);
    if (fwrite(bytes, 1, length, stream) != length)
        fail_to_write(job, path);
    if (stream != stdout)
        close_output(job, pending);
}

static const char *last_name(const char *path) {
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static bool is_same_entry(const char *a, const char *b, mode_t type) {
    struct stat one, other;
    return stat(a, &one) == 0 && stat(b, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino && (one.st_mode & S_IFMT) == type;
}

bool output_is_same_file(Job *job, const char *a, const char *b) {
    if (access(a, F_OK) == 0)
        return is_same_entry(a, b, S_IFREG);
    return strcmp(last_name(a), last_name(b)) == 0 &&
           is_same_entry(text_format(job, "%.*s.", (int)(last_name(a) - a), a),
                         text_format(job, "%.*s.", (int)(last_name(b) - b), b), S_IFDIR);
}

void output_make_folder(Job *job, const char *path) {
    size_t length = strlen(path);
    for (size_t end = 1; end <= length; end++) {
        if (end < length && path[end] != '/')
            continue;
        const char *folder = text_format(job, "%.*s", (int)end, path);
        struct stat status;
        if (stat(folder, &status) == 0 && S_ISDIR(status.st_mode))
            continue;
        // Another process of a parallel build may make it first.
        int error = mkdir(folder, 0777) == 0 ? 0 : errno;
        if (stat(folder, &status) != 0 || !S_ISDIR(status.st_mode))
            job_fail(job, FAILURE_SYSTEM, "cannot make the folder %.300s: %s", folder, strerror(error));
    }
}

void output_commit(Job *job) {
    if (fflush(stdout) != 0 || ferror(stdout))
        fail_to_write(job, "to standard output");
    for (Output *output = pending; output; output = output->next)
        close_output(job, output);
    for (; pending; pending = pending->next)
        if (pending->temporary && rename(pending->temporary, pending->path) != 0)
            fail_to_write(job, pending->path);
}

void output_abandon(void) {
    for (Output *output = pending; output; output = output->next)
        if (output->stream)
            (void)fclose(output->stream);
    remove_temporaries();
    pending = NULL;
}
