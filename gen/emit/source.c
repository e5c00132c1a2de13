// Assembles the .c file, and keeps it within its limits.
#include "gen/c/words.h"
#include "gen/emit/dispatch.h"
#include "gen/emit/variant.h"
#include "gen/math/integer.h"

#include <inttypes.h>

#define MIB (INT64_C(1) << 20)
#define TABLE_LIMIT (1024 * MIB)
#define FREESTANDING_TABLE_LIMIT (16 * MIB)
// Linkers reach 2 GiB of static data by default.
#define STATIC_LIMIT (1920 * MIB)

// gcc -O2 takes about a second for each 3500 statements.
enum { MOST_BYTES = 496 * 1000, MOST_COMPILED_STATEMENTS = 15000 };

// Tried in turn until the file is small enough.
static const Style STYLES[] = {{4096, false}, {2048, false}, {512, false}, {64, false}, {64, true}};

typedef struct {
    PrintedVariant printed[ISA_COUNT];
    Helpers helpers;
    int64_t built_bytes, scratch_bytes; // the most that any variant needs
    Text text;
} Source;

static void print_storage(const EmittedKernel *kernel, Source *source) {
    const Program *program = kernel->variants[0].program;
    Text *text = &source->text;
    text_add(text, "\n// The tables that are built on first use. Only one variant runs in a process.\n"
                   "static union {\n    char none;\n");
    for (int i = 0; i < kernel->variant_count; i++)
        if (source->printed[i].members)
            dispatch_guard(kernel, i, text,
                           text_format(kernel->job, "    struct {\n%s    } %s;\n", source->printed[i].members,
                                       isa_traits(kernel->variants[i].program->isa)->name));
    text_printf(text, "} %s_tables;\n", kernel->name);
    if (source->scratch_bytes)
        text_printf(text, "static %s %s_table_work[%" PRId64 "];\n", c_scalar_type(program), kernel->name,
                    int_ceil_divide(source->scratch_bytes, program->scalar_bytes));
}

static const char *variant_call(const EmittedKernel *kernel, int variant, const char *rest) {
    return text_format(kernel->job, "%s_%s_%s;", kernel->name,
                       isa_traits(kernel->variants[variant].program->isa)->name, rest);
}

static void print_building(const EmittedKernel *kernel, Source *source) {
    Text *text = &source->text;
    const char *calls[ISA_COUNT];
    for (int i = 0; i < kernel->variant_count; i++)
        calls[i] =
            source->printed[i].members ? variant_call(kernel, i, "build()") : "// Its tables are constant.";
    text_printf(text, "\nstatic void %s_build_tables(void) {\n", kernel->name);
    if (kernel->variant_count > 1) {
        text_printf(text, "    // The variants that use these may not be compiled.\n    (void)%s_tables;\n",
                    kernel->name);
        if (source->scratch_bytes)
            text_printf(text, "    (void)%s_table_work;\n", kernel->name);
        text_add(text, formula_mention_helpers(kernel, &source->helpers));
    }
    dispatch_print_choice(kernel, calls, true, text);
    text_add(text, "}\n");
    emit_skeleton(kernel, text, "prepare_once.in");
}

// A public function, which hands its arguments to the best variant.
static void print_entry(const EmittedKernel *kernel, Source *source, const char *head, const char *call,
                        bool is_lasting) {
    Text *text = &source->text;
    const char *calls[ISA_COUNT];
    for (int i = 0; i < kernel->variant_count; i++)
        calls[i] = variant_call(kernel, i, call);
    text_printf(text, "\nvoid %s%s {\n", kernel->name, head);
    if (source->built_bytes)
        text_printf(text, "    %s_build_once();\n", kernel->name);
    dispatch_print_choice(kernel, calls, is_lasting, text);
    text_add(text, "}\n");
}

