// Unrolls one block between two views, and notes what it reads and writes.
#include "gen/base/text.h"
#include "gen/lower/pass.h"

#include <inttypes.h>

typedef struct {
    Unroller unroller;
    Lowering *lowering;
    const Site *site;
    Sweep *sweep;
    int64_t points;
    HashTable labels; // of coefficients
} Builder;

static Access access_to(Builder *builder, Array *array, const Expr *address) {
    Job *job = builder->lowering->job;
    const Loops *loops = &builder->sweep->loops;
    Term own;
    Linear sum = expr_linear(address, &own);
    int64_t *strides = NEW(job, int64_t, loops->count);
    LIST(Term) rest = {0};
    for (int i = 0; i < sum.count; i++) {
        int d = 0;
        while (d < loops->count && loops->items[d].variable != sum.terms[i].atom)
            d++;
        if (d < loops->count)
            strides[d] = sum.terms[i].coefficient;
        else
            PUSH(job, rest, sum.terms[i]);
    }
    const Expr *others = rest.count ? expr_sum(builder->lowering->pool, 0, rest.items, rest.count) : NULL;
    return (Access){array, sum.constant, strides, others};
}

static int add_operand(Builder *builder, Operand operand) {
    return PUSH(builder->lowering->job, builder->sweep->operands, operand);
}

// ---- Factors that vary with the loops ----

static Value multiply_by_labels(Builder *builder, Value value, int label, bool is_complex, bool conjugates) {
    Graph *graph = builder->unroller.graph;
    if (!is_complex) {
        value.re = scalar_times_factor(graph, value.re, label);
        value.im = scalar_times_factor(graph, value.im, label);
        return value;
    }
    return value_times_factor(graph, value, label, label + 1, conjugates);
}

typedef struct {
    const Expr *coefficient;
    int label;
} Labelled;

static bool has_coefficient(const void *entry, const void *key) {
    return ((const Labelled *)entry)->coefficient == key;
}

static void **label_slot(Builder *builder, const Expr *key) {
    return hash_slot(builder->lowering->job, &builder->labels, hash_mix(0, (uint64_t)key->id),
                     has_coefficient, key);
}

// An index into the filter names one entry, which is loaded once however often it is used.
static Value multiply_by_spectrum(Builder *builder, Value value, Spectrum *spectrum, const Expr *index) {
    ExprPool *pool = builder->lowering->pool;
    Array *array = lower_spectrum(builder->lowering, spectrum);
    int width = spectrum_is_complex(spectrum) ? 2 : 1;
    Labelled entry = {index, builder->sweep->operands.count};
    void **slot = spectrum->sequence ? NULL : label_slot(builder, index);
    if (slot && *slot)
        return multiply_by_labels(builder, value, ((const Labelled *)*slot)->label, width == 2, false);
    if (slot)
        *slot = COPY(pool->job, Labelled, &entry, 1);
    for (int part = 0; part < width; part++) {
        const Expr *address = spectrum->sequence
                                  ? expr_scale_add(pool, index, width, expr_integer(pool, part))
                                  : expr_offset(pool, index, part * spectrum->imaginary_offset);
        add_operand(builder, (Operand){.access = access_to(builder, array, address)});
    }
    return multiply_by_labels(builder, value, entry.label, width == 2, false);
}

static Value multiply_by_table(Builder *builder, Value value, const Expr *coefficient, bool conjugates) {
    Job *job = builder->lowering->job;
    bool is_complex = coefficient->type == TYPE_COMPLEX;
    void **slot = label_slot(builder, coefficient);
    if (!*slot) {
        Labelled labelled = {coefficient, builder->sweep->operands.count};
        *slot = COPY(job, Labelled, &labelled, 1);
        for (int part = 0; part <= is_complex; part++)
            add_operand(builder, (Operand){.coefficient = coefficient, .part = part});
    }
    return multiply_by_labels(builder, value, ((const Labelled *)*slot)->label, is_complex, conjugates);
}

static const Expr *without(ExprPool *pool, const Expr *expr, const Expr *variable) {
    return expr_bind(pool, expr, variable->n, expr_integer(pool, 0));
}

