// Rewrites a sweep's graph so that each node is a whole complex value, its two parts in neighbouring lanes.
//
// Complex arithmetic does the same to both parts, but for signs and for which part is where. Those stay
// pending, so that a product by i costs one swap where it meets another value, and a conjugate nothing.
#include "gen/lower/pass.h"

#include "gen/math/integer.h"

// Where a node of the scalar graph lies.
typedef struct {
    int pair, lane;
    bool is_negated;
} Home;

typedef struct {
    const Sweep *sweep;
    const Node *scalars;
    int *partners;     // by scalar node
    Home *homes;       // likewise
    int *first_inputs; // likewise: the first of the block's points that it depends on
    Graph graph;
} Pairing;

// A node as base + term * multiplier. Either of the last two may be NO_NODE.
typedef struct {
    int base, term, multiplier;
    bool negates_base, negates_term;
} Sum;

static Sum sum_of(const Node *node) {
    const int *x = node->operands;
    if (node->op < NODE_FMADD)
        return node->op == NODE_MUL ? (Sum){x[0], NO_NODE, x[1], false, false}
                                    : (Sum){x[0], x[1], NO_NODE, false, node->op == NODE_SUB};
    return (Sum){x[2], x[0], x[1], node->op == NODE_FMSUB || node->op == NODE_FNMSUB,
                 node->op >= NODE_FNMADD};
}

static Sum commuted(Sum sum) {
    return (Sum){sum.term, sum.base, sum.multiplier, sum.negates_term, sum.negates_base};
}

// ---- Partners, from the results back ----

static bool marry(Pairing *pairing, int a, int b) {
    int *partners = pairing->partners;
    if (a == NO_NODE || b == NO_NODE || a == b)
        return a == NO_NODE && b == NO_NODE;
    if (partners[a] != NO_NODE || partners[b] != NO_NODE)
        return partners[a] == b;
    partners[a] = b;
    partners[b] = a;
    return true;
}

static bool are_parts(const Sweep *sweep, const Access *re, const Access *im) {
    for (int d = 0; d < sweep->loops.count; d++)
        if (re->strides[d] != im->strides[d])
            return false;
    return im->offset == re->offset + 1 && im->rest == re->rest;
}

// Partners depend on the same points, and are made in the same order.
static bool are_crossed(const Pairing *pairing, Sum a, Sum b) {
    if (pairing->partners[a.base] != NO_NODE)
        return pairing->partners[a.base] == b.term;
    if (pairing->partners[a.term] != NO_NODE)
        return pairing->partners[a.term] == b.base;
    const int *first_inputs = pairing->first_inputs;
    if (first_inputs[a.base] != first_inputs[a.term])
        return first_inputs[a.base] != first_inputs[b.base];
    if (a.base == b.base || a.base == b.term)
        return a.base == b.base;
    return (a.base < a.term) != (b.base < b.term);
}

static bool marry_operands(Pairing *pairing, const Node *first, const Node *second) {
    const Operand *operands = pairing->sweep->operands.items;
    if (first->op == NODE_INPUT || second->op == NODE_INPUT)
        return first->op == second->op && second->label == first->label + 1 &&
               are_parts(pairing->sweep, &operands[first->label].access, &operands[second->label].access);
    if (first->operands[1] == NO_NODE || second->operands[1] == NO_NODE)
        return false;
    Sum a = sum_of(first), b = sum_of(second);
    if (a.multiplier != b.multiplier)
        return false;
    if (a.multiplier == NO_NODE) {
        b = are_crossed(pairing, a, b) ? commuted(b) : b;
    } else {
        const Node *multiplier = &pairing->scalars[a.multiplier];
        if (multiplier->op == NODE_FACTOR && !operands[multiplier->label].coefficient)
            return false; // a spectrum has no copy for each part
    }
    return marry(pairing, a.base, b.base) && marry(pairing, a.term, b.term);
}

static int without_sign(const Pairing *pairing, int node) {
    return pairing->scalars[node].op == NODE_NEG ? pairing->scalars[node].operands[0] : node;
}

