#include "gen/plan/expand.h"

#include "gen/plan/separate.h"

typedef struct {
    ExprPool *pool;
    FormulaList problems;
    const Plan *const *plans;
    bool is_adjoint, is_conjugate, is_block;
} Expansion;

static const Formula *expand(Expansion at, const Formula *formula);

static bool is_identity(const Formula *formula) {
    return formula->op == FORMULA_COMPOSE && formula->part_count == 0;
}

static void append_factors(Job *job, FormulaList *factors, const Formula *formula) {
    if (formula->op != FORMULA_COMPOSE)
        PUSH(job, *factors, formula);
    for (int k = 0; formula->op == FORMULA_COMPOSE && k < formula->part_count; k++)
        PUSH(job, *factors, formula->parts[k]);
}

// A node turned as the adjoint turns it, its parts aside.
static Formula facing(Expansion at, const Formula *formula) {
    Formula node = *formula;
    if (at.is_adjoint) {
        node.inputs = formula->outputs;
        node.outputs = formula->inputs;
        node.from = formula->to;
        node.to = formula->from;
    }
    return node;
}

// ---- Convolutions ----

static const Formula *join_factors(ExprPool *pool, FormulaList factors, int64_t size, bool fuses);

// (I x B) D (I x A) is a repeat of B D' A, which needs no pass over the whole between A and B.
static const Formula *fuse(ExprPool *pool, const Formula *first, const Formula *product,
                           const Formula *last) {
    Job *job = pool->job;
    bool are_blocks = first->op == FORMULA_UNROLLED && last->op == FORMULA_UNROLLED;
    bool are_repeats = first->op == FORMULA_TENSOR && last->op == FORMULA_TENSOR &&
                       first->left == last->left && first->right == 1 && last->right == 1 &&
                       !first->variable && !last->variable;
    if (!are_blocks && !are_repeats)
        return NULL;
    const Expr *repeat = are_blocks ? expr_integer(pool, 0) : expr_fresh_variable(pool, first->left);
    Formula piece = *product;
    piece.inputs = piece.outputs = first->parts[0]->outputs;
    const Expr *index =
        expr_scale_add(pool, repeat, piece.inputs, expr_variable(pool, VARIABLE_INDEX, piece.inputs));
    piece.function = function_of(job, function_at(pool, product->function, index));

    FormulaList factors = {0};
    append_factors(job, &factors, first->parts[0]);
    append_factors(job, &factors, formula_new(job, piece));
    append_factors(job, &factors, last->parts[0]);
    const Formula *joined = join_factors(pool, factors, piece.inputs, are_repeats);
    if (are_blocks)
        return formula_wrap(job, FORMULA_UNROLLED, joined);
    Formula tensor = *formula_tensor(job, first->left, joined, 1);
    tensor.variable = repeat;
    return formula_new(job, tensor);
}

static const Formula *join_factors(ExprPool *pool, FormulaList factors, int64_t size, bool fuses) {
    int kept = 0;
    for (int k = 0; k < factors.count; k++) {
        const Formula *factor = factors.items[k];
        const Formula *fused = NULL;
        if (fuses && factor->op == FORMULA_DIAGONAL && factor->spectrum && kept > 0 && k + 1 < factors.count)
            fused = fuse(pool, factors.items[kept - 1], factor, factors.items[k + 1]);
        if (fused) {
            factors.items[kept - 1] = fused;
            k++;
        } else {
            factors.items[kept++] = factor;
        }
    }
    return kept ? formula_compose(pool->job, factors.items, kept) : formula_identity(pool->job, size);
}

// ---- Adapters ----

static const Expr *turned(Expansion at, const Expr *coefficient) {
    return at.is_adjoint != at.is_conjugate ? expr_unary(at.pool, EXPR_CONJUGATE, coefficient) : coefficient;
}