// The terms of an exponent that are multiples of the variable or of its digits; NULL if it is in others too.
static const Expr *share_of(ExprPool *pool, const Expr *exponent, const Expr *variable) {
    Term own;
    Linear sum = expr_linear(exponent, &own);
    const Expr *share = expr_integer(pool, 0);
    for (int i = 0; i < sum.count; i++) {
        const Expr *atom = sum.terms[i].atom;
        if (!expr_uses(atom, variable->n))
            continue;
        if (atom->op == EXPR_PRODUCT && expr_uses(atom->a, variable->n) != expr_uses(atom->b, variable->n)) {
            bool is_first = expr_uses(atom->a, variable->n);
            const Expr *inner = share_of(pool, is_first ? atom->a : atom->b, variable);
            if (!inner)
                return NULL;
            atom = expr_product(pool, inner, is_first ? atom->b : atom->a);
        } else if (atom->variables != variable->variables ||
                   without(pool, atom, variable) != expr_integer(pool, 0)) {
            return NULL;
        }
        share = expr_scale_add(pool, atom, sum.terms[i].coefficient, share);
    }
    return share;
}

static double table_bytes(const Builder *builder, const Expr *coefficient) {
    const Sweep *sweep = builder->sweep;
    double bytes = 2.0 * (double)builder->points * builder->lowering->target.scalar_bytes;
    for (int d = 0; d < sweep->loops.count; d++) {
        Loop loop = sweep->loops.items[d];
        if (expr_uses(coefficient, loop.variable->n))
            bytes *= (double)(d == sweep->lane_loop ? loop.count : loop.axis.trips);
    }
    return bytes;
}

static bool is_too_large(const Builder *builder, const Expr *coefficient) {
    return table_bytes(builder, coefficient) > (double)builder->lowering->largest_twiddle_bytes;
}

// As the windows of an array's axes do.
static bool has_smaller_factors(const Builder *builder, const Expr *coefficient) {
    return coefficient->op == EXPR_MULTIPLY && is_too_large(builder, coefficient) &&
           table_bytes(builder, coefficient->a) + table_bytes(builder, coefficient->b) <
               table_bytes(builder, coefficient);
}

// A twiddle is its value with the variable at zero, times this. NULL if it is no such product.
static const Expr *near_factor(ExprPool *pool, const Expr *twiddle, const Expr *variable) {
    if (twiddle->op == EXPR_MULTIPLY &&
        expr_uses(twiddle->a, variable->n) != expr_uses(twiddle->b, variable->n))
        return near_factor(pool, expr_uses(twiddle->a, variable->n) ? twiddle->a : twiddle->b, variable);
    if (twiddle->op == EXPR_CONJUGATE) {
        const Expr *near = near_factor(pool, twiddle->a, variable);
        return near ? expr_unary(pool, EXPR_CONJUGATE, near) : NULL;
    }
    const Expr *share = twiddle->op == EXPR_ROOT ? share_of(pool, twiddle->a, variable) : NULL;
    return share && !expr_is_constant(share) ? expr_root(pool, twiddle->n, share) : NULL;
}

// A table of twiddles that would not stay in the cache becomes a product: one small table for the innermost
// loop, and one for the others.
static Value multiply_by_coefficient(Builder *builder, Value value, const Expr *coefficient,
                                     bool conjugates) {
    ExprPool *pool = builder->lowering->pool;
    const Sweep *sweep = builder->sweep;
    if (coefficient->op == EXPR_CONJUGATE)
        return multiply_by_coefficient(builder, value, coefficient->a, !conjugates);
    if (expr_is_constant(coefficient)) {
        Complex number = expr_constant(pool, coefficient);
        return value_scale(builder->unroller.graph, value, conjugates ? complex_conjugate(number) : number);
    }
    if (has_smaller_factors(builder, coefficient)) {
        value = multiply_by_coefficient(builder, value, coefficient->a, conjugates);
        return multiply_by_coefficient(builder, value, coefficient->b, conjugates);
    }
    if (sweep->lane_loop >= 0 && is_too_large(builder, coefficient)) {
        const Expr *variable = sweep->loops.items[sweep->lane_loop].variable;
        const Expr *near = near_factor(pool, coefficient, variable);
        const Expr *far = near ? without(pool, coefficient, variable) : NULL;
        if (far && !expr_is_constant(far)) {
            value = multiply_by_table(builder, value, near, conjugates);
            coefficient = far;
        }
    }
    return multiply_by_table(builder, value, coefficient, conjugates);
}

static Value multiply(Unroller *unroller, Value value, Factor factor) {
    Builder *builder = (Builder *)unroller;
    const Rewrites *rewrites = &builder->site->rewrites;
    for (int i = 0; i < rewrites->count; i++)
        factor.expr = expr_substitute(unroller->pool, factor.expr, &rewrites->items[i], 1);
    return factor.spectrum ? multiply_by_spectrum(builder, value, factor.spectrum, factor.expr)
                           : multiply_by_coefficient(builder, value, factor.expr, false);
}

// ---- Loads and stores ----

