// Prints the banner and the header.
#include "gen/c/printer.h"
#include "gen/emit/kernel.h"
#include "gen/math/integer.h"
#include "gen/program/count.h"

#include <inttypes.h>

static const char *number(Job *job, int64_t value) {
    return text_format(job, "%" PRId64, value);
}

// A folder of rules or a store is left unnamed, since its path differs between machines.
static const char *command_line(const EmittedKernel *kernel) {
    Text text = {.job = kernel->job};
    text_add(&text, "fftsmith emit '");
    for (const char *at = kernel->spec->canonical; *at; at++)
        text_printf(&text, "%c%s", *at, *at == '\'' ? "\"'\"'" : "");
    text_printf(&text, "' --name %s", kernel->name);
    if (!kernel->options.dispatches)
        text_printf(&text, " --isa %s", isa_traits(kernel->options.isa)->name);
    if (kernel->options.is_freestanding)
        text_add(&text, " --freestanding");
    if (kernel->options.templates)
        text_add(&text, " --templates DIR");
    if (kernel->options.has_store)
        text_add(&text, " --store FILE");
    return c_comment_safe(kernel->job, text.bytes);
}

void emit_banner(const EmittedKernel *kernel, Text *text) {
    Job *job = kernel->job;
    Text plans = {.job = job};
    for (int i = 0; i < kernel->variant_count; i++) {
        Variant variant = kernel->variants[i];
        text_printf(&plans, "//     %-7s %s\n", isa_traits(variant.program->isa)->name,
                    c_comment_safe(job, variant.plan));
    }
    OpCount count = program_count(job, kernel->variants[kernel->variant_count - 1].program);
    const char *shifts =
        count.shifts ? text_format(job, ", and %" PRId64 " more by a power of two", count.shifts) : "";
    c_fill_skeleton(text, "banner.in",
                    (Blank[]){{"k", kernel->name},
                              {"spec", c_comment_safe(job, kernel->spec->canonical)},
                              {"command", command_line(kernel)},
                              {"plans", plans.bytes},
                              {"adds", number(job, count.adds)},
                              {"mults", number(job, count.mults)},
                              {"shifts", shifts},
                              {0}});
}

// One set of buffers serves whichever variant runs.
static int64_t most_prepared(const EmittedKernel *kernel) {
    int64_t most = 0;
    for (int i = 0; i < kernel->variant_count; i++)
        most = int_max(most, (int64_t)program_prepared_bytes(kernel->variants[i].program));
    return most;
}

static int64_t most_other_work(const EmittedKernel *kernel) {
    int64_t most = 0;
    for (int i = 0; i < kernel->variant_count; i++) {
        const Program *program = kernel->variants[i].program;
        most = int_max(most, (int64_t)(program_work_bytes(program) - program_prepared_bytes(program)));
    }
    return most;
}

const char *emit_header(const EmittedKernel *kernel) {
    Job *job = kernel->job;
    const Program *program = kernel->variants[0].program;
    const char *maps = emit_maps(kernel);
    Text text = {.job = job};
    emit_banner(kernel, &text);
    c_fill_skeleton(&text, program->preparation ? "convolution_header.in" : "header.in",
                    (Blank[]){{"k", kernel->name},
                              {"K", kernel->macro_prefix},
                              {"T", c_scalar_type(program)},
                              {"includes", *maps || program->ring ? "\n#include <stdint.h>\n" : ""},
                              {"in_count", number(job, program->in_count)},
                              {"out_count", number(job, program->out_count)},
                              {"filter_count", number(job, program->filter_count)},
                              {"prepared_count", number(job, most_prepared(kernel) / program->scalar_bytes)},
                              {"work_bytes", number(job, most_prepared(kernel) + most_other_work(kernel))},
                              {"maps", maps},
                              {0}});
    return text.bytes;
}
