// The other route: the system's C compiler, run without a shell in a private folder.
#include "runtime/load/code.h"

#include "gen/base/text.h"
#include "gen/c/print.h"
#include "runtime/host/locks.h"
#include "runtime/host/memory.h"
#include "runtime/load/process.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const Program *program;
    const char *source;
    const char *folder;
    Code *code;
} Build;

static const char *variable_or(const char *name, const char *otherwise) {
    const char *value = secure_getenv(name);
    return value && value[strspn(value, " \t")] ? value : otherwise;
}

// ---- The folder ----

static const char *make_folder(Job *job) {
    const char *parent = variable_or("TMPDIR", "/tmp");
    const char *pattern = text_format(job, "%s%s/fftsmith-XXXXXX", parent[0] == '/' ? "" : "./", parent);
    char *folder = COPY(job, char, pattern, strlen(pattern) + 1);
    if (!mkdtemp(folder))
        job_fail(job, FAILURE_SYSTEM, "cannot make a temporary folder for the C compiler in %.200s: %s",
                 parent, code_strerror(job, errno));
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *position) {
    (void)status, (void)type, (void)position;
    (void)remove(path);
    return 0;
}

static void remove_folder(const char *folder) {
    (void)nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static void write_file(Job *job, const char *path, const char *text) {
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    int failure = file < 0 ? errno : 0;
    for (size_t left = strlen(text); left && !failure;) {
        ssize_t written = write(file, text, left);
        if (written >= 0) {
            text += written;
            left -= (size_t)written;
        } else if (errno != EINTR) {
            failure = errno;
        }
    }
    if (file >= 0)
        close(file);
    if (failure)
        job_fail(job, FAILURE_SYSTEM, "cannot write %.200s: %s", path, code_strerror(job, failure));
}

// ---- The compiler ----

// $CC may be several words, as in "ccache gcc".
static const char *const *command_line(Job *job, const char *source, const char *library) {
    LIST(const char *) words = {0};
    const char *compiler = variable_or("CC", "cc");
    char *rest = COPY(job, char, compiler, strlen(compiler) + 1);
    for (const char *word; (word = strsep(&rest, " \t"));) {
        if (word[0])
            PUSH(job, words, word);
    }
    const char *arguments[] = {"-O2", "-fPIC", "-shared", "-o", library, source, NULL};
    for (int i = 0; i < COUNT_OF(arguments); i++)
        PUSH(job, words, arguments[i]);
    return words.items;
}

static void open_library(Job *job, Code *code, const char *path) {
    struct stat status;
    code->bytes = stat(path, &status) == 0 ? memory_whole_pages((size_t)status.st_size) : 0;
    lock_defer_forks();
    code->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    lock_allow_forks();
    if (!code->library)
        job_fail(job, FAILURE_SYSTEM,
                 "cannot load the C compiler's output: %.300s (TMPDIR must allow executable files)",
                 dlerror());
}

static void build_in_folder(Job *job, void *argument) {
    // dlopen knows a library by its path, and a removed folder's name may be drawn again.
    static atomic_ulong serial;
    const Build *build = argument;
    const char *source = text_format(job, "%s/kernel.c", build->folder);
    const char *library = text_format(job, "%s/kernel%lu.so", build->folder, serial++);
    write_file(job, source, build->source);
    process_run(job, "the C compiler", command_line(job, source, library), build->folder);
    open_library(job, build->code, library);
    code_find_routines(job, build->code, build->program, dlsym, build->code->library);
}

void code_load_cc(Job *job, Code *code, const Program *program) {
    Build build = {.program = program, .source = c_print_loadable(job, program), .code = code};
    build.folder = make_folder(job);
    bool succeeded = job_try(job, build_in_folder, &build);
    remove_folder(build.folder);
    if (!succeeded)
        job_fail(job, job->failure, "%s", job->message);
}
