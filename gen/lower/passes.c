// Walks down a formula, turning repeats into loops and folding adapters into views, until blocks are left.
#include "gen/lower/pass.h"

#include "gen/math/integer.h"

typedef struct {
    const Formula *const *factors;
    int count;
} Chain;

static void add_chain(Lowering *lowering, Passes *passes, Chain chain, Site site);

static const Expr *element(Lowering *lowering, int64_t count) {
    return expr_variable(lowering->pool, VARIABLE_INDEX, count);
}

// Of `count` elements in the repeat that the two loop variables pick.
static View view_of_repeat(Lowering *lowering, View view, int64_t count, Loop left, Loop right) {
    ExprPool *pool = lowering->pool;
    const Expr *line = expr_scale_add(pool, left.variable, count, element(lowering, count));
    return view_index(pool, view, expr_scale_add(pool, line, right.count, right.variable));
}

static void add_tensor(Lowering *lowering, Passes *passes, const Formula *tensor, Site site) {
    const Formula *part = tensor->parts[0];
    Loop left = loop_new(lowering, tensor->left, false);
    Loop right = loop_new(lowering, tensor->right, true);
    left.is_bank = tensor->is_bank;
    left.is_named = tensor->variable != NULL;
    if (tensor->variable)
        site_rewrite(lowering, &site, tensor->variable, left.variable);
    site.source = view_of_repeat(lowering, site.source, part->inputs, left, right);
    site.target = view_of_repeat(lowering, site.target, part->outputs, left, right);
    if (left.count > 1)
        site.loops = loops_with(lowering->job, site.loops, left);
    if (right.count > 1)
        site.loops = loops_with(lowering->job, site.loops, right);
    passes_add(lowering, passes, part, site);
}

// A stage for adapters that have no arithmetic to be folded into.
static void add_copy(Lowering *lowering, Passes *passes, int64_t count, Site site) {
    if (count == 0)
        return;
    const Formula *one = formula_wrap(lowering->job, FORMULA_UNROLLED, formula_identity(lowering->job, 1));
    site.name = "a copy";
    passes_add(lowering, passes, formula_tensor(lowering->job, 1, one, count), site);
}

static void add_sum(Lowering *lowering, Passes *passes, const Formula *sum, Site site) {
    ExprPool *pool = lowering->pool;
    int64_t read = 0;
    int64_t written = 0;
    for (int k = 0; k < sum->part_count; k++) {
        const Formula *part = sum->parts[k];
        Site piece = site;
        piece.source = view_index(pool, site.source,
                                  expr_offset(pool, element(lowering, int_max(part->inputs, 1)), read));
        piece.target = view_index(pool, site.target,
                                  expr_offset(pool, element(lowering, int_max(part->outputs, 1)), written));
        if (part->outputs > 0)
            passes_add(lowering, passes, part, piece);
        read += part->inputs;
        written += part->outputs;
    }
}

// A scatter that leaves gaps: zeros everywhere, then the values over them.
static void add_sparse_scatter(Lowering *lowering, Passes *passes, const Formula *scatter, Site site) {
    ExprPool *pool = lowering->pool;
    if (scatter->inputs > scatter->outputs)
        job_fail(lowering->job, FAILURE_RULE,
                 "outside a block, a scatter may not give fewer points than it takes");
    const Factor zero = {.expr = expr_number(pool, complex_of(wide_of(0)))};
    Site clearing = site;
    clearing.source = (View){site.source.array, site.target.address, site.target.domain, .factor_count = 1,
                             .factors = &zero};
    add_copy(lowering, passes, scatter->outputs, clearing);
    site.target = view_index(pool, site.target, function_expr(scatter->inverse));
    add_copy(lowering, passes, scatter->inputs, site);
}

// Works on the source where it lies.
static void add_patch(Lowering *lowering, Passes *passes, const Formula *patch, Site site) {
    ExprPool *pool = lowering->pool;
    const Formula *part = patch->parts[0];
    const Expr *position = expr_integer(pool, patch->positions[part->inputs - 1]);
    for (int64_t i = part->inputs - 2; i >= 0; i--) {
        const Expr *sign = expr_offset(pool, element(lowering, part->inputs), -(i + 1));
        position = expr_select(pool, sign, expr_integer(pool, patch->positions[i]), position);
    }
    site.source = site.target = view_index(pool, site.source, position);
    passes_add(lowering, passes, formula_wrap(lowering->job, FORMULA_UNROLLED, part), site);
}

// Holds a vector for each trip of the site's loops, laid out as the formula's own repeats would have it.
static View new_temporary(Lowering *lowering, const Site *site, int64_t count, Domain domain) {
    ExprPool *pool = lowering->pool;
    const Expr *index = element(lowering, count);
    for (int d = site->loops.count - 1; d >= 0; d--) {
        Loop loop = site->loops.items[d];
        index = loop.is_inner ? expr_scale_add(pool, index, loop.count, loop.variable)
                              : expr_scale_add(pool, loop.variable, count, index);
        count = int_multiply(lowering->job, count, loop.count);
    }
    Array *array = NEW(lowering->job, Array, 1);
    *array = (Array){.scalars = count * domain_width(domain), .is_temporary = true, .has_free_format = true};
    return view_of(pool, array, index, domain);
}

static bool prefers_stores(const Formula *adapter) {
    return adapter->op == FORMULA_DIAGONAL && adapter->prefers_stores;
}

// The factors of a chain's first pass: one that computes, and the adapters that its stores should take.
static int first_pass_length(Chain chain) {
    if (chain.factors[0]->op == FORMULA_PATCH)
        return 0;
    int length = 1;
    for (int k = 1; k < chain.count - 1 && view_always_takes(SIDE_TARGET, chain.factors[k]); k++)
        if (!view_always_takes(SIDE_SOURCE, chain.factors[k]) || prefers_stores(chain.factors[k]))
            length = k + 1;
    return length;
}