static const Expr *at_scalar(ExprPool *pool, const Expr *expr, int64_t index, int part) {
    Binding bindings[] = {{VARIABLE_INDEX, NULL}, {VARIABLE_PART, NULL}};
    bindings[0].value = expr_integer(pool, index);
    bindings[1].value = expr_integer(pool, part);
    return expr_substitute(pool, expr, bindings, 2);
}

static Value apply_factor(Builder *builder, Value value, Factor factor, int64_t index) {
    ExprPool *pool = builder->lowering->pool;
    factor.expr = expr_bind(pool, factor.expr, VARIABLE_INDEX, expr_integer(pool, index));
    return unroll_multiply(&builder->unroller, value, factor);
}

static Value load(Builder *builder, int64_t index) {
    const View *view = &builder->site->source;
    Value value = value_zero();
    for (int part = 0; part < view_width(view) - view->hides_imaginary; part++) {
        Access access =
            access_to(builder, view->array, at_scalar(builder->lowering->pool, view->address, index, part));
        *(part ? &value.im : &value.re) = scalar_input(
            builder->unroller.graph, add_operand(builder, (Operand){.access = access, .part = part}));
    }
    for (int i = 0; i < view->factor_count; i++)
        value = apply_factor(builder, value, view->factors[i], index);
    return value;
}

static void store(Builder *builder, int64_t index, Value value) {
    Job *job = builder->lowering->job;
    const View *view = &builder->site->target;
    for (int i = view->factor_count - 1; i >= 0; i--)
        value = apply_factor(builder, value, view->factors[i], index);
    for (int part = 0; part < view_width(view); part++) {
        Access access =
            access_to(builder, view->array, at_scalar(builder->lowering->pool, view->address, index, part));
        PUSH(job, builder->sweep->stores, access);
        PUSH(job, builder->sweep->results,
             scalar_settle(builder->unroller.graph, part ? value.im : value.re));
    }
}

static const char *describe(Job *job, const Site *site) {
    int64_t runs = 1;
    for (int d = 0; d < site->loops.count; d++)
        runs *= site->loops.items[d].count;
    const char *name = site->name ? site->name : "a block";
    return runs > 1 ? text_format(job, "%s, %" PRId64 " times", name, runs) : name;
}

static Pass make_pass(Lowering *lowering, const Formula *block, Site site, bool may_pair) {
    Job *job = lowering->job;
    Sweep *sweep = NEW(job, Sweep, 1);
    Pass pass = site_pass(&site);
    pass.sweep = sweep;
    pass.is_one_trip = true;
    sweep->description = describe(job, &site);
    nest_arrange(lowering, &site, block, may_pair, sweep);
    for (int d = sweep->driver_count; d < sweep->loops.count; d++) {
        pass.keeps_places &= sweep->loops.items[d].axis.rewind == 0;
        pass.is_one_trip &= sweep->loops.items[d].axis.trips == 1;
    }

    Graph *graph = &sweep->graph;
    *graph = (Graph){.job = job, .ring = lowering->pool->ring};
    graph->fuses = !graph->ring && isa_traits(lowering->target.isa)->has_fma;
    Builder builder = {{lowering->pool, graph, multiply, {0}}, lowering, &site, sweep, block->inputs, {0}};
    Value *in = NEW(job, Value, block->inputs);
    for (int64_t i = 0; i < block->inputs; i++)
        in[i] = load(&builder, i);
    bool has_many_swaps = sweep->parts == 2 && block->inputs >= 8;
    const Value *out = has_many_swaps ? unroll_by_parts(&builder.unroller, block, in)
                                      : unroll(&builder.unroller, block, in, site.source.domain);
    graph->is_lazy = true;
    for (int64_t i = 0; i < block->outputs; i++)
        store(&builder, i, out[i]);
    sweep->uses = graph_finish(graph, sweep->results.items, sweep->results.count);
    return pass;
}

// A spectrum has no copy of each entry for both parts.
static bool has_spectrum(const View *view) {
    for (int i = 0; i < view->factor_count; i++)
        if (view->factors[i].spectrum)
            return true;
    return false;
}

Pass sweep_pass(Lowering *lowering, const Formula *block, Site site) {
    bool may_pair = !lowering->is_preparing && !has_spectrum(&site.source) && !has_spectrum(&site.target);
    Pass pass = make_pass(lowering, block, site, may_pair);
    if (pass.sweep->parts == 2 && !pairs_form(pass.sweep))
        pass = make_pass(lowering, block, site, false);
    pass.target->is_made_of_pairs = pass.sweep->parts == 2;
    return pass;
}
