// The arithmetic of a candidate. The sum over its factors is quick, but misses what cancels or merges
// between them; so where arithmetic is the goal, a small block is unrolled and counted.
#include "gen/formula/filter.h"
#include "gen/plan/expand.h"
#include "gen/plan/trial.h"

#include <math.h>

enum { MAX_EXACT_POINTS = 128 };

static bool fuses(const Trial *trial) {
    return isa_traits(trial->model.isa)->has_fma;
}

static BlockCount count_exactly(Trial *trial, const Formula *formula, Domain domain, const Expr *repeat) {
    Planner *planner = trial->planner;
    FormulaList problems = formula_problems(planner->job, formula);
    const Plan **plans = NEW(planner->job, const Plan *, problems.count);
    for (int i = 0; i < problems.count; i++) {
        trial_solve_block(trial, problems.items[i]);
        plans[i] = trial->children[formula_position(trial->problems, problems.items[i])];
    }
    if (trial->is_unsolved)
        return (BlockCount){0};
    const Formula *block = plan_expand(planner->pool, formula, plans, true);
    return block_count(planner->pool, block, domain, fuses(trial), repeat);
}

// For each scalar of the data. With fused instructions, a constant's larger part waits for the addition
// that follows.
static BlockCount count_product(const Trial *trial, Complex factor) {
    double larger = fmax(fabs(factor.re.high), fabs(factor.im.high));
    double smaller = fmin(fabs(factor.re.high), fabs(factor.im.high));
    int64_t mults = (larger != 0 && larger != 1) + (smaller != 0 && smaller != larger);
    int64_t adds = smaller != 0;
    const Ring *ring = trial->model.ring;
    if (ring &&
        ring_rotates_by(ring, (Residue){ring_from_wide(ring, factor.re), ring_from_wide(ring, factor.im)}))
        return (BlockCount){adds, 0, mults, adds + mults};
    return (BlockCount){adds, mults, 0, fuses(trial) ? adds : adds + mults};
}

static Complex nothing_special(bool is_complex) {
    return (Complex){wide_of(3), wide_of(is_complex ? 5 : 0)};
}

static Complex value_of(const ExprPool *pool, const Expr *entry) {
    return expr_is_constant(entry) ? expr_constant(pool, entry)
                                   : nothing_special(entry->type == TYPE_COMPLEX);
}

static BlockCount count_diagonal(const Trial *trial, const Formula *diagonal, Domain domain) {
    ExprPool *pool = trial->planner->pool;
    BlockCount count = {0};
    for (int64_t i = 0; i < diagonal->outputs; i++) {
        Complex entry = diagonal->op == FORMULA_DIAGONAL
                            ? value_of(pool, function_at(pool, diagonal->function, expr_integer(pool, i)))
                            : nothing_special(domain == DOMAIN_COMPLEX);
        block_count_add(&count, count_product(trial, entry), domain_width(domain));
    }
    return count;
}

BlockCount trial_count_block(Trial *trial, const Formula *formula, Domain domain) {
    if (formula->op == FORMULA_PROBLEM)
        return trial_solve_block(trial, formula);
    if (formula->op == FORMULA_BLOCK)
        return block_count(trial->planner->pool, formula, domain, fuses(trial), NULL);
    if (formula->op == FORMULA_FILTERED) {
        BlockCount count = trial_count_block(trial, formula->parts[0], domain);
        block_count_add(&count, trial_count_block(trial, formula->parts[1], domain),
                        trial_filter_weight(trial));
        return count;
    }
    if (trial->model.goal != GOAL_SPEED && formula->inputs <= MAX_EXACT_POINTS &&
        filter_size(trial->planner->job, formula) == 0)
        return count_exactly(trial, formula, domain, NULL);
    if (formula->op == FORMULA_SPECTRUM)
        trial_count_block(trial, formula->parts[0], domain); // runs before the kernel, but needs its plans
    if (formula->op == FORMULA_PRODUCT && domain == DOMAIN_REAL) // it joins the addition that follows
        return (BlockCount){0, formula->inputs, 0, fuses(trial) ? 0 : formula->inputs};
    if (formula->op == FORMULA_DIAGONAL || formula->op == FORMULA_SPECTRUM || formula->op == FORMULA_PRODUCT)
        return count_diagonal(trial, formula, domain);
    if (formula->op == FORMULA_ADJOINT)
        domain = formula_result(formula, domain);
    BlockCount count = {0};
    int64_t repeats = formula->op == FORMULA_TENSOR ? formula->left * formula->right : 1;
    for (int k = 0; k < formula->part_count; k++) {
        block_count_add(&count, trial_count_block(trial, formula->parts[k], domain), repeats);
        if (formula->op == FORMULA_COMPOSE)
            domain = formula_result(formula->parts[k], domain);
    }
    // On real data, half of a complex transform is zero or repeats the other half, and is folded away.
    if (formula->op == FORMULA_COMPOSE && formula->part_count && formula->parts[0]->op == FORMULA_TO_COMPLEX)
        count = (BlockCount){count.adds / 2, count.mults / 2, count.shifts / 2, count.instructions / 2};
    return count;
}

// How many entries at the start are plainly one constant, as the first row of twiddles is.
static int64_t constant_prefix(ExprPool *pool, const Formula *diagonal) {
    int64_t constant = 1;
    for (int64_t varying = diagonal->outputs + 1; constant + 1 < varying;) {
        int64_t middle = (constant + varying) / 2;
        const Expr *index = expr_variable(pool, VARIABLE_INDEX, middle);
        *(expr_is_constant(function_at(pool, diagonal->function, index)) ? &constant : &varying) = middle;
    }
    return constant;
}

BlockCount trial_count_loop(Trial *trial, const Formula *formula, Domain domain) {
    if (formula->op == FORMULA_TENSOR)
        return count_exactly(trial, formula->parts[0], domain, formula->variable);
    ExprPool *pool = trial->planner->pool;
    int64_t prefix = constant_prefix(pool, formula);
    Complex first = value_of(pool, function_at(pool, formula->function, expr_integer(pool, 0)));
    BlockCount count = {0};
    block_count_add(&count, count_product(trial, first), prefix * domain_width(domain));
    block_count_add(&count, count_product(trial, value_of(pool, function_expr(formula->function))),
                    (formula->outputs - prefix) * domain_width(domain));
    return count;
}
