#include "gen/plan/fit.h"

#include "gen/base/text.h"
#include "gen/block/count.h"

typedef struct {
    ExprPool *pool;
    Script *script;
    const Rule *rule;
    const Problem *problem;
    const char *choice;
    const Formula *formula;
} Fitting;

static void try_constants(ExprPool *pool, const Formula *formula) {
    const Ring *ring = pool->ring;
    Domain domain = ring->is_gaussian ? DOMAIN_COMPLEX : DOMAIN_REAL;
    if ((formula->from && formula->from != domain) || (formula->to && formula->to != domain) ||
        (formula_is_adapter(formula) && formula->from))
        job_fail(pool->job, FAILURE_SPEC, "it needs real and complex numbers, not residues");
    if (formula->op == FORMULA_DIAGONAL || formula->op == FORMULA_SPECTRUM)
        expr_residue(pool->job, formula_sequence_ring(ring, formula->is_lifted),
                     function_expr(formula->function));
    if (formula->op == FORMULA_BLOCK)
        block_count(pool, formula, domain, false, NULL);
    if (formula->op == FORMULA_MODULO && ring->origin)
        job_fail(pool->job, FAILURE_SPEC, "it needs auxiliary primes, but is within one already");
    pool->ring = formula->op == FORMULA_MODULO ? formula->ring : ring;
    for (int k = 0; k < formula->part_count; k++)
        try_constants(pool, formula->parts[k]);
    pool->ring = ring;
}

static void try_fitting(Job *job, void *argument) {
    (void)job;
    Fitting *at = argument;
    at->formula = rule_formula(at->script, at->rule, at->problem, at->choice);
    try_constants(at->pool, at->formula);
}

const Formula *fit_formula(ExprPool *pool, Script *script, const Rule *rule, const Problem *problem,
                           const char *choice, const char **reason) {
    Job *job = pool->job;
    const Ring *ring = pool->ring;
    if (!ring)
        return rule_formula(script, rule, problem, choice);
    Fitting fitting = {pool, script, rule, problem, choice, NULL};
    if (job_try(job, try_fitting, &fitting))
        return fitting.formula;
    // A rule that was written for complex numbers alone may fail on the domains of its factors.
    if (job->failure != FAILURE_SPEC && job->failure != FAILURE_RULE)
        job_fail(job, job->failure, "%s", job->message);
    *reason = text_format(job, "%s", job->message);
    job->failure = FAILURE_NONE;
    pool->ring = ring;
    return NULL;
}
