// Assembles the .c file: the variants, grouped under the conditions that let a compiler build them.
#include "gen/c/printer.h"
#include "gen/emit/name.h"
#include "gen/emit/variant.h"
#include "gen/math/integer.h"

#include <string.h>

#define MIB ((size_t)1 << 20)
#define TABLE_LIMIT (1024 * MIB)
#define FREESTANDING_TABLE_LIMIT (16 * MIB)
// Linkers reach 2 GiB of static data by default.
#define STATIC_LIMIT (1920 * MIB)

// Each variant prints up to so many entries of tables as data; fewer if the file would be large.
enum { DATA_BUDGET = 4096, LEAST_DATA_BUDGET = 64, COMFORTABLE_BYTES = 400 * 1000 };

// gcc for Windows does not align its stack for wide vectors.
#define X86 "defined(__x86_64__) && defined(__SSE2__) && (defined(__clang__) || !defined(_WIN32))"

static const struct {
    const char *family;      // the compilers that can build it, among those with GNU vectors
    const char *features[5]; // that not every processor of the family has
} REQUIREMENTS[ISA_COUNT] = {
    [ISA_SSE2] = {X86, {NULL}},
    [ISA_AVX2] = {X86, {"avx2", "fma"}},
    [ISA_AVX512] = {X86, {"avx512f", "avx512dq", "avx512vl", "fma"}},
    [ISA_NEON] = {"defined(__aarch64__) && defined(__ARM_NEON)", {NULL}},
};

typedef struct {
    Job *job;
    const EmittedKernel *kernel;
    PrintedVariant printed[ISA_COUNT];
    Helpers helpers;
    bool builds_tables;
    Text text;
} Source;

// The variants first to last, which are compiled together and chosen among at run time.
typedef struct {
    int first, last;
} Group;

static Isa isa_of(const Source *source, int variant) {
    return source->kernel->variants[variant].program->isa;
}

static const char *isa_name(const Source *source, int variant) {
    return isa_traits(isa_of(source, variant))->name;
}

// Asking the processor takes writable data, so a freestanding kernel goes by the compiler's flags instead.
static const char *condition(const Source *source, int variant) {
    const EmittedKernel *kernel = source->kernel;
    Isa isa = isa_of(source, variant);
    if (isa == ISA_SCALAR)
        return "";
    Text text = {.job = source->job};
    text_printf(&text, "defined(__GNUC__) && %s", REQUIREMENTS[isa].family);
    if (kernel->options.dispatches && kernel->options.is_freestanding)
        for (const char *const *feature = REQUIREMENTS[isa].features; *feature; feature++)
            text_printf(&text, " \\\n    && defined(__%s__)", name_in_capitals(source->job, *feature));
    return text.bytes;
}

static void print_storage(Source *source, Group group) {
    const char *name = source->kernel->name;
    const Program *program = source->kernel->variants[0].program;
    Text members = {.job = source->job};
    int64_t scratch_bytes = 0;
    for (int i = group.first; i <= group.last; i++) {
        if (source->printed[i].members)
            text_printf(&members, "    struct {\n%s    } %s;\n", source->printed[i].members,
                        isa_name(source, i));
        scratch_bytes = int_max(scratch_bytes, (int64_t)source->printed[i].scratch_bytes);
    }
    if (members.length)
        text_printf(&source->text,
                    "\n// The tables that are built on first use. Only one variant runs in a process.\n"
                    "static union {\n%s} %s_tables;\n",
                    members.bytes, name);
    if (scratch_bytes)
        text_printf(&source->text, "static %s %s_table_work[%lld];\n", c_scalar_type(program), name,
                    (long long)int_ceil_divide(scratch_bytes, program->scalar_bytes));
}

static const char *processor_test(const Source *source, int variant) {
    Text text = {.job = source->job};
    const char *const *features = REQUIREMENTS[isa_of(source, variant)].features;
    for (int i = 0; features[i]; i++)
        text_printf(&text, "%s__builtin_cpu_supports(\"%s\")",
                    i == 0  ? ""
                    : i % 2 ? " && "
                            : " &&\n        ",
                    features[i]);
    return text.bytes;
}

// Runs the statement of the first variant that the processor has.
static void print_choice(Source *source, Group group, const char *const *statements) {
    Text *text = &source->text;
    if (group.first == group.last) {
        text_printf(text, "    %s\n", statements[group.first]);
        return;
    }
    text_add(text, "    ");
    for (int i = group.first; i < group.last; i++)
        text_printf(text, "if (%s) {\n        %s\n    } else ", processor_test(source, i), statements[i]);
    text_printf(text, "{\n        %s\n    }\n", statements[group.last]);
}