static const Formula *expand_diagonal(Expansion at, const Formula *diagonal) {
    Function *function = at.is_adjoint && diagonal->inverse ? diagonal->inverse : diagonal->function;
    const Expr *entry = turned(at, function_expr(function));
    if (entry->op == EXPR_NUMBER && entry->type == TYPE_REAL && entry->number.re.high == 1)
        return formula_identity(at.pool->job, diagonal->inputs);
    Formula node = *diagonal;
    node.function = function_of(at.pool->job, entry);
    node.prefers_stores = at.is_adjoint;
    node.inverse = NULL;
    return formula_new(at.pool->job, node);
}

static const Formula *expand_spectrum(Expansion at, const Formula *formula) {
    Job *job = at.pool->job;
    Spectrum *spectrum = NEW(job, Spectrum, 1);
    spectrum->sequence = turned(at, function_expr(formula->function));
    spectrum->is_lifted = formula->is_lifted;
    at.is_conjugate = at.is_adjoint != at.is_conjugate;
    at.is_adjoint = false;
    spectrum->formula = expand(at, formula->parts[0]);
    spectrum->domain = spectrum->formula->from;
    if (spectrum->domain == DOMAIN_ANY)
        spectrum->domain = spectrum->sequence->type == TYPE_COMPLEX ? DOMAIN_COMPLEX : DOMAIN_REAL;
    Function *index = function_of(job, expr_variable(at.pool, VARIABLE_INDEX, formula->outputs));
    return formula_new(job, (Formula){FORMULA_DIAGONAL, formula->outputs, formula->outputs, .function = index,
                                      .spectrum = spectrum});
}

static const Formula *expand_leaf(Expansion at, const Formula *formula) {
    static const FormulaOp reverse[] = {[FORMULA_AS_COMPLEX] = FORMULA_AS_REAL,
                                        [FORMULA_AS_REAL] = FORMULA_AS_COMPLEX,
                                        [FORMULA_TO_COMPLEX] = FORMULA_REAL_PART,
                                        [FORMULA_REAL_PART] = FORMULA_TO_COMPLEX};
    Formula node = facing(at, formula);
    if (formula->op == FORMULA_BLOCK) {
        node.is_adjoint = at.is_adjoint;
        node.is_conjugate = at.is_conjugate;
    } else if (at.is_adjoint && formula->op == FORMULA_MAP) {
        node.function = formula->inverse;
        node.inverse = formula->function;
        node.is_fold = false;
    } else if (at.is_adjoint) {
        node.op = reverse[formula->op];
    }
    return formula_new(at.pool->job, node);
}

// The function of one repeat's `count` elements, over all the repeats. An index that it gives is one of
// `range`; a coefficient has a range of 0.
static Function *repeat_function(ExprPool *pool, const Formula *tensor, Function *function, int64_t count,
                                 int64_t range) {
    if (!function)
        return NULL;
    const Expr *index = expr_variable(pool, VARIABLE_INDEX, tensor->left * count * tensor->right);
    const Expr *line = expr_quotient(pool, index, tensor->right);
    const Expr *result = function_at(pool, function, expr_modulo(pool, line, count));
    if (range) {
        result = expr_scale_add(pool, expr_quotient(pool, line, count), range, result);
        result = expr_scale_add(pool, result, tensor->right, expr_modulo(pool, index, tensor->right));
    }
    return function_of(pool->job, result);
}

static const Formula *expand_tensor(Expansion at, const Formula *formula) {
    Job *job = at.pool->job;
    const Formula *part = expand(at, formula->parts[0]);
    const Formula *tensor = formula_tensor(job, formula->left, part, formula->right);
    if (formula->variable) {
        Formula counted = *tensor;
        counted.variable = formula->variable;
        counted.is_bank = formula->is_bank;
        return formula_new(job, counted);
    }
    bool splits_elements = part->op == FORMULA_AS_COMPLEX || part->op == FORMULA_AS_REAL;
    if (!is_identity(part) && (!formula_is_adapter(part) || (splits_elements && formula->right > 1)))
        return tensor;
    Formula node = *part;
    node.inputs = tensor->inputs;
    node.outputs = tensor->outputs;
    if (part->op == FORMULA_MAP || part->op == FORMULA_DIAGONAL) {
        int64_t range = part->op == FORMULA_MAP ? part->inputs : 0;
        node.function = repeat_function(at.pool, formula, part->function, part->outputs, range);
        node.inverse = repeat_function(at.pool, formula, part->inverse, part->inputs, part->outputs);
    }
    return formula_new(job, node);
}

