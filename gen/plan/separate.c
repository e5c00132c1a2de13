#include "gen/plan/separate.h"

enum { MAX_BLOCK_PRODUCTS = 1 << 14 };

// Scalar s of a formula's prepared filter is at offset + s * stride in the whole.
typedef struct {
    const Expr *offset;
    int64_t stride;
} Place;

// One rule's formula.
typedef struct {
    ExprPool *pool;
    FormulaList problems;
    const Plan *const *plans;
    bool is_block;

    const Expr *scale; // that the preparation still owes; NULL for 1

    const Spectrum *filter;
    FormulaList users;
    const Place *places; // of each user
} Scope;

static const Plan *plan_of(Scope at, const Formula *node) {
    return at.plans[formula_position(&at.problems, node)];
}

static Scope scope_of(Scope at, const Plan *plan) {
    at.problems = formula_problems(at.pool->job, plan->formula);
    at.plans = plan->children;
    at.is_block |= plan->is_block;
    return at;
}

// A problem that `formula` solves, under the plan's name.
static const Formula *solved_by(Job *job, Formula node, const Plan *plan, const Formula *formula) {
    Plan *own = COPY(job, Plan, plan, 1);
    own->formula = formula;
    node.plan = own;
    return formula_new(job, node);
}

// The lanes of a bank of blocks run across its repeats, so their factors are stored side by side.
static bool is_transposed(Scope at, const Formula *bank) {
    const Formula *part = bank->parts[0];
    return !at.is_block &&
           (part->op == FORMULA_UNROLLED || (part->op == FORMULA_PROBLEM && plan_of(at, part)->is_block));
}

static const Formula *in_ring_of(Job *job, const Formula *modulo, const Formula *part) {
    Formula node = *formula_wrap(job, FORMULA_MODULO, part);
    node.ring = modulo->ring;
    return formula_new(job, node);
}

static const Formula *rewrite(Scope at, const Formula *formula);

// ---- The preparation ----

static const Formula *prepare(Scope at, const Formula *formula);

static const Formula *then(Job *job, const Formula *first, const Formula *second) {
    return formula_compose(job, (const Formula *[]){first, second}, 2);
}

static const Formula *prepare_product(Scope at, const Formula *product) {
    Job *job = at.pool->job;
    int64_t taps = product->taps;
    const Formula *result =
        product->from == DOMAIN_COMPLEX
            ? formula_convert(job, FORMULA_AS_REAL, taps)
            : formula_new(job, (Formula){FORMULA_COMPOSE, taps, taps, DOMAIN_REAL, .to = DOMAIN_REAL});
    if (!at.scale)
        return result;
    Formula scale = {FORMULA_DIAGONAL, taps, taps, .function = function_of(job, at.scale)};
    return then(job, formula_new(job, scale), result);
}

// A constant at the end is put off until the products, so that a filter is scaled, and rounded, only once.
static const Formula *prepare_filtered(Scope at, const Formula *filtered) {
    Job *job = at.pool->job;
    const Formula *first = filtered->parts[1];
    int others = first->op == FORMULA_COMPOSE && first->part_count > 0 ? first->part_count - 1 : 0;
    const Formula *last = others ? first->parts[others] : first;
    const Expr *entry = last->op == FORMULA_DIAGONAL ? function_expr(last->function) : NULL;
    if (entry && expr_is_constant(entry) && entry->type == TYPE_REAL) {
        at.scale = at.scale ? expr_binary(at.pool, EXPR_MULTIPLY, at.scale, entry) : entry;
        first = others ? formula_compose(job, first->parts, others) : formula_identity(job, first->inputs);
    }
    first = rewrite(at, first);
    return then(job, first, prepare(at, filtered->parts[0]));
}

static const Formula *prepare_bank(Scope at, const Formula *bank) {
    Job *job = at.pool->job;
    const Formula *part = prepare(at, bank->parts[0]);
    const Formula *whole = formula_tensor(job, bank->left, part, 1);
    return is_transposed(at, bank) ? then(job, whole, formula_transpose(at.pool, bank->left, part->outputs))
                                   : whole;
}

static const Formula *prepare_problem(Scope at, const Formula *node) {
    const Plan *plan = plan_of(at, node);
    const Formula *formula = prepare(scope_of(at, plan), plan->formula);
    Formula prepared = *node;
    prepared.inputs = formula->inputs;
    prepared.outputs = formula->outputs;
    prepared.to = DOMAIN_REAL;
    return solved_by(at.pool->job, prepared, plan, formula);
}

// A scale that is owed means another number in another ring, so it is paid first.
static const Formula *prepare_modulo(Scope at, const Formula *modulo) {
    Job *job = at.pool->job;
    const Expr *owed = at.scale;
    at.scale = NULL;
    const Formula *part = in_ring_of(job, modulo, prepare(at, modulo->parts[0]));
    Formula scale = {FORMULA_DIAGONAL, part->inputs, part->inputs, .function = function_of(job, owed)};
    return owed ? then(job, formula_new(job, scale), part) : part;
}

static const Formula *prepare_user(Scope at, const Formula *user) {
    switch (user->op) {
    case FORMULA_MODULO:
        return prepare_modulo(at, user);
    case FORMULA_PRODUCT:
        return prepare_product(at, user);
    case FORMULA_FILTERED:
        return prepare_filtered(at, user);
    case FORMULA_TENSOR:
        return prepare_bank(at, user);
    default:
        return prepare_problem(at, user);
    }
}

