// fftsmith emit: writes kernels as C, from a spec or from a manifest.
#include "gen/emit/emit.h"

#include "cli/base/cleanup.h"
#include "cli/base/output.h"
#include "cli/command.h"
#include "cli/emit/depfile.h"
#include "cli/emit/manifest.h"
#include "cli/emit/stored.h"
#include "gen/base/text.h"
#include "gen/emit/name.h"
#include "runtime/load/kernel.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { LARGEST_MANIFEST = 16 << 20, READ_BYTES = 1 << 16 };

// Everything is made before anything is written.
typedef struct {
    const char *folder; // empty, or ends in a slash
    LIST(const char *) paths;
    LIST(const char *) texts;
} Files;

typedef struct {
    const ManifestEntry *entry;
    EmitOptions options;
    const Store *store;
    EmittedFiles emitted;
} Request;

static void add_file(Job *job, Files *files, const char *name, const char *extension, const char *text) {
    PUSH(job, files->paths, text_format(job, "%s%s.%s", files->folder, name, extension));
    PUSH(job, files->texts, text);
}

static void add_kernel(Job *job, Files *files, const char *name, EmittedFiles emitted) {
    add_file(job, files, name, "c", emitted.source);
    add_file(job, files, name, "h", emitted.header);
}

static EmitOptions read_options(Job *job, const Arguments *arguments) {
    enum { DISPATCH = ISA_COUNT, NATIVE, CHOICE_COUNT };
    const char *choices[CHOICE_COUNT] = {[DISPATCH] = "dispatch", [NATIVE] = "native"};
    for (Isa isa = 0; isa < ISA_COUNT; isa++)
        choices[isa] = isa_traits(isa)->name;
    int choice = option_choice(job, arguments, "isa", DISPATCH, choices, CHOICE_COUNT);
    return (EmitOptions){.dispatches = choice == DISPATCH,
                         .isa = choice < ISA_COUNT ? (Isa)choice : kernel_isa(ROUTE_CC, ISA_AVX512),
                         .is_freestanding = option_given(arguments, "freestanding"),
                         .templates = option_text(arguments, "templates", NULL)};
}

// ---- Manifests ----

static Manifest read_manifest(Job *job, const char *path) {
    bool is_standard_input = strcmp(path, "-") == 0;
    char *bytes = NEW(job, char, READ_BYTES);
    FILE *stream = is_standard_input ? stdin : fopen(path, "rb");
    Text text = {.job = job};
    for (size_t got;
         stream && text.length <= LARGEST_MANIFEST && (got = fread(bytes, 1, READ_BYTES, stream));)
        text_append(&text, bytes, got);
    int error = !stream || ferror(stream) ? errno : 0;
    if (stream && !is_standard_input)
        (void)fclose(stream);
    if (error)
        job_fail(job, FAILURE_SPEC, "cannot read the manifest %.300s: %s", path, strerror(error));
    if (text.length > LARGEST_MANIFEST)
        job_fail(job, FAILURE_LIMIT, "the manifest %.300s is past the limit of %d MiB", path,
                 LARGEST_MANIFEST >> 20);
    return manifest_parse(job, is_standard_input ? "<stdin>" : path, text_string(&text), text.length);
}

static const char *common_header_name(Job *job, const Arguments *arguments, const char *path) {
    const char *name = option_text(arguments, "name", NULL);
    if (name) {
        name_check(job, name);
        return name;
    }
    const char *slash = strrchr(path, '/');
    const char *base = strcmp(path, "-") == 0 ? "kernels" : slash ? slash + 1 : path;
    const char *dot = strrchr(base, '.');
    return dot && dot != base ? text_format(job, "%.*s", (int)(dot - base), base) : base;
}

static void emit_entry(Job *job, void *argument) {
    Request *request = argument;
    const Spec *spec = request->entry->spec;
    request->emitted = emit_kernel(job, spec, request->entry->name,
                                   stored_options(job, request->store, spec, request->options));
}

static void release_job(void *job) {
    job_release(job);
}

// Each kernel is planned in a job of its own, so a long manifest needs no more memory than its files.
static void add_entry(Job *job, Files *files, const Manifest *manifest, Request *request) {
    Job *own = NEW(job, Job, 1);
    cleanup_add(job, release_job, own);
    if (!job_try(own, emit_entry, request))
        manifest_fail_like(job, own, manifest, request->entry);
    EmittedFiles copy = {text_format(job, "%s", request->emitted.header),
                         text_format(job, "%s", request->emitted.source)};
    add_kernel(job, files, request->entry->name, copy);
    job_release(own);
}

static void add_manifest(Job *job, Files *files, const Arguments *arguments, EmitOptions options,
                         const Store *store) {
    const char *path = option_text(arguments, "file", NULL);
    Manifest manifest = read_manifest(job, path);
    const char *header = common_header_name(job, arguments, path);
    int count = manifest.entries.count;
    const char **names = NEW(job, const char *, count);
    for (int i = 0; i < count; i++) {
        names[i] = manifest.entries.items[i].name;
        if (strcasecmp(names[i], header) == 0)
            job_fail(
                job, FAILURE_SPEC,
                "%.200s:%d:1: %s.h is also the header for all the kernels; give that another with --name",
                manifest.path, manifest.entries.items[i].line, names[i]);
    }
    add_file(job, files, header, "h", emit_common_header(job, names, count));
    for (int i = 0; i < count; i++)
        add_entry(job, files, &manifest,
                  &(Request){.entry = &manifest.entries.items[i], .options = options, .store = store});
}

// ---- Writing ----

