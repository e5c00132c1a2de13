#include "bench/racing/emitted.h"

#include "cli/base/cleanup.h"
#include "cli/base/clock.h"
#include "gen/base/text.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    char *folder;
    const char *source, *header, *object, *library, *log;
} Files;

typedef struct {
    void (*function)(const void *in, void *out, void *work);
    void (*convolve)(const void *x, const void *h, void *out, void *work);
    void *work, *filter;
} Loaded;

static void remove_files(void *argument) {
    const Files *files = argument;
    const char *paths[] = {files->source, files->header, files->object, files->library, files->log};
    for (int i = 0; i < COUNT_OF(paths); i++)
        unlink(paths[i]);
    rmdir(files->folder);
}

static const Files *new_files(Job *job) {
    static const char PATTERN[] = BUILD_DIR "/race-XXXXXX";
    char *folder = COPY(job, char, PATTERN, sizeof PATTERN);
    if (!mkdtemp(folder))
        job_fail(job, FAILURE_SYSTEM, "cannot make %s: %s", PATTERN, strerror(errno));
    Files *files = NEW(job, Files, 1);
    *files = (Files){folder,
                     text_format(job, "%s/k.c", folder),
                     text_format(job, "%s/k.h", folder),
                     text_format(job, "%s/k.o", folder),
                     text_format(job, "%s/k.so", folder),
                     text_format(job, "%s/log", folder)};
    cleanup_add(job, remove_files, files);
    return files;
}

// The program's standard output goes to the log.
static void execute(Job *job, const Files *files, const char *const *words) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, files->log, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    pid_t child;
    int error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        job_fail(job, FAILURE_SYSTEM, "cannot run %s: %s", words[0], strerror(error));
    int status;
    if (waitpid(child, &status, 0) < 0 || status != 0)
        job_fail(job, FAILURE_SYSTEM, "%s %s failed", words[0], words[1]);
}

// What follows the prefix, on the first line that has it.
static const char *line_after(Job *job, const char *path, const char *prefix) {
    FILE *file = fopen(path, "r");
    char line[256];
    bool is_found = false;
    while (file && !is_found && fgets(line, sizeof line, file))
        is_found = strncmp(line, prefix, strlen(prefix)) == 0;
    if (file)
        (void)fclose(file);
    if (!is_found)
        job_fail(job, FAILURE_SYSTEM, "%s has no line that starts with '%s'", path, prefix);
    line[strcspn(line, "\n")] = '\0';
    return text_format(job, "%s", line + strlen(prefix));
}

static void unload(void *library) {
    dlclose(library);
}

static void run_loaded(const void *state, const void *in, void *out) {
    const Loaded *loaded = state;
    loaded->function(in, out, loaded->work);
}

static void run_loaded_convolution(const void *state, const void *in, void *out) {
    const Loaded *loaded = state;
    loaded->convolve(in, loaded->filter, out, loaded->work);
}

static Transform load(Job *job, const Files *files, Side filter) {
    void *library = dlopen(files->library, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        job_fail(job, FAILURE_SYSTEM, "%s", dlerror());
    cleanup_add(job, unload, library);
    Loaded *loaded = NEW(job, Loaded, 1);
    *(void **)&loaded->function = dlsym(library, "k");
    if (!loaded->function)
        job_fail(job, FAILURE_SYSTEM, "%s", dlerror());
    loaded->work =
        cleanup_buffer(job, strtoull(line_after(job, files->header, "#define K_WORK_BYTES"), NULL, 10));
    if (!filter.values)
        return (Transform){run_loaded, loaded};
    *(void **)&loaded->convolve = dlsym(library, "k");
    loaded->filter = cleanup_buffer(job, filter.bytes);
    side_fill_filter(&filter, loaded->filter);
    return (Transform){run_loaded_convolution, loaded};
}

Emitted emitted_load(Job *job, const Arguments *arguments, const Spec *spec) {
    static const char COMMAND[] = BUILD_DIR "/fftsmith";
    const Files *files = new_files(job);
    const char *cc = option_text(arguments, "cc", "cc");
    const char *templates = option_text(arguments, "templates", NULL);
    execute(job, files,
            (const char *[]){COMMAND, "emit", spec->text, "--name", "k", "-o", files->folder,
                             templates ? "--templates" : NULL, templates, NULL});
    struct stat source;
    if (stat(files->source, &source) != 0)
        job_fail(job, FAILURE_SYSTEM, "%s: %s", files->source, strerror(errno));

    double start = clock_seconds();
    execute(job, files, (const char *[]){cc, "-O2", "-fPIC", "-c", files->source, "-o", files->object, NULL});
    double compile_seconds = clock_seconds() - start;
    execute(job, files, (const char *[]){cc, "-shared", files->object, "-lm", "-o", files->library, NULL});
    return (Emitted){load(job, files, side_of_filter(spec)), (size_t)source.st_size, compile_seconds};
}

const char *emitted_compiler_version(Job *job, const Arguments *arguments) {
    const Files *files = new_files(job);
    execute(job, files, (const char *[]){option_text(arguments, "cc", "cc"), "--version", NULL});
    return line_after(job, files->log, "");
}