static const Formula *prepare(Scope at, const Formula *formula) {
    if (formula->op == FORMULA_UNROLLED) {
        at.is_block = true;
        return formula_wrap(at.pool->job, FORMULA_UNROLLED, prepare(at, formula->parts[0]));
    }
    FormulaList parts = filter_users(at.pool->job, formula);
    for (int k = 0; k < parts.count; k++)
        parts.items[k] = prepare_user(at, parts.items[k]);
    return formula_sum(at.pool->job, parts.items, parts.count);
}

// ---- The application ----

static const Formula *apply(Scope at, const Formula *formula, Place place) {
    if (formula->op == FORMULA_UNROLLED) {
        at.is_block = true;
        return formula_wrap(at.pool->job, FORMULA_UNROLLED, apply(at, formula->parts[0], place));
    }
    at.users = filter_users(at.pool->job, formula);
    Place *places = NEW(at.pool->job, Place, at.users.count);
    for (int k = 0; k < at.users.count; k++) {
        if (k > 0)
            place.offset = expr_offset(at.pool, place.offset,
                                       place.stride * prepare_user(at, at.users.items[k - 1])->outputs);
        places[k] = place;
    }
    at.places = places;
    return rewrite(at, formula);
}

static const Formula *apply_product(Scope at, const Formula *product, Place place) {
    Job *job = at.pool->job;
    const Expr *tap = product->function ? function_expr(product->function)
                                        : expr_variable(at.pool, VARIABLE_INDEX, product->taps);
    if (at.is_block && product->inputs > MAX_BLOCK_PRODUCTS)
        job_fail(job, FAILURE_LIMIT, "a block is past the limit of %d products with a filter",
                 MAX_BLOCK_PRODUCTS);
    if (tap->least < 0 || tap->most >= product->taps)
        job_fail(job, FAILURE_RULE, "a product reaches outside its filter");
    Formula diagonal = {FORMULA_DIAGONAL, product->inputs, product->outputs, product->from,
                        .to = product->to};
    diagonal.function = function_of(
        job, expr_scale_add(at.pool, tap, domain_width(product->from) * place.stride, place.offset));
    diagonal.spectrum = COPY(job, Spectrum, at.filter, 1);
    diagonal.spectrum->imaginary_offset = product->from == DOMAIN_COMPLEX ? place.stride : 0;
    return formula_new(job, diagonal);
}

static const Formula *apply_bank(Scope at, const Formula *bank, Place place) {
    Job *job = at.pool->job;
    const Formula *part = bank->parts[0];
    int64_t distance = place.stride;
    if (is_transposed(at, bank))
        place.stride *= bank->left;
    else
        distance *= prepare(at, part)->outputs;
    if (at.is_block) {
        const Formula **parts = NEW(job, const Formula *, bank->left);
        for (int k = 0; k < bank->left; k++)
            parts[k] =
                apply(at, part, (Place){expr_offset(at.pool, place.offset, k * distance), place.stride});
        return formula_sum(job, parts, (int)bank->left);
    }
    const Expr *repeat = expr_fresh_variable(at.pool, bank->left);
    place.offset = expr_scale_add(at.pool, repeat, distance, place.offset);
    Formula tensor = *formula_tensor(job, bank->left, apply(at, part, place), 1);
    tensor.variable = repeat;
    tensor.is_bank = true;
    return formula_new(job, tensor);
}

static const Formula *apply_user(Scope at, const Formula *user, Place place) {
    if (user->op == FORMULA_PRODUCT)
        return apply_product(at, user, place);
    if (user->op == FORMULA_FILTERED)
        return apply(at, user->parts[0], place);
    if (user->op == FORMULA_MODULO)
        return in_ring_of(at.pool->job, user, apply(at, user->parts[0], place));
    if (user->op == FORMULA_TENSOR)
        return apply_bank(at, user, place);
    const Plan *plan = plan_of(at, user);
    return solved_by(at.pool->job, *user, plan, apply(scope_of(at, plan), plan->formula, place));
}

// Replaces the scope's users, and gives every other problem its plan.
static const Formula *rewrite(Scope at, const Formula *formula) {
    int user = formula_position(&at.users, formula);
    if (user >= 0)
        return apply_user(at, formula, at.places[user]);
    Formula node = *formula;
    if (formula->op == FORMULA_PROBLEM)
        node.plan = plan_of(at, formula);
    const Formula **parts = NEW(at.pool->job, const Formula *, formula->part_count);
    for (int k = 0; k < formula->part_count; k++)
        parts[k] = rewrite(at, formula->parts[k]);
    node.parts = parts;
    return formula_new(at.pool->job, node);
}

const Formula *separate_preparation(ExprPool *pool, const Formula *formula, const Plan *const *plans,
                                    bool is_block) {
    return prepare((Scope){pool, formula_problems(pool->job, formula), plans, .is_block = is_block}, formula);
}

const Formula *separate_application(ExprPool *pool, const Formula *formula, const Plan *const *plans,
                                    bool is_block, Spectrum filter) {
    Scope at = {pool, formula_problems(pool->job, formula), plans, is_block, .filter = &filter};
    return apply(at, formula, (Place){expr_integer(pool, 0), 1});
}
