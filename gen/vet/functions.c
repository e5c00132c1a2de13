#include "gen/vet/vet.h"

#include "gen/expr/evaluate.h"
#include "gen/math/integer.h"

#include <inttypes.h>

// The counters of the repeats around a formula.
typedef struct Scope {
    const Expr *variable;
    const struct Scope *outer;
} Scope;

typedef struct {
    Job *job;
    const Function *function;
    int64_t count; // of the elements that it is applied to
    const Scope *scope;
    HashTable seen;
} Inspection;

static const char *origin_of(const Function *function) {
    return function->origin ? function->origin : "in a formula";
}

static bool is_same(const void *entry, const void *key) {
    return entry == key;
}

static bool is_in_scope(const Inspection *at, const Expr *variable) {
    if (variable->n == VARIABLE_INDEX)
        return variable->most + 1 >= at->count;
    for (const Scope *scope = at->scope; scope; scope = scope->outer)
        if (scope->variable == variable)
            return true;
    return variable->n == VARIABLE_PART;
}

static void check_variables(Inspection *at, const Expr *expr) {
    if (!expr || expr_is_constant(expr))
        return;
    void **slot = hash_slot(at->job, &at->seen, hash_mix(0, (uint64_t)expr->id), is_same, expr);
    if (*slot)
        return;
    *slot = (void *)expr;
    if (expr->op == EXPR_VARIABLE && !is_in_scope(at, expr))
        job_fail(at->job, FAILURE_RULE, "%s: this function uses an index that belongs to another",
                 origin_of(at->function));
    check_variables(at, expr->a);
    check_variables(at, expr->b);
    check_variables(at, expr->c);
    for (int i = 0; i < expr->term_count; i++)
        check_variables(at, expr->terms[i].atom);
}

static void check_coefficients(Job *job, const Function *function, int64_t count, const Scope *scope) {
    if (function && function->expr)
        check_variables(&(Inspection){job, function, count, scope, {0}}, function->expr);
}

// An expression's own bounds settle most maps; the rest are tried at every point.
static void check_map(Job *job, Function *map, int64_t count, int64_t range) {
    if (!map)
        return;
    function_expr(map);
    check_coefficients(job, map, count, NULL);
    if (map->expr->least >= 0 && map->expr->most < range)
        return;
    Evaluator *evaluator = evaluator_new(job, NULL, &map->expr, 1, 1);
    for (int64_t first = 0; first < count; first += EVALUATOR_BATCH) {
        int points = (int)int_min(count - first, EVALUATOR_BATCH);
        for (int p = 0; p < points; p++)
            evaluator_variable(evaluator, VARIABLE_INDEX)[p] = first + p;
        evaluator_run(evaluator, points);
        const int64_t *targets = evaluator_result(evaluator, map->expr).integers;
        for (int p = 0; p < points; p++)
            if (targets[p] < 0 || targets[p] >= range)
                job_fail(job, FAILURE_RULE,
                         "%s: an index map gives %" PRId64 " for %" PRId64 " in a vector of %" PRId64
                         " points",
                         origin_of(map), targets[p], first + p, range);
        job_check_deadline(job);
    }
}

static void check_formula(Job *job, const Formula *formula, const Scope *scope) {
    if (formula->op == FORMULA_MAP) {
        check_map(job, formula->function, formula->outputs, formula->inputs);
        check_map(job, formula->inverse, formula->inputs, formula->outputs);
    } else if (formula->op == FORMULA_PRODUCT) {
        check_map(job, formula->function, formula->outputs, formula->taps);
    } else if (formula->op == FORMULA_DIAGONAL) {
        check_coefficients(job, formula->function, formula->outputs, scope);
        check_coefficients(job, formula->inverse, formula->outputs, scope);
    } else if (formula->op == FORMULA_SPECTRUM) {
        check_coefficients(job, formula->function, formula->parts[0]->inputs, NULL);
        scope = NULL;
    }
    Scope inner = {formula->op == FORMULA_TENSOR ? formula->variable : NULL, scope};
    for (int k = 0; k < formula->part_count; k++)
        check_formula(job, formula->parts[k], inner.variable ? &inner : scope);
}

static void check_plan(Job *job, const Plan *plan) {
    check_formula(job, plan->formula, NULL);
    for (int i = 0; i < plan->child_count; i++)
        check_plan(job, plan->children[i]);
}

void vet_functions(Job *job, const Formula *kernel, const Plan *plan) {
    check_formula(job, kernel, NULL);
    check_plan(job, plan);
}