// Passes in turn, with a temporary between each two.
static void add_steps(Lowering *lowering, Passes *passes, Chain chain, Site site) {
    int length = first_pass_length(chain);
    int64_t count = length ? chain.factors[length - 1]->outputs : chain.factors[0]->inputs;
    Domain domain = site.source.domain;
    for (int k = 0; k < length; k++)
        domain = formula_result(chain.factors[k], domain);
    Site first = site;
    site.source = first.target = new_temporary(lowering, &site, count, domain);
    if (length)
        add_chain(lowering, passes, (Chain){chain.factors, length}, first);
    else
        add_copy(lowering, passes, count, first);
    for (; length < chain.count && chain.factors[length]->op == FORMULA_PATCH; length++)
        add_patch(lowering, passes, chain.factors[length], site);
    if (length < chain.count)
        add_chain(lowering, passes, (Chain){chain.factors + length, chain.count - length}, site);
    else
        add_copy(lowering, passes, count, site);
}

static int64_t largest_temporary(const Lowering *lowering, Chain chain, Domain domain) {
    int64_t scalars = 1;
    for (int k = 0; k < chain.count; k++) {
        scalars = int_max(scalars, chain.factors[k]->inputs * domain_width(domain));
        domain = formula_result(chain.factors[k], domain);
    }
    return scalars * lowering->target.scalar_bytes;
}

// `driver` says what the chain reads and writes as a whole, whatever its adapters do within that.
static void add_tiled_steps(Lowering *lowering, Passes *passes, Chain chain, Site site, Pass driver) {
    int first_driver = site.drivers.count;
    tile_loops(lowering, &site, largest_temporary(lowering, chain, site.source.domain));
    for (int d = first_driver; d < site.drivers.count; d++)
        driver.keeps_places &= site.drivers.items[d].axis.rewind == 0;
    for (int d = first_driver; d < site.drivers.count; d++) {
        driver.loop = site.drivers.items[d];
        int at = PUSH(lowering->job, *passes, driver);
        passes = &passes->items[at].body;
    }
    int first = passes->count;
    add_steps(lowering, passes, chain, site);
    Pass *pair = &passes->items[first];
    if (passes->count == first + 2 && pair[0].sweep && pair[1].sweep &&
        stage_can_join(pair[0].sweep, pair[1].sweep)) {
        pair[0].sweep->next = pair[1].sweep;
        pair[0] = (Pass){pair[0].source, pair[1].target, .is_one_trip = true, .sweep = pair[0].sweep};
        passes->count--;
    }
}

static void add_chain(Lowering *lowering, Passes *passes, Chain chain, Site site) {
    int64_t count = chain.factors[0]->inputs;
    Pass whole = site_pass(&site);
    whole.keeps_places &= count == chain.factors[chain.count - 1]->outputs;
    while (chain.count && view_absorb(lowering->pool, &site.source, SIDE_SOURCE, chain.factors[0])) {
        count = chain.factors[0]->outputs;
        chain = (Chain){chain.factors + 1, chain.count - 1};
    }
    while (chain.count &&
           view_absorb(lowering->pool, &site.target, SIDE_TARGET, chain.factors[chain.count - 1]))
        chain.count--;
    const Formula *only = chain.count == 1 ? chain.factors[0] : NULL;
    if (chain.count == 0)
        add_copy(lowering, passes, count, site);
    else if (only && only->op == FORMULA_MAP)
        add_sparse_scatter(lowering, passes, only, site);
    else if (only && !formula_is_adapter(only) && only->op != FORMULA_PATCH)
        passes_add(lowering, passes, only, site);
    else
        add_tiled_steps(lowering, passes, chain, site, whole);
}

// A stage has one ring, so factors that were meant for the ring outside get a pass of their own.
static void add_modulo(Lowering *lowering, Passes *passes, const Formula *modulo, Site site) {
    if (site.target.factor_count)
        job_fail(lowering->job, FAILURE_RULE, "what modulo gives must go straight to a block");
    if (site.source.factor_count) {
        Site copy = site;
        site.source = copy.target = new_temporary(lowering, &site, modulo->inputs, site.source.domain);
        add_copy(lowering, passes, modulo->inputs, copy);
    }
    site.source.array->residues.are_settled = site.target.array->residues.are_settled = true;
    site.target.array->residues.are_centred = site.target.array->is_temporary; // else it is a prepared filter
    const Ring *ring = lowering->pool->ring;
    lowering->pool->ring = modulo->ring;
    passes_add(lowering, passes, modulo->parts[0], site);
    lowering->pool->ring = ring;
}

void passes_add(Lowering *lowering, Passes *passes, const Formula *formula, Site site) {
    site.name = formula->name ? formula->name : site.name;
    if (formula->op == FORMULA_BLOCK || formula->op == FORMULA_UNROLLED) {
        Pass pass = sweep_pass(lowering, formula, site);
        PUSH(lowering->job, *passes, pass);
    } else if (formula->op == FORMULA_TENSOR) {
        add_tensor(lowering, passes, formula, site);
    } else if (formula->op == FORMULA_MODULO) {
        add_modulo(lowering, passes, formula, site);
    } else if (formula->op == FORMULA_SUM) {
        add_sum(lowering, passes, formula, site);
    } else if (formula->op != FORMULA_COMPOSE) {
        add_chain(lowering, passes, (Chain){&formula, 1}, site);
    } else if (formula->part_count > 0) {
        add_chain(lowering, passes, (Chain){formula->parts, formula->part_count}, site);
    } else {
        add_copy(lowering, passes, formula->inputs, site);
    }
}
