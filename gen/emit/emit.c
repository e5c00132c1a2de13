#include "gen/emit/emit.h"

#include "gen/c/syntax.h"
#include "gen/compile.h"
#include "gen/emit/kernel.h"
#include "gen/emit/name.h"

static const Isa BEST_FIRST[] = {ISA_AVX512, ISA_AVX2, ISA_SSE2, ISA_NEON, ISA_SCALAR};

enum { SMALL_BLOCK_POINTS = 16 };

// Made in turn until the file fits, the least loss first: a variant gets small blocks, or is left out.
static const struct {
    Isa isa;
    bool is_left_out;
} SAVINGS[] = {{ISA_SSE2, false},   {ISA_SCALAR, false}, {ISA_SSE2, true},   {ISA_NEON, false},
               {ISA_AVX512, false}, {ISA_AVX2, false},   {ISA_AVX512, true}, {ISA_NEON, true}};

static Variant plan_variant(Job *job, Compiler *compiler, Isa isa) {
    const Plan *plan = compiler_plan(compiler, isa);
    return (Variant){compiler_lower(compiler, plan, isa), plan_text(job, plan)};
}

// Not where the user has chosen the code, and with it the size.
static bool may_save(const Spec *spec, EmitOptions options) {
    return options.dispatches && !options.is_freestanding && !spec->plan && !spec->via && !spec->unroll &&
           spec->goal == GOAL_SPEED;
}

static void save_until_it_fits(EmittedKernel *kernel) {
    Job *job = kernel->job;
    Spec *modest = COPY(job, Spec, kernel->spec, 1);
    modest->unroll = SMALL_BLOCK_POINTS;
    Compiler *compiler = NULL;
    for (int step = 0; step < COUNT_OF(SAVINGS) && !emit_source_fits(kernel); step++) {
        compiler = compiler ? compiler : compiler_new(job, modest, kernel->options.templates);
        Isa isa = SAVINGS[step].isa;
        int kept = 0;
        for (int i = 0; i < kernel->variant_count; i++) {
            if (kernel->variants[i].program->isa != isa || kernel->options.plans[isa])
                kernel->variants[kept++] = kernel->variants[i];
            else if (!SAVINGS[step].is_left_out)
                kernel->variants[kept++] = plan_variant(job, compiler, isa);
        }
        kernel->variant_count = kept;
    }
}

EmittedFiles emit_kernel(Job *job, const Spec *spec, const char *name, EmitOptions options) {
    name_check(job, name);
    if (spec->threads > 1)
        job_fail(job, FAILURE_SPEC,
                 "threads= is for the JIT only: an emitted kernel runs on its caller's thread");
    if (spec->measures && !options.has_store)
        job_fail(
            job, FAILURE_SPEC,
            "effort=measure would give other bytes on each run: use 'fftsmith tune', then emit with --store");
    EmittedKernel kernel = {job, spec, options, name, name_in_capitals(job, name), 0, {{0}}};
    Compiler *compiler = compiler_new(job, spec, options.templates);
    for (int i = 0; i < COUNT_OF(BEST_FIRST); i++) {
        Isa isa = BEST_FIRST[i];
        if ((!options.dispatches && isa != options.isa && isa != ISA_SCALAR) ||
            compiler_isa(compiler, isa) != isa)
            continue;
        const char *stored = options.plans[isa];
        Compiler *own =
            stored ? compiler_new(job, spec_with_plan(job, spec, stored), options.templates) : compiler;
        kernel.variants[kernel.variant_count++] = plan_variant(job, own, isa);
    }
    if (may_save(spec, options))
        save_until_it_fits(&kernel);
    return (EmittedFiles){emit_header(&kernel), emit_source(&kernel)};
}

const char *emit_common_header(Job *job, const char *const *names, int count) {
    Text text = {.job = job};
    text_add(&text, c_skeleton_text(job, "common_header.in"));
    for (int i = 0; i < count; i++)
        text_printf(&text, "#include \"%s.h\"\n", names[i]);
    return text.bytes;
}