// ---- The rest ----

static const Formula *expand_composition(Expansion at, const Formula *formula) {
    FormulaList factors = {0};
    for (int k = 0; k < formula->part_count; k++) {
        const Formula *part = formula->parts[at.is_adjoint ? formula->part_count - 1 - k : k];
        append_factors(at.pool->job, &factors, expand(at, part));
    }
    return join_factors(at.pool, factors, formula->inputs, !at.is_block);
}

static const Formula *expand_parts(Expansion at, const Formula *formula) {
    const Formula **parts = NEW(at.pool->job, const Formula *, formula->part_count);
    for (int k = 0; k < formula->part_count; k++)
        parts[k] = expand(at, formula->parts[k]);
    Formula node = facing(at, formula);
    node.parts = parts;
    return formula_new(at.pool->job, node);
}

static const Formula *expand_as_block(Expansion at, const Formula *formula) {
    bool is_inside = at.is_block;
    at.is_block = true;
    const Formula *body = expand(at, formula);
    return is_inside || is_identity(body) ? body : formula_wrap(at.pool->job, FORMULA_UNROLLED, body);
}

static const Formula *expand_problem(Expansion at, const Formula *node) {
    const Plan *plan = node->plan ? node->plan : at.plans[formula_position(&at.problems, node)];
    at.problems = formula_problems(at.pool->job, plan->formula);
    at.plans = plan->children;
    const Formula *body = plan->is_block ? expand_as_block(at, plan->formula) : expand(at, plan->formula);
    Formula named = *body;
    Formula ends = facing(at, node);
    named.from = ends.from;
    named.to = ends.to;
    named.name = plan->problem;
    return formula_new(at.pool->job, named);
}

static const Formula *expand(Expansion at, const Formula *formula) {
    switch (formula->op) {
    case FORMULA_PROBLEM:
        return expand_problem(at, formula);
    case FORMULA_ADJOINT:
        at.is_adjoint = !at.is_adjoint;
        return expand(at, formula->parts[0]);
    case FORMULA_CONJUGATE:
        at.is_conjugate = !at.is_conjugate;
        return expand(at, formula->parts[0]);
    case FORMULA_SYMMETRIC:
        at.is_conjugate = at.is_conjugate != at.is_adjoint;
        at.is_adjoint = false;
        return expand(at, formula->parts[0]);
    case FORMULA_UNROLLED:
        return expand_as_block(at, formula->parts[0]);
    case FORMULA_COMPOSE:
        return expand_composition(at, formula);
    case FORMULA_TENSOR:
        return expand_tensor(at, formula);
    case FORMULA_SUM:
    case FORMULA_PATCH:
    case FORMULA_MODULO:
        return expand_parts(at, formula);
    case FORMULA_DIAGONAL:
        return expand_diagonal(at, formula);
    case FORMULA_SPECTRUM:
        return expand_spectrum(at, formula);
    default:
        return expand_leaf(at, formula);
    }
}

static const Formula *expand_whole(ExprPool *pool, const Formula *formula, const Plan *const *plans,
                                   bool is_block) {
    Expansion at = {.pool = pool, .problems = formula_problems(pool->job, formula), .plans = plans};
    return is_block ? expand_as_block(at, formula) : expand(at, formula);
}

const Formula *plan_expand(ExprPool *pool, const Formula *formula, const Plan *const *plans, bool is_block) {
    if (filter_size(pool->job, formula) == 0)
        return expand_whole(pool, formula, plans, is_block);
    const Formula *preparation = separate_preparation(pool, formula, plans, is_block);
    Spectrum filter = {.formula = expand_whole(pool, preparation, NULL, is_block),
                       .domain = preparation->from};
    return expand_whole(pool, separate_application(pool, formula, plans, is_block, filter), NULL, is_block);
}
