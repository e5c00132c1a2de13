#include "gen/emit/dispatch.h"

#include "gen/c/printer.h"
#include "gen/emit/name.h"

#include <string.h>

// gcc for Windows does not align its stack for wide vectors.
#define X86 "defined(__x86_64__) && defined(__SSE2__) && (defined(__clang__) || !defined(_WIN32))"

// The compilers that can build each instruction set, among those with GNU vectors.
static const char *const FAMILIES[ISA_COUNT] = {[ISA_SSE2] = X86,
                                                [ISA_AVX2] = X86,
                                                [ISA_AVX512] = X86,
                                                [ISA_NEON] = "defined(__aarch64__) && defined(__ARM_NEON)"};

static Isa isa_of(const EmittedKernel *kernel, int variant) {
    return kernel->variants[variant].program->isa;
}

static const char *macro_of(const EmittedKernel *kernel, int variant) {
    return text_format(kernel->job, "%s_WITH_%s", kernel->macro_prefix,
                       name_in_capitals(kernel->job, isa_traits(isa_of(kernel, variant))->name));
}

// Asking takes writable data, so a freestanding kernel goes by the compiler's flags instead.
static bool asks_processor(const EmittedKernel *kernel, int variant) {
    return kernel->options.dispatches && !kernel->options.is_freestanding &&
           *c_features(isa_of(kernel, variant));
}

static const char *condition(const EmittedKernel *kernel, int variant) {
    Isa isa = isa_of(kernel, variant);
    if (isa == ISA_SCALAR)
        return "";
    Text text = {.job = kernel->job};
    text_printf(&text, "defined(__GNUC__) && %s", FAMILIES[isa]);
    if (kernel->options.dispatches && kernel->options.is_freestanding)
        for (const char *const *feature = c_features(isa); *feature; feature++)
            text_printf(&text, " \\\n    && defined(__%s__)", name_in_capitals(kernel->job, *feature));
    return text.bytes;
}

void dispatch_print_conditions(const EmittedKernel *kernel, Text *text) {
    int scalar = kernel->variant_count - 1;
    if (scalar == 0)
        return;
    text_add(text, "\n// The variants that this compiler builds.\n");
    for (int i = 0; i < scalar; i++) {
        const char *own = condition(kernel, i);
        if (i == 0 || strcmp(own, condition(kernel, i - 1)) != 0)
            text_printf(text, "#%s %s\n", i ? "elif" : "if", own);
        text_printf(text, "#define %s\n", macro_of(kernel, i));
        if (asks_processor(kernel, i) && strcmp(own, condition(kernel, i + 1)) != 0)
            text_printf(text, "#define %s\n", macro_of(kernel, scalar));
    }
    text_printf(text, "#else\n#define %s\n#endif\n\n#ifdef __GNUC__\n", macro_of(kernel, scalar));
    c_print_vector_support(text, kernel->macro_prefix);
    text_add(text, "\n#endif\n");
}

void dispatch_guard(const EmittedKernel *kernel, int variant, Text *text, const char *lines) {
    if (kernel->variant_count == 1)
        text_add(text, lines);
    else
        text_printf(text, "#ifdef %s\n%s#endif\n", macro_of(kernel, variant), lines);
}

static const char *if_supported(Job *job, Isa isa, const char *statement, bool is_lasting) {
    Text text = {.job = job};
    text_printf(&text, "%s    if (", is_lasting ? "    __builtin_cpu_init();\n" : "");
    const char *const *features = c_features(isa);
    for (int i = 0; features[i]; i++)
        text_printf(&text, "%s__builtin_cpu_supports(\"%s\")",
                    i == 0  ? ""
                    : i % 2 ? " && "
                            : " &&\n        ",
                    features[i]);
    text_printf(&text, ") {\n        %s\n        return;\n    }\n", statement);
    return text.bytes;
}

void dispatch_print_choice(const EmittedKernel *kernel, const char *const *statements, bool is_lasting,
                           Text *text) {
    for (int i = 0; i < kernel->variant_count; i++)
        dispatch_guard(kernel, i, text,
                       asks_processor(kernel, i)
                           ? if_supported(kernel->job, isa_of(kernel, i), statements[i], is_lasting)
                           : text_format(kernel->job, "    %s\n", statements[i]));
}
