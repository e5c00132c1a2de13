#include "gen/compile.h"

#include "gen/block/unroll.h"
#include "gen/lower/lower.h"
#include "gen/math/integer.h"
#include "gen/plan/expand.h"
#include "gen/plan/planner.h"
#include "gen/plan/weights.h"

struct Compiler {
    ExprPool pool;
    Planner planner;
    const Formula *kernel;
    const Problem *problem;
};

Compiler *compiler_new(Job *job, const Spec *spec, const char *templates) {
    Compiler *compiler = NEW(job, Compiler, 1);
    compiler->pool.job = job;
    compiler->pool.ring = spec_ring(job, spec);
    Script *script = script_new(job, &compiler->pool, templates);
    compiler->planner = (Planner){
        .job = job, .pool = &compiler->pool, .script = script, .spec = spec, .weights = FITTED_WEIGHTS};
    compiler->kernel = script_kernel(script, spec);
    compiler->problem = formula_problems(job, compiler->kernel).items[0]->problem;
    return compiler;
}

void compiler_set_weights(Compiler *compiler, const double *weights) {
    compiler->planner.weights = weights;
}

Isa compiler_isa(const Compiler *compiler, Isa isa) {
    bool has_long_words = compiler->planner.spec->modulus > UINT32_MAX;
    return has_long_words && (isa == ISA_SSE2 || isa == ISA_NEON) ? ISA_SCALAR : isa;
}

size_t compiler_least_work_bytes(const Compiler *compiler) {
    const Problem *problem = compiler->problem;
    int64_t values =
        problem->filter_size ? problem->filter_size : int_min(problem->inputs, problem->outputs) - 1;
    int64_t bytes = values * domain_width(problem->from) * spec_scalar_bytes(compiler->planner.spec);
    return values > MAX_BLOCK_POINTS ? (size_t)bytes : 0;
}

const Plan *compiler_plan(Compiler *compiler, Isa isa) {
    Planner *planner = &compiler->planner;
    const Spec *spec = planner->spec;
    // Operations are counted in scalar code, so one search serves every instruction set.
    planner->isa = spec->goal == GOAL_SPEED ? compiler_isa(compiler, isa) : ISA_SCALAR;
    if (spec->plan)
        return planner_replay(planner, compiler->problem);
    const Rule *via =
        spec->via ? planner_named_rule(planner, compiler->problem, spec->via, spec->via_at) : NULL;
    return planner_search(planner, compiler->kernel, via);
}

void compiler_vary(Compiler *compiler, const Plan *plan, const Variety *variety) {
    plan_vary(&compiler->planner, plan, variety);
}

static Target target_of(const Compiler *compiler, Isa isa) {
    const Spec *spec = compiler->planner.spec;
    return (Target){compiler_isa(compiler, isa), spec_scalar_bytes(spec), spec->goal != GOAL_SPEED};
}

const Program *compiler_lower(Compiler *compiler, const Plan *plan, Isa isa) {
    const Formula *formula = plan_expand(&compiler->pool, compiler->kernel, &plan, false);
    return lower(&compiler->pool, formula, compiler->kernel->from, target_of(compiler, isa));
}

OpCount compiler_count_part(Compiler *compiler, const Plan *part) {
    const Formula *formula = plan_expand(&compiler->pool, part->formula, part->children, part->is_block);
    const Ring *ring = compiler->pool.ring;
    compiler->pool.ring = part->ring;
    const Program *program =
        lower(&compiler->pool, formula, part->solved->from, target_of(compiler, ISA_SCALAR));
    compiler->pool.ring = ring;
    return program_count(compiler->pool.job, program);
}