static bool file_holds(const char *path, const char *text) {
    size_t length = strlen(text);
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || (size_t)status.st_size != length)
        return false;
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return false;
    while (*text && getc(stream) == (unsigned char)*text)
        text++;
    (void)fclose(stream);
    return !*text;
}

static void check_files(Job *job, const Files *files) {
    int stale = 0;
    for (int i = 0; i < files->paths.count; i++) {
        if (file_holds(files->paths.items[i], files->texts.items[i]))
            continue;
        (void)fprintf(stderr, "fftsmith: %s is stale or missing\n", files->paths.items[i]);
        stale++;
    }
    if (stale)
        job_fail(job, FAILURE_SYSTEM, "to bring %s up to date, run this again without --check",
                 stale == 1 ? "it" : "them");
}

// A file that an option names may not be written for another purpose.
static void refuse_overwriting(Job *job, const Files *files, const Arguments *arguments, const char *option) {
    const char *path = option_text(arguments, option, "-");
    const char *depfile = strcmp(option, "depfile") == 0 ? NULL : option_text(arguments, "depfile", NULL);
    bool is_written = depfile && output_is_same_file(job, path, depfile);
    for (int i = 0; i < files->paths.count; i++)
        is_written |= output_is_same_file(job, path, files->paths.items[i]);
    if (is_written && strcmp(path, "-") != 0)
        job_fail(job, FAILURE_SPEC, "--%s %.300s would be overwritten by another output", option, path);
}

// A file that would not change keeps its time, so that nothing is rebuilt for it.
static void write_files(Job *job, const Files *files, const Arguments *arguments) {
    const char *depfile = option_text(arguments, "depfile", NULL);
    const char *manifest = option_text(arguments, "file", "-");
    const char *dependencies = depfile ? depfile_text(job, files->paths.items, files->paths.count,
                                                      strcmp(manifest, "-") == 0 ? NULL : manifest,
                                                      option_text(arguments, "templates", NULL),
                                                      option_text(arguments, "store", NULL))
                                       : NULL;
    output_make_folder(job, files->folder);
    refuse_overwriting(job, files, arguments, "file");
    refuse_overwriting(job, files, arguments, "store");
    refuse_overwriting(job, files, arguments, "depfile");
    Text written = {.job = job};
    for (int i = 0; i < files->paths.count; i++) {
        const char *path = files->paths.items[i], *text = files->texts.items[i];
        if (file_holds(path, text))
            continue;
        output_write(job, path, text, strlen(text));
        text_printf(&written, "%s\n", path);
    }
    if (depfile && !file_holds(depfile, dependencies))
        output_write(job, depfile, dependencies, strlen(dependencies));
    output_commit(job);
    (void)fputs(text_string(&written), stdout);
}

static const char *output_folder(Job *job, const Arguments *arguments) {
    const char *folder = option_text(arguments, "output", NULL);
    if (!folder)
        return "";
    if (!*folder || strcmp(folder, "-") == 0)
        job_fail(job, FAILURE_SPEC, "-o needs a folder, since a kernel is two files");
    return folder[strlen(folder) - 1] == '/' ? folder : text_format(job, "%s/", folder);
}

static void run(Job *job, const Arguments *arguments) {
    bool has_manifest = option_given(arguments, "file");
    if (has_manifest == (arguments->operands.count == 1))
        job_fail(job, FAILURE_SPEC, "emit needs either a SPEC or -f MANIFEST; see 'fftsmith emit --help'");
    options_exclude(job, arguments, "check", "depfile");
    EmitOptions options = read_options(job, arguments);
    const char *store_path = option_text(arguments, "store", NULL);
    const Store *store = store_path ? stored_read(job, store_path) : NULL;
    Files files = {.folder = output_folder(job, arguments)};
    if (has_manifest) {
        add_manifest(job, &files, arguments, options, store);
    } else {
        const Spec *spec = spec_parse(job, arguments->operands.items[0]);
        const char *name = option_text(arguments, "name", name_from_spec(job, spec));
        add_kernel(job, &files, name,
                   emit_kernel(job, spec, name, stored_options(job, store, spec, options)));
    }
    if (option_given(arguments, "check"))
        check_files(job, &files);
    else
        write_files(job, &files, arguments);
}

static const Option OPTIONS[] = {
    {"name", 0, "NAME", "of the kernel and its files; with -f, of the header for all"},
    {"output", 'o', "DIR", "write there, not in the current folder"},
    {"isa", 0, "ISA", "dispatch (default), scalar, sse2, avx2, avx512, neon or native"},
    {"freestanding", 0, NULL, "need no libm, no atomics and no writable static data"},
    {"file", 'f', "MANIFEST", "emit each 'name = spec' line of a file"},
    {"store", 0, "FILE", "take the plans that tune has kept there"},
    {"check", 0, NULL, "write nothing, and fail if the files on disk are stale"},
    {"depfile", 0, "FILE", "write what the files depend on, for Make or Ninja"},
    {0},
};

const Command EMIT_COMMAND = {
    .name = "emit",
    .summary = "write a kernel as a .c and a .h file",
    .operands = "[SPEC]",
    .least_operands = 0,
    .most_operands = 1,
    .options = OPTIONS,
    .details =
        "The files need only a C11 compiler and libm, and are free of any condition. By default they hold\n"
        "code for several instruction sets, and choose the best at run time. The command lists the files\n"
        "that it wrote; one that would not change is left alone.\n",
    .examples = "  fftsmith emit 'dft(1024, f32)' --name fft1024 -o src\n"
                "  fftsmith emit 'dft(64)' --isa scalar --freestanding\n"
                "  fftsmith emit -f kernels.spec -o build/kernels --depfile build/kernels.d\n",
    .run = run,
};