static bool find_partners(Pairing *pairing) {
    const Sweep *sweep = pairing->sweep;
    for (int at = 0; at < sweep->graph.nodes.count; at++) {
        const Node *node = &pairing->scalars[at];
        int first =
            node->op == NODE_INPUT ? node->label - sweep->operands.items[node->label].part : INT32_MAX;
        for (int k = 0; k < 3 && node->operands[k] != NO_NODE; k++)
            first = (int)int_min(first, pairing->first_inputs[node->operands[k]]);
        pairing->first_inputs[at] = first;
        pairing->partners[at] = NO_NODE;
    }
    for (int i = 0; i < sweep->results.count; i += 2)
        if (!are_parts(sweep, &sweep->stores.items[i], &sweep->stores.items[i + 1]) ||
            !marry(pairing, without_sign(pairing, sweep->results.items[i]),
                   without_sign(pairing, sweep->results.items[i + 1])))
            return false;
    // A pair's users all come after its earlier node.
    for (int at = sweep->graph.nodes.count - 1; at >= 0; at--)
        if (pairing->partners[at] > at &&
            !marry_operands(pairing, &pairing->scalars[at], &pairing->scalars[pairing->partners[at]]))
            return false;
    return true;
}

// ---- Pairs, from the inputs on ----

static int alternating(Pairing *pairing, Wide constant) {
    return graph_intern(&pairing->graph,
                        (Node){NODE_ALTERNATING, {NO_NODE, NO_NODE, NO_NODE}, .constant = constant});
}

// The homes of a pair's first lane and of its second, or of what belongs there.
typedef struct {
    int pair;
    bool is_negated[2];
} Signed;

static Signed in_lanes(Pairing *pairing, int first, int second, bool negates_first, bool negates_second) {
    Home a = pairing->homes[first], b = pairing->homes[second];
    int pair = a.lane == 0 ? a.pair : graph_operation(&pairing->graph, NODE_SWAP, a.pair, NO_NODE, NO_NODE);
    return (Signed){pair, {a.is_negated != negates_first, b.is_negated != negates_second}};
}

// Leaves the two signs alike if `like` has them so, and else unlike.
static Signed with_signs_of(Pairing *pairing, Signed value, Signed like) {
    if ((value.is_negated[0] == value.is_negated[1]) == (like.is_negated[0] == like.is_negated[1]))
        return value;
    value.pair =
        graph_operation(&pairing->graph, NODE_MUL, value.pair, alternating(pairing, wide_of(1)), NO_NODE);
    value.is_negated[0] = !value.is_negated[0];
    return value;
}

// The imaginary part of a coefficient alternates in its table.
static int multiplier_of(Pairing *pairing, int multiplier, Signed *multiplied) {
    const Node *node = &pairing->scalars[multiplier];
    multiplied->is_negated[0] ^= node->op == NODE_FACTOR && pairing->sweep->operands.items[node->label].part;
    return graph_intern(&pairing->graph, *node);
}

// The result has the base's signs.
static int add_to(Pairing *pairing, Signed base, Signed term, int multiplier) {
    bool subtracts = base.is_negated[1] != term.is_negated[1];
    bool alternates = subtracts != (base.is_negated[0] != term.is_negated[0]);
    int factor;
    if (multiplier != NO_NODE && (!alternates || pairing->scalars[multiplier].op == NODE_FACTOR)) {
        factor = multiplier_of(pairing, multiplier, &term);
        term = with_signs_of(pairing, term, base);
    } else if (alternates && pairing->graph.fuses) {
        factor =
            alternating(pairing, multiplier == NO_NODE ? wide_of(1) : pairing->scalars[multiplier].constant);
    } else {
        term = with_signs_of(pairing, term, base);
        return graph_operation(&pairing->graph, subtracts ? NODE_SUB : NODE_ADD, base.pair, term.pair,
                               NO_NODE);
    }
    return graph_operation(&pairing->graph, subtracts ? NODE_FNMADD : NODE_FMADD, term.pair, factor,
                           base.pair);
}

