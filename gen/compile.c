#include "gen/compile.h"

#include "gen/base/text.h"
#include "gen/block/unroll.h"
#include "gen/lower/lower.h"
#include "gen/math/integer.h"
#include "gen/plan/expand.h"
#include "gen/plan/planner.h"
#include "gen/vet/vet.h"

#include <math.h>
#include <string.h>

struct Compiler {
    ExprPool pool;
    Planner planner;
    const double *own_weights; // NULL for the fitted ones
    const Formula *kernel;
    const Problem *problem;
    bool has_own_templates;
};

// A job for the compiler, and its result.
typedef struct {
    Compiler *compiler;
    Isa isa;
    const Plan *plan;
    const Variety *variety;
} Task;

static const Plan *perform(void (*body)(Job *, void *), Task task) {
    Planner *planner = &task.compiler->planner;
    if (task.compiler->has_own_templates)
        vet_supervise(planner->job, planner->script, body, &task);
    else
        body(planner->job, &task);
    return task.plan;
}

static void pose(Job *job, void *argument) {
    Compiler *compiler = ((Task *)argument)->compiler;
    compiler->kernel = script_kernel(compiler->planner.script, compiler->planner.spec);
    compiler->problem = formula_problems(job, compiler->kernel).items[0]->problem;
}

Compiler *compiler_new(Job *job, const Spec *spec, const char *templates) {
    Compiler *compiler = NEW(job, Compiler, 1);
    compiler->pool.job = job;
    compiler->pool.ring = spec_ring(job, spec);
    Script *script = script_new(job, &compiler->pool, templates);
    compiler->planner = (Planner){.job = job, .pool = &compiler->pool, .script = script, .spec = spec};
    compiler->has_own_templates = templates != NULL;
    perform(pose, (Task){.compiler = compiler});
    return compiler;
}

void compiler_set_weights(Compiler *compiler, const double *weights) {
    compiler->own_weights = weights;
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

static const Plan *choose_plan(Compiler *compiler, Isa isa) {
    Planner *planner = &compiler->planner;
    const Spec *spec = planner->spec;
    // Operations are counted in scalar code, so one search serves every instruction set.
    planner->isa = spec->goal == GOAL_SPEED ? compiler_isa(compiler, isa) : ISA_SCALAR;
    if (compiler->own_weights)
        memcpy(planner->weights, compiler->own_weights, sizeof planner->weights);
    else
        weights_for(planner->isa, planner->weights);
    if (spec->plan)
        return planner_replay(planner, compiler->problem);
    const Rule *via =
        spec->via ? planner_named_rule(planner, compiler->problem, spec->via, spec->via_at) : NULL;
    return planner_search(planner, compiler->kernel, via);
}

static void vary(Job *job, void *argument) {
    (void)job;
    const Task *task = argument;
    plan_vary(&task->compiler->planner, task->plan, task->variety);
}

void compiler_vary(Compiler *compiler, const Plan *plan, const Variety *variety) {
    perform(vary, (Task){.compiler = compiler, .plan = plan, .variety = variety});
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

// ---- Plans from a user's templates ----

// The interpreter is slow, so a plan with nothing of theirs in it is run only while that is quick.
enum { QUICKLY_CHECKED_POINTS = 1 << 12, MAX_CHECKED_BITS = 22 };

typedef struct {
    const Spec *spec;
    const Program *program;
    double distance;
} Comparison;

static void compare_with_built_in(Job *job, void *argument) {
    Comparison *comparison = argument;
    Spec plain = *comparison->spec;
    plain.goal = GOAL_SPEED;
    plain.via = plain.plan = NULL;
    plain.unroll = 0;
    Compiler *built_in = compiler_new(job, &plain, NULL);
    Isa isa = comparison->program->isa;
    const Program *reference = compiler_lower(built_in, choose_plan(built_in, isa), isa);
    comparison->distance = vet_distance(job, comparison->program, reference);
}

// Both kernels may be at their ceilings, and that of some kinds is twice the plain one.
static double tolerance(const Spec *spec) {
    double roundoff = spec->precision == PRECISION_F32 ? 0x1p-24 : 0x1p-53;
    double plain = 3 * roundoff * sqrt(log2((double)spec->points) + 1);
    return spec->modulus ? 0 : plain * (spec->goal != GOAL_SPEED || spec->via || spec->plan ? 200 : 3);
}

// The plan is the same for every transform of a batch, so a short batch will do.
static const Program *lower_sample(const Task *task, Spec *sample) {
    const Compiler *compiler = task->compiler;
    bool is_quick = sample->points <= QUICKLY_CHECKED_POINTS;
    sample->batch = is_quick && sample->batch > 1 ? 2 : 1;
    sample->inner = is_quick && sample->inner > 1 ? 3 : 1;
    const Formula *kernel = script_kernel(compiler->planner.script, sample);
    if (formula_problems(compiler->pool.job, kernel).items[0]->problem != compiler->problem) {
        *sample = *compiler->planner.spec;
        kernel = compiler->kernel;
    }
    ExprPool *pool = &task->compiler->pool;
    const Formula *formula = plan_expand(pool, kernel, &task->plan, false);
    vet_functions(pool->job, kernel, task->plan);
    return lower(pool, formula, kernel->from, target_of(task->compiler, task->isa));
}

static void vet_plan(Job *job, const Task *task) {
    Compiler *compiler = task->compiler;
    Spec sample = *compiler->planner.spec;
    if (script_own_files(compiler->planner.script).count == 0)
        return;
    plan_expand(&compiler->pool, compiler->kernel, &task->plan, false);
    vet_functions(job, compiler->kernel, task->plan);
    const char *suspects = vet_suspects(job, compiler->planner.script, task->plan);
    if (!suspects && sample.points > QUICKLY_CHECKED_POINTS)
        return;
    if (sample.points > INT64_C(1) << MAX_CHECKED_BITS)
        job_fail(job, FAILURE_LIMIT,
                 "%s: %.80s is past the limit of 2^%d points for checking your own templates", suspects,
                 compiler->problem->name, MAX_CHECKED_BITS);
    Comparison comparison = {&sample, lower_sample(task, &sample), 0};
    if (!job_try_apart(job, 0, compare_with_built_in, &comparison))
        job_fail(job, job->failure, "%s", job->message);
    if (comparison.distance <= tolerance(&sample))
        return;
    int digits = comparison.distance < 1 ? (int)-log10(comparison.distance) : 0;
    job_fail(
        job, FAILURE_RULE, "%s%sthe plan %.120s does not match the definition of %.80s: its results %s",
        suspects ? suspects : "", suspects ? ": " : "", plan_text(job, task->plan), compiler->problem->name,
        digits && !sample.modulus ? text_format(job, "are right to only %d digits", digits) : "are wrong");
}

static void choose_and_vet(Job *job, void *argument) {
    Task *task = argument;
    task->plan = choose_plan(task->compiler, task->isa);
    vet_plan(job, task);
}

const Plan *compiler_plan(Compiler *compiler, Isa isa) {
    return perform(choose_and_vet, (Task){.compiler = compiler, .isa = isa});
}