static void print_group(Source *source, Group group) {
    Text *text = &source->text;
    const char *name = source->kernel->name, *scalar = c_scalar_type(source->kernel->variants[0].program);
    const char *runs[ISA_COUNT], *builds[ISA_COUNT];
    print_storage(source, group);
    for (int i = group.first; i <= group.last; i++) {
        text_add(text, source->printed[i].code);
        runs[i] = text_format(source->job, "%s_%s_run(in, out, work);", name, isa_name(source, i));
        builds[i] = source->printed[i].members
                        ? text_format(source->job, "%s_%s_build();", name, isa_name(source, i))
                        : "// Its tables are all constant.";
    }
    if (source->builds_tables) {
        text_printf(text, "\nstatic void %s_build_tables(void) {\n", name);
        if (source->kernel->variant_count > 1)
            text_add(text, formula_mention_helpers(source->kernel, &source->helpers));
        if (group.first < group.last)
            text_add(text, "    __builtin_cpu_init(); // in case this is called from a constructor\n");
        print_choice(source, group, builds);
        text_add(text, "}\n");
    }
    text_printf(text, "\nstatic void %s_execute(const %s *in, %s *out, void *work) {\n", name, scalar,
                scalar);
    print_choice(source, group, runs);
    text_add(text, "}\n");
}

static void print_groups(Source *source) {
    int scalar = source->kernel->variant_count - 1;
    if (scalar > 0) {
        text_add(&source->text, "\n#ifdef __GNUC__\n");
        c_print_vector_support(&source->text, source->kernel->macro_prefix);
        text_add(&source->text, "\n#endif\n");
    }
    for (Group group = {0, 0}; group.first < scalar; group.first = ++group.last) {
        const char *shared = condition(source, group.first);
        while (strcmp(condition(source, group.last + 1), shared) == 0)
            group.last++;
        text_printf(&source->text, "\n#%s %s\n", group.first ? "elif" : "if", shared);
        print_group(source, group);
    }
    text_add(&source->text, scalar > 0 ? "\n#else\n" : "");
    print_group(source, (Group){scalar, scalar});
    text_add(&source->text, scalar > 0 ? "\n#endif\n" : "");
}

static void check_static_size(const Source *source) {
    size_t tables = 0, scratch = 0;
    for (int i = 0; i < source->kernel->variant_count; i++) {
        tables = tables > source->printed[i].built_bytes ? tables : source->printed[i].built_bytes;
        scratch = scratch > source->printed[i].scratch_bytes ? scratch : source->printed[i].scratch_bytes;
    }
    if (tables + scratch > STATIC_LIMIT)
        job_fail(source->job, FAILURE_LIMIT,
                 "the kernel's tables and the space to build them take %zu MiB; the limit that still links "
                 "is %zu MiB",
                 (tables + scratch) / MIB, STATIC_LIMIT / MIB);
}

static Text print_source(const EmittedKernel *kernel, int64_t budget) {
    Source source = {.job = kernel->job, .kernel = kernel, .text = {.job = kernel->job}};
    for (int i = 0; i < kernel->variant_count; i++) {
        source.printed[i] = variant_print(kernel, kernel->variants[i].program, budget, &source.helpers);
        source.builds_tables |= source.printed[i].members != NULL;
    }
    check_static_size(&source);
    emit_banner(kernel, &source.text);
    text_printf(&source.text, "\n#include \"%s.h\"\n\n%s#include <stddef.h>\n#include <stdint.h>\n",
                kernel->name, source.builds_tables ? "#include <math.h>\n" : "");
    formula_print_helpers(kernel, &source.helpers, &source.text);
    print_groups(&source);
    emit_skeleton(kernel, &source.text, source.builds_tables ? "building_entry.in" : "constant_entry.in");
    return source.text;
}

static void check_table_size(const EmittedKernel *kernel, const Program *program) {
    bool is_freestanding = kernel->options.is_freestanding;
    if (program->table_bytes > (is_freestanding ? FREESTANDING_TABLE_LIMIT : TABLE_LIMIT))
        job_fail(kernel->job, FAILURE_LIMIT, "the kernel needs %zu MiB of tables; the limit %s",
                 (program->table_bytes + MIB - 1) / MIB,
                 is_freestanding ? "under --freestanding, which prints them all, is 16 MiB"
                                 : "for an emitted kernel is 1 GiB");
}

const char *emit_source(const EmittedKernel *kernel) {
    for (int i = 0; i < kernel->variant_count; i++)
        check_table_size(kernel, kernel->variants[i].program);
    if (kernel->options.is_freestanding)
        return print_source(kernel, INT64_MAX).bytes;
    for (int64_t budget = DATA_BUDGET;; budget /= 2) {
        Text text = print_source(kernel, budget);
        if (text.length <= COMFORTABLE_BYTES || budget <= LEAST_DATA_BUDGET)
            return text.bytes;
    }
}
