#include "gen/emit/emit.h"

#include "gen/c/syntax.h"
#include "gen/compile.h"
#include "gen/emit/kernel.h"
#include "gen/emit/name.h"

static const Isa BEST_FIRST[] = {ISA_AVX512, ISA_AVX2, ISA_SSE2, ISA_NEON, ISA_SCALAR};

EmittedFiles emit_kernel(Job *job, const Spec *spec, const char *name, EmitOptions options) {
    name_check(job, name);
    if (spec->threads > 1)
        job_fail(job, FAILURE_SPEC,
                 "threads= is for the JIT only: an emitted kernel runs on its caller's thread");
    EmittedKernel kernel = {job, spec, options, name, name_in_capitals(job, name), 0, {{0}}};
    Compiler *compiler = compiler_new(job, spec, options.templates);
    for (int i = 0; i < COUNT_OF(BEST_FIRST); i++) {
        Isa isa = BEST_FIRST[i];
        if ((!options.dispatches && isa != options.isa && isa != ISA_SCALAR) ||
            compiler_isa(compiler, isa) != isa)
            continue;
        const Plan *plan = compiler_plan(compiler, isa);
        kernel.variants[kernel.variant_count++] =
            (Variant){compiler_lower(compiler, plan, isa), plan_text(job, plan)};
    }
    const char *source = emit_source(&kernel);
    return (EmittedFiles){emit_header(&kernel), source};
}

const char *emit_common_header(Job *job, const char *const *names, int count) {
    Text text = {.job = job};
    text_add(&text, c_skeleton_text(job, "common_header.in"));
    for (int i = 0; i < count; i++)
        text_printf(&text, "#include \"%s.h\"\n", names[i]);
    return text.bytes;
}
