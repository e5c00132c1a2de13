#include "gen/block/graph.h"

#include <math.h>
#include <string.h>

typedef struct {
    Node node;
    int index;
} Known;

static bool matches(const void *entry, const void *key) {
    const Node *x = &((const Known *)entry)->node;
    const Node *y = key;
    return x->op == y->op && x->label == y->label && x->constant.high == y->constant.high &&
           memcmp(x->operands, y->operands, sizeof x->operands) == 0;
}

int graph_intern(Graph *graph, Node node) {
    uint64_t hash = hash_mix(node.op, (uint64_t)node.label << 32 | (uint32_t)node.operands[0]);
    hash = hash_mix(hash, (uint64_t)node.operands[1] << 32 | (uint32_t)node.operands[2]);
    void **slot = hash_slot(graph->job, &graph->known, hash_double(hash, node.constant.high), matches, &node);
    if (!*slot) {
        node.is_lazy = graph->is_lazy || node.operands[0] == NO_NODE;
        Known known = {node, PUSH(graph->job, graph->nodes, node)};
        *slot = COPY(graph->job, Known, &known, 1);
    }
    return ((const Known *)*slot)->index;
}

int graph_operation(Graph *graph, NodeOp op, int a, int b, int c) {
    return graph_intern(graph, (Node){.op = op, .operands = {a, b, c}});
}

static int leaf(Graph *graph, NodeOp op, int label) {
    return graph_intern(graph, (Node){.op = op, .operands = {NO_NODE, NO_NODE, NO_NODE}, .label = label});
}

// Constants are kept positive, so that c and -c share their products. The label tells apart large residues.
static int magnitude_node(Graph *graph, Wide constant) {
    constant = constant.high < 0 ? wide_negate(constant) : constant;
    return graph_intern(
        graph, (Node){NODE_CONSTANT, {NO_NODE, NO_NODE, NO_NODE}, (int)constant.low, constant, false, 0});
}

static bool is_negative(Scalar a) {
    return a.scale.high < 0;
}

static double magnitude(Scalar a) {
    return fabs(a.scale.high);
}

// Reals that round alike are taken to be equal, but not residues.
static bool are_alike(const Graph *graph, Scalar a, Scalar b) {
    double low = is_negative(a) == is_negative(b) ? b.scale.low : -b.scale.low;
    return magnitude(a) == magnitude(b) && (!graph->ring || a.scale.low == low);
}

static Scalar plain(int node, Wide scale) {
    return (Scalar){node, NO_NODE, scale};
}

Scalar scalar_zero(void) {
    return plain(NO_NODE, wide_of(0));
}

Scalar scalar_input(Graph *graph, int label) {
    return plain(leaf(graph, NODE_INPUT, label), wide_of(1));
}

Scalar scalar_negate(Scalar a) {
    a.scale = wide_negate(a.scale);
    return a;
}

static Scalar with_scale(const Graph *graph, Scalar a, Wide scale) {
    const Ring *ring = graph->ring;
    a.scale = ring ? ring_to_wide(ring, ring_from_wide(ring, scale)) : wide_snap(scale);
    return a.scale.high == 0 ? scalar_zero() : a;
}

Scalar scalar_scale(const Graph *graph, Scalar a, Wide constant) {
    const Ring *ring = graph->ring;
    if (!ring)
        return with_scale(graph, a, wide_multiply(a.scale, constant));
    uint64_t product =
        mod_multiply(ring_from_wide(ring, a.scale), ring_from_wide(ring, constant), ring->modulus);
    return with_scale(graph, a, ring_to_wide(ring, product));
}

static Scalar apply_factor(Graph *graph, Scalar a) {
    return a.factor == NO_NODE ? a
                               : plain(graph_operation(graph, NODE_MUL, a.node, a.factor, NO_NODE), a.scale);
}

static double significand_of(double value) {
    int exponent;
    return fabs(frexp(value, &exponent));
}

// Where the node has been multiplied already, by a constant that is a power of two away, a shift will do.
static int constant_product(Graph *graph, int node, Wide constant) {
    int earlier = graph->nodes.items[node].product;
    if (earlier) {
        double known = graph->nodes.items[graph->nodes.items[earlier].operands[1]].constant.high;
        double ratio = fabs(constant.high) / known;
        if (ratio != 1 && significand_of(known) == significand_of(constant.high))
            return graph_operation(graph, NODE_MUL, earlier, magnitude_node(graph, wide_of(ratio)), NO_NODE);
    }
    int product = graph_operation(graph, NODE_MUL, node, magnitude_node(graph, constant), NO_NODE);
    if (!earlier && !graph->ring && !graph->fuses && significand_of(constant.high) != 0.5)
        graph->nodes.items[node].product = product;
    return product;
}

// Leaves only a sign pending.
static Scalar apply_all(Graph *graph, Scalar a) {
    a = apply_factor(graph, a);
    if (magnitude(a) == 1)
        return a;
    return plain(constant_product(graph, a.node, a.scale), wide_of(is_negative(a) ? -1 : 1));
}

Scalar scalar_times_factor(Graph *graph, Scalar a, int label) {
    if (a.scale.high == 0)
        return a;
    a = apply_factor(graph, a);
    a.factor = leaf(graph, NODE_FACTOR, label);
    return a;
}