// Results are mostly the first input plus others, and so come out the right way round if sums follow it.
// A twiddled value follows the factor, not the product by its imaginary part.
static int leading_operand(const Pairing *pairing, Sum sum) {
    if (sum.term == NO_NODE)
        return sum.base;
    int of_base = pairing->first_inputs[sum.base], of_term = pairing->first_inputs[sum.term];
    bool is_term = of_term < of_base || (of_term == of_base && pairing->scalars[sum.base].op == NODE_MUL);
    return is_term ? sum.term : sum.base;
}

static void pair_up(Pairing *pairing, int node) {
    int leader = leading_operand(pairing, sum_of(&pairing->scalars[node]));
    bool is_first = pairing->homes[leader].lane == 0;
    int first = is_first ? node : pairing->partners[node], second = pairing->partners[first];
    Sum a = sum_of(&pairing->scalars[first]), b = sum_of(&pairing->scalars[second]);
    if (a.multiplier == NO_NODE) {
        a = a.base == (is_first ? leader : pairing->partners[leader]) ? a : commuted(a);
        b = pairing->partners[a.base] == b.base ? b : commuted(b);
    }
    bool is_lazy = pairing->scalars[node].is_lazy;
    pairing->graph.is_lazy = true;
    Signed result = in_lanes(pairing, a.base, b.base, a.negates_base, b.negates_base);
    if (a.term == NO_NODE) {
        pairing->graph.is_lazy = is_lazy;
        int factor = multiplier_of(pairing, a.multiplier, &result);
        result.pair = graph_operation(&pairing->graph, NODE_MUL, result.pair, factor, NO_NODE);
    } else {
        Signed term = in_lanes(pairing, a.term, b.term, a.negates_term, b.negates_term);
        pairing->graph.is_lazy = is_lazy;
        result.pair = add_to(pairing, result, term, a.multiplier);
    }
    pairing->homes[first] = (Home){result.pair, 0, result.is_negated[0]};
    pairing->homes[second] = (Home){result.pair, 1, result.is_negated[1]};
}

static int settle(Pairing *pairing, int re, int im) {
    int parts[] = {without_sign(pairing, re), without_sign(pairing, im)};
    Signed value = in_lanes(pairing, parts[0], parts[1], parts[0] != re, parts[1] != im);
    value = with_signs_of(pairing, value, (Signed){0});
    return value.is_negated[0] ? graph_operation(&pairing->graph, NODE_NEG, value.pair, NO_NODE, NO_NODE)
                               : value.pair;
}

bool pairs_form(Sweep *sweep) {
    Job *job = sweep->graph.job;
    int count = sweep->graph.nodes.count;
    Pairing pairing = {sweep,
                       sweep->graph.nodes.items,
                       NEW(job, int, count),
                       NEW(job, Home, count),
                       NEW(job, int, count),
                       .graph = {.job = job, .fuses = sweep->graph.fuses}};
    if (!find_partners(&pairing))
        return false;
    for (int at = 0; at < count; at++) {
        int partner = pairing.partners[at];
        if (partner > at && pairing.scalars[at].op == NODE_INPUT) {
            int pair = graph_intern(&pairing.graph, pairing.scalars[at]);
            pairing.homes[at] = (Home){pair, 0, false};
            pairing.homes[partner] = (Home){pair, 1, false};
        } else if (partner > at) {
            pair_up(&pairing, at);
        }
    }
    pairing.graph.is_lazy = true;
    sweep->results.count = sweep->stores.count /= 2;
    for (ptrdiff_t i = 0; i < sweep->results.count; i++) {
        sweep->results.items[i] =
            settle(&pairing, sweep->results.items[2 * i], sweep->results.items[2 * i + 1]);
        sweep->stores.items[i] = sweep->stores.items[2 * i];
    }
    sweep->graph = pairing.graph;
    sweep->uses = graph_finish(&sweep->graph, sweep->results.items, sweep->results.count);
    return true;
}
