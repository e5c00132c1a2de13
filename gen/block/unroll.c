#include "gen/block/unroll.h"

#include "gen/block/transpose.h"

#include <inttypes.h>

static Job *job_of(const Unroller *unroller) {
    return unroller->graph->job;
}

static Value *zeros(Job *job, int64_t count) {
    Value *values = NEW(job, Value, count);
    for (int64_t i = 0; i < count; i++)
        values[i] = value_zero();
    return values;
}

static Complex sequence_entry(const ExprPool *pool, const Spectrum *spectrum, const Expr *entry) {
    const Ring *ring = pool->ring, *own = formula_sequence_ring(ring, spectrum->is_lifted);
    if (own == ring)
        return expr_constant(pool, entry);
    Residue value = expr_residue(pool->job, own, entry);
    return (Complex){ring_to_wide(ring, value.re % ring->modulus),
                     ring_to_wide(ring, value.im % ring->modulus)};
}

// Multiples of a single input never make a node, so the graph's own folding does the sums.
static const Complex *spectrum_constants(ExprPool *pool, Spectrum *spectrum) {
    if (spectrum->known)
        return spectrum->known;
    const Formula *formula = spectrum->formula;
    Graph graph = {.job = pool->job, .ring = pool->ring};
    Value one = {scalar_input(&graph, 0), scalar_zero()};
    Value *in = NEW(pool->job, Value, formula->inputs);
    for (int64_t i = 0; i < formula->inputs; i++) {
        const Expr *entry = expr_bind(pool, spectrum->sequence, VARIABLE_INDEX, expr_integer(pool, i));
        in[i] = value_scale(&graph, one, sequence_entry(pool, spectrum, entry));
    }
    const Value *out = unroll(&(Unroller){.pool = pool, .graph = &graph}, formula, in, spectrum->domain);
    Complex *known = NEW(pool->job, Complex, formula->outputs);
    for (int64_t i = 0; i < formula->outputs; i++)
        known[i] = (Complex){out[i].re.scale, out[i].im.scale};
    return spectrum->known = known;
}

static Value multiply(Unroller *unroller, Value value, Factor factor) {
    Graph *graph = unroller->graph;
    bool was_lazy = graph->is_lazy;
    graph->is_lazy = true;
    bool is_loaded = factor.spectrum &&
                     (!factor.spectrum->sequence || factor.spectrum->formula->outputs > MAX_BLOCK_POINTS);
    if (!expr_is_constant(factor.expr) || (is_loaded && unroller->multiply)) {
        value = unroller->multiply(unroller, value, factor);
    } else {
        Complex constant = factor.spectrum
                               ? spectrum_constants(unroller->pool, factor.spectrum)[factor.expr->n]
                               : expr_constant(unroller->pool, factor.expr);
        value = value_scale(graph, value, constant);
    }
    graph->is_lazy = was_lazy;
    return value;
}

Value unroll_multiply(Unroller *unroller, Value value, Factor factor) {
    if (!expr_uses(factor.expr, VARIABLE_PART))
        return multiply(unroller, value, factor);
    for (int part = 0; part < 2; part++) {
        Scalar *scalar = part ? &value.im : &value.re;
        Factor own = factor;
        own.expr = expr_bind(unroller->pool, factor.expr, VARIABLE_PART, expr_integer(unroller->pool, part));
        *scalar = multiply(unroller, (Value){*scalar, scalar_zero()}, own).re;
    }
    return value;
}

static int64_t mapped(Unroller *unroller, Function *function, int64_t index, int64_t size) {
    const Expr *result = function_at(unroller->pool, function, expr_integer(unroller->pool, index));
    if (!expr_is_constant(result))
        job_fail(job_of(unroller), FAILURE_RULE, "an index map may not change from one repeat to the next");
    int64_t position = result->n;
    if (position < 0 || position >= size)
        job_fail(job_of(unroller), FAILURE_RULE,
                 "an index map gives %" PRId64 " in a vector of %" PRId64 " points", position, size);
    return position;
}

static void unroll_map(Unroller *unroller, const Formula *map, const Value *in, Value *out) {
    for (int64_t i = 0; map->function && i < map->outputs; i++)
        out[i] = in[mapped(unroller, map->function, i, map->inputs)];
    for (int64_t i = map->inputs - 1; map->is_fold && i >= 0; i--)
        out[mapped(unroller, map->inverse, i, map->outputs)] = in[i];
    for (int64_t i = 0; !map->function && !map->is_fold && i < map->inputs; i++) {
        Value *target = &out[mapped(unroller, map->inverse, i, map->outputs)];
        *target = value_add(unroller->graph, *target, in[i]);
    }
}

static void unroll_diagonal(Unroller *unroller, const Formula *diagonal, const Value *in, Value *out) {
    for (int64_t i = 0; i < diagonal->inputs; i++) {
        const Expr *entry = function_at(unroller->pool, diagonal->function, expr_integer(unroller->pool, i));
        if (!expr_is_constant(entry))
            entry = expr_substitute(unroller->pool, entry, unroller->repeats.items, unroller->repeats.count);
        out[i] = unroll_multiply(unroller, in[i], (Factor){entry, diagonal->spectrum});
    }
}