// a + b, where b is its node times `multiplier` on a's scale.
static Scalar fuse(Graph *graph, Scalar a, Scalar b, int multiplier) {
    bool is_factor = graph->nodes.items[multiplier].op == NODE_FACTOR;
    if (is_factor && is_negative(a) && !is_negative(b)) // nothing repeats it, so it may as well be positive
        return plain(graph_operation(graph, NODE_FMSUB, b.node, multiplier, a.node), wide_negate(a.scale));
    NodeOp op = is_negative(a) == is_negative(b) ? NODE_FMADD : NODE_FNMADD;
    return plain(graph_operation(graph, op, b.node, multiplier, a.node), a.scale);
}

static Scalar add_alike(Graph *graph, Scalar a, Scalar b) {
    if (graph->fuses && b.factor != NO_NODE)
        return fuse(graph, apply_factor(graph, a), b, b.factor);
    if (graph->fuses && a.factor != NO_NODE)
        return fuse(graph, b, a, a.factor);
    a = apply_factor(graph, a);
    b = apply_factor(graph, b);
    NodeOp op = is_negative(a) == is_negative(b) ? NODE_ADD : NODE_SUB;
    Scalar first = a.node < b.node ? a : b;
    int second = a.node < b.node ? b.node : a.node;
    return plain(graph_operation(graph, op, first.node, second, NO_NODE), first.scale);
}

// Keeps one scale pending and fuses their ratio. Keeping the larger makes the ratio at most 1, and
// keeping a scale of 1 leaves nothing to do later.
static Scalar add_unlike_fused(Graph *graph, Scalar a, Scalar b) {
    a = apply_factor(graph, a);
    b = apply_factor(graph, b);
    bool keeps_a = magnitude(a) == 1 || (magnitude(b) != 1 && magnitude(a) > magnitude(b));
    Scalar kept = keeps_a ? a : b;
    Scalar other = keeps_a ? b : a;
    return fuse(graph, kept, other, magnitude_node(graph, wide_divide(other.scale, kept.scale)));
}

Scalar scalar_add(Graph *graph, Scalar a, Scalar b) {
    if (a.scale.high == 0 || b.scale.high == 0)
        return a.scale.high == 0 ? b : a;
    if (a.node == b.node && a.factor == b.factor)
        return with_scale(graph, a, wide_add(a.scale, b.scale));
    if (are_alike(graph, a, b))
        return add_alike(graph, a, b);
    if (graph->fuses)
        return add_unlike_fused(graph, a, b);
    a = apply_all(graph, a);
    return add_alike(graph, a, apply_all(graph, b));
}

Scalar scalar_abs(Graph *graph, Scalar a) {
    if (a.scale.high == 0)
        return a;
    a = apply_factor(graph, is_negative(a) ? scalar_negate(a) : a);
    return plain(graph_operation(graph, NODE_ABS, a.node, NO_NODE, NO_NODE), a.scale);
}

int scalar_settle(Graph *graph, Scalar a) {
    if (a.scale.high == 0)
        return leaf(graph, NODE_CONSTANT, 0);
    a = apply_all(graph, a);
    return is_negative(a) ? graph_operation(graph, NODE_NEG, a.node, NO_NODE, NO_NODE) : a.node;
}

static int *count_uses(const Graph *graph, const int *outputs, int count) {
    int *uses = NEW(graph->job, int, graph->nodes.count);
    for (int i = 0; i < count; i++)
        uses[outputs[i]]++;
    for (int at = graph->nodes.count - 1; at >= 0; at--)
        for (int k = 0; k < 3 && uses[at] && graph->nodes.items[at].operands[k] != NO_NODE; k++)
            uses[graph->nodes.items[at].operands[k]]++;
    return uses;
}

static void swap_operands(Node *node) {
    int first = node->operands[0];
    node->operands[0] = node->operands[1];
    node->operands[1] = first;
}

// Makes a node compute its own negative, if it has one user and that costs nothing.
static bool flip(Graph *graph, const int *uses, int index, int depth) {
    Node *node = &graph->nodes.items[index];
    if (uses[index] != 1 || depth == 0)
        return false;
    if (node->op >= NODE_FMADD) {
        node->op = NODE_FMADD + NODE_FNMSUB - node->op;
        return true;
    }
    if (node->op == NODE_SUB) {
        swap_operands(node);
        return true;
    }
    if (node->op == NODE_MUL || node->op == NODE_SWAP)
        return flip(graph, uses, node->operands[0], depth - 1);
    for (int k = 0; k < 2 && node->op == NODE_ADD; k++) {
        if (flip(graph, uses, node->operands[0], depth - 1)) {
            node->op = NODE_SUB;
            return true;
        }
        swap_operands(node);
    }
    return false;
}

int *graph_finish(Graph *graph, int *outputs, int count) {
    const int *uses = count_uses(graph, outputs, count);
    for (int i = 0; i < count; i++) {
        const Node *node = &graph->nodes.items[outputs[i]];
        if (node->op == NODE_NEG && uses[outputs[i]] == 1 && flip(graph, uses, node->operands[0], 4))
            outputs[i] = node->operands[0];
    }
    graph->known = (HashTable){0}; // flipped nodes are no longer what it says
    return count_uses(graph, outputs, count);
}
