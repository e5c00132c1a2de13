#include "gen/block/count.h"

#include "gen/block/unroll.h"
#include "gen/math/integer.h"

#include <math.h>

enum { MAX_SAMPLES = 1024, SAMPLE_STEP = 7919 }; // a prime, so as not to fall in with a pattern

typedef struct {
    Unroller unroller;
    const Expr *repeat;
    int64_t trips;
    LIST(const Expr *) factors; // labelled 2i and 2i + 1
} Counter;

static Value multiply(Unroller *unroller, Value value, Factor factor) {
    Counter *counter = (Counter *)unroller;
    int label = 2 * PUSH(unroller->pool->job, counter->factors, factor.expr);
    if (factor.expr->type != TYPE_REAL)
        return value_times_factor(unroller->graph, value, label, label + 1, false);
    value.re = scalar_times_factor(unroller->graph, value.re, label);
    value.im = scalar_times_factor(unroller->graph, value.im, label);
    return value;
}

static bool is_shift(const Ring *ring, Wide factor) {
    if (ring)
        return ring_rotates_by(ring, (Residue){ring_from_wide(ring, factor), 0});
    int exponent;
    return factor.high == 0 || fabs(frexp(factor.high, &exponent)) == 0.5;
}

// In how many trips a factor is a power of two. That is rare in all but a list of constants.
static int64_t shifting_trips(const Counter *counter, const Node *factor) {
    ExprPool *pool = counter->unroller.pool;
    if (factor->op == NODE_CONSTANT)
        return is_shift(pool->ring, factor->constant) ? counter->trips : 0;
    const Expr *expr = counter->factors.items[factor->label / 2];
    if (expr->op != EXPR_LOOKUP || !counter->repeat || pool->ring)
        return 0;
    int64_t samples = int_min(counter->trips, MAX_SAMPLES);
    int64_t shifts = 0;
    for (int64_t i = 0; i < samples; i++) {
        const Expr *trip = expr_integer(pool, i * SAMPLE_STEP % counter->trips);
        Complex entry = expr_bind(pool, expr, counter->repeat->n, trip)->number;
        shifts += is_shift(NULL, factor->label % 2 ? entry.im : entry.re);
    }
    return shifts * counter->trips / samples;
}

static void count_node(const Counter *counter, const Node *node, BlockCount *count) {
    bool multiplies = node->op == NODE_MUL || node->op >= NODE_FMADD;
    bool adds = node->op == NODE_ADD || node->op == NODE_SUB || node->op >= NODE_FMADD;
    block_count_add(count, (BlockCount){adds, multiplies, 0, adds || multiplies}, counter->trips);
    if (multiplies) {
        int64_t shifts = shifting_trips(counter, &counter->unroller.graph->nodes.items[node->operands[1]]);
        count->mults -= shifts;
        count->shifts += shifts;
    }
}

BlockCount block_count(ExprPool *pool, const Formula *formula, Domain domain, bool fuses,
                       const Expr *repeat) {
    Graph graph = {.job = pool->job, .ring = pool->ring, .fuses = fuses && !pool->ring};
    Counter counter = {{pool, &graph, multiply, {0}}, repeat, repeat ? repeat->most + 1 : 1, {0}};
    const Value *in = value_inputs(&graph, formula->inputs, domain == DOMAIN_COMPLEX);
    const Value *out = unroll(&counter.unroller, formula, in, domain);
    int width = domain_width(formula_result(formula, domain));
    int scalars = (int)formula->outputs * width;
    int *outputs = NEW(pool->job, int, scalars);
    for (int i = 0; i < scalars; i++)
        outputs[i] = scalar_settle(&graph, i % width ? out[i / width].im : out[i / width].re);
    const int *uses = graph_finish(&graph, outputs, scalars);
    BlockCount count = {0};
    for (int at = 0; at < graph.nodes.count; at++)
        if (uses[at])
            count_node(&counter, &graph.nodes.items[at], &count);
    return count;
}