static void print_entries(const EmittedKernel *kernel, Source *source) {
    Job *job = kernel->job;
    const Program *program = kernel->variants[0].program;
    const char *type = c_scalar_type(program);
    if (source->built_bytes)
        print_building(kernel, source);
    else
        emit_skeleton(kernel, &source->text, "prepare_nothing.in");
    if (!program->preparation) {
        const char *head = text_format(job, "(const %s *in, %s *out, void *work)", type, type);
        print_entry(kernel, source, head, "run(in, out, work)", false);
        return;
    }
    // Only the variant that prepared a filter can apply it.
    const char *head = text_format(job, "_prepare_filter(const %s *h, %s *prepared, void *work)", type, type);
    print_entry(kernel, source, head, "filter(h, prepared, work)", true);
    head = text_format(job, "_apply(const %s *x, const %s *prepared, %s *out, void *work)", type, type, type);
    print_entry(kernel, source, head, "run(x, prepared, out, work)", false);
    emit_skeleton(kernel, &source->text, "convolve.in");
}

static void check_table_size(const EmittedKernel *kernel, const Program *program) {
    bool is_freestanding = kernel->options.is_freestanding;
    int64_t bytes = (int64_t)program->table_bytes;
    if (bytes > (is_freestanding ? FREESTANDING_TABLE_LIMIT : TABLE_LIMIT))
        job_fail(kernel->job, FAILURE_LIMIT, "the kernel needs %" PRId64 " MiB of tables; the limit %s",
                 int_ceil_divide(bytes, MIB),
                 is_freestanding ? "under --freestanding, which prints them all, is 16 MiB"
                                 : "for an emitted kernel is 1 GiB");
}

static Source print_source(const EmittedKernel *kernel, Style style) {
    for (int i = 0; i < kernel->variant_count; i++)
        check_table_size(kernel, kernel->variants[i].program);
    Source source = {.text = {.job = kernel->job}};
    for (int i = 0; i < kernel->variant_count; i++) {
        source.printed[i] = variant_print(kernel, kernel->variants[i].program, style, &source.helpers);
        source.built_bytes = int_max(source.built_bytes, source.printed[i].built_bytes);
        source.scratch_bytes = int_max(source.scratch_bytes, source.printed[i].scratch_bytes);
    }
    if (source.built_bytes + source.scratch_bytes > STATIC_LIMIT)
        job_fail(kernel->job, FAILURE_LIMIT,
                 "the kernel's tables and the space to build them take %" PRId64
                 " MiB; the limit that still links is %" PRId64 " MiB",
                 (source.built_bytes + source.scratch_bytes) / MIB, STATIC_LIMIT / MIB);
    Text *text = &source.text;
    emit_banner(kernel, text);
    text_printf(text, "\n#include \"%s.h\"\n\n%s#include <stddef.h>\n#include <stdint.h>\n", kernel->name,
                source.built_bytes ? "#include <math.h>\n" : "");
    dispatch_print_conditions(kernel, text);
    c_print_word_support(text, kernel->variants[0].program, kernel->macro_prefix);
    formula_print_helpers(kernel, &source.helpers, text);
    if (source.built_bytes)
        print_storage(kernel, &source);
    for (int i = 0; i < kernel->variant_count; i++) {
        text_printf(text, "\n// ---- %s ----\n", isa_traits(kernel->variants[i].program->isa)->name);
        dispatch_guard(kernel, i, text, source.printed[i].code);
    }
    print_entries(kernel, &source);
    return source;
}

bool emit_source_fits(const EmittedKernel *kernel) {
    Source source = print_source(kernel, STYLES[COUNT_OF(STYLES) - 1]);
    int64_t statements = 0; // that a compiler for x86 may see
    for (int i = 0; i < kernel->variant_count; i++)
        if (kernel->variants[i].program->isa != ISA_NEON)
            statements += source.printed[i].statements;
    return source.text.length <= MOST_BYTES && statements <= MOST_COMPILED_STATEMENTS;
}

const char *emit_source(const EmittedKernel *kernel) {
    if (kernel->options.is_freestanding)
        return print_source(kernel, (Style){INT64_MAX, false}).text.bytes;
    Text text = print_source(kernel, STYLES[0]).text;
    for (int i = 1; i < COUNT_OF(STYLES) && text.length > MOST_BYTES; i++)
        text = print_source(kernel, STYLES[i]).text;
    return text.bytes;
}