static void unroll_tensor(Unroller *unroller, const Formula *tensor, const Value *in, Value *out,
                          Domain domain) {
    const Formula *part = tensor->parts[0];
    Value *line = NEW(job_of(unroller), Value, part->inputs);
    for (int64_t left = 0; left < tensor->left; left++) {
        if (tensor->variable)
            PUSH(job_of(unroller), unroller->repeats,
                 (Binding){tensor->variable->n, expr_integer(unroller->pool, left)});
        for (int64_t right = 0; right < tensor->right; right++) {
            for (int64_t i = 0; i < part->inputs; i++)
                line[i] = in[(left * part->inputs + i) * tensor->right + right];
            const Value *result = unroll(unroller, part, line, domain);
            for (int64_t i = 0; i < part->outputs; i++)
                out[(left * part->outputs + i) * tensor->right + right] = result[i];
        }
        unroller->repeats.count -= tensor->variable != NULL;
    }
}

static void unroll_sum(Unroller *unroller, const Formula *sum, const Value *in, Value *out, Domain domain) {
    for (int k = 0; k < sum->part_count; k++) {
        const Value *result = unroll(unroller, sum->parts[k], in, domain);
        for (int64_t i = 0; i < sum->parts[k]->outputs; i++)
            *out++ = result[i];
        in += sum->parts[k]->inputs;
    }
}

static void unroll_patch(Unroller *unroller, const Formula *patch, const Value *in, Value *out,
                         Domain domain) {
    const Formula *part = patch->parts[0];
    Value *few = NEW(job_of(unroller), Value, part->inputs);
    for (int64_t i = 0; i < part->inputs; i++)
        few[i] = in[patch->positions[i]];
    const Value *result = unroll(unroller, part, few, domain);
    for (int64_t i = 0; i < patch->outputs; i++)
        out[i] = in[i];
    for (int64_t i = 0; i < part->outputs; i++)
        out[patch->positions[i]] = result[i];
}

static void unroll_conversion(const Formula *conversion, const Value *in, Value *out) {
    for (int64_t i = 0; i < conversion->outputs; i++) {
        if (conversion->op == FORMULA_AS_COMPLEX)
            out[i] = (Value){in[2 * i].re, in[2 * i + 1].re};
        else if (conversion->op == FORMULA_AS_REAL)
            out[i].re = i % 2 ? in[i / 2].im : in[i / 2].re;
        else
            out[i].re = in[i].re;
    }
}

const Value *unroll(Unroller *unroller, const Formula *formula, const Value *in, Domain domain) {
    if (formula->op == FORMULA_COMPOSE || formula->op == FORMULA_UNROLLED) {
        for (int k = 0; k < formula->part_count; k++) {
            in = unroll(unroller, formula->parts[k], in, domain);
            domain = formula_result(formula->parts[k], domain);
        }
        return in;
    }
    if (formula->op == FORMULA_MODULO)
        job_fail(job_of(unroller), FAILURE_SPEC,
                 "a step that works modulo several primes cannot be inside a block");
    Value *out = zeros(job_of(unroller), formula->outputs);
    if (formula->op == FORMULA_BLOCK && formula->is_adjoint)
        transpose_block(unroller->graph, formula, in, out, domain);
    else if (formula->op == FORMULA_BLOCK)
        formula->body->trace(formula->body, unroller->graph, in, out, formula->is_conjugate);
    else if (formula->op == FORMULA_TENSOR)
        unroll_tensor(unroller, formula, in, out, domain);
    else if (formula->op == FORMULA_SUM)
        unroll_sum(unroller, formula, in, out, domain);
    else if (formula->op == FORMULA_PATCH)
        unroll_patch(unroller, formula, in, out, domain);
    else if (formula->op == FORMULA_MAP)
        unroll_map(unroller, formula, in, out);
    else if (formula->op == FORMULA_DIAGONAL)
        unroll_diagonal(unroller, formula, in, out);
    else
        unroll_conversion(formula, in, out);
    return out;
}

static const Value *unroll_one_part(Unroller *unroller, const Formula *formula, const Value *in, int part) {
    Value *alone = zeros(job_of(unroller), formula->inputs);
    for (int64_t i = 0; i < formula->inputs; i++)
        *(part ? &alone[i].im : &alone[i].re) = part ? in[i].im : in[i].re;
    return unroll(unroller, formula, alone, DOMAIN_COMPLEX);
}

static int64_t distinct_nodes(const Graph *graph, const Value *values, int64_t count) {
    bool *is_seen = NEW(graph->job, bool, graph->nodes.count);
    int64_t distinct = 0;
    for (int64_t i = 0; i < 2 * count; i++) {
        int node = i % 2 ? values[i / 2].im.node : values[i / 2].re.node;
        if (node != NO_NODE && !is_seen[node]) {
            is_seen[node] = true;
            distinct++;
        }
    }
    return distinct;
}

const Value *unroll_by_parts(Unroller *unroller, const Formula *formula, const Value *in) {
    Graph *graph = unroller->graph;
    const Value *of_real = unroll_one_part(unroller, formula, in, 0);
    if (distinct_nodes(graph, of_real, formula->outputs) > formula->outputs)
        return unroll(unroller, formula, in, DOMAIN_COMPLEX);
    const Value *of_imaginary = unroll_one_part(unroller, formula, in, 1);
    Value *out = NEW(graph->job, Value, formula->outputs);
    bool was_lazy = graph->is_lazy;
    graph->is_lazy = true;
    for (int64_t i = 0; i < formula->outputs; i++)
        out[i] = value_add(graph, of_real[i], of_imaginary[i]);
    graph->is_lazy = was_lazy;
    return out;
}
