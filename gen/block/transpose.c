#include "gen/block/transpose.h"

typedef struct {
    Graph *graph;
    const Graph *forward;
    Scalar *flows; // by node of the forward graph
} Reversal;

static void send(Reversal *reversal, int node, Scalar flow) {
    reversal->flows[node] = scalar_add(reversal->graph, reversal->flows[node], flow);
}

static void send_back(Reversal *reversal, const Node *node, Scalar flow) {
    if (node->op == NODE_ABS)
        job_fail(reversal->graph->job, FAILURE_RULE, "a block that is not linear has no adjoint");
    if (node->op == NODE_MUL) {
        const Node *constant = &reversal->forward->nodes.items[node->operands[1]];
        send(reversal, node->operands[0], scalar_scale(reversal->graph, flow, constant->constant));
    } else {
        send(reversal, node->operands[0], flow);
        send(reversal, node->operands[1], node->op == NODE_SUB ? scalar_negate(flow) : flow);
    }
}

static void start_at(Reversal *reversal, Scalar output, Scalar flow) {
    if (output.node != NO_NODE)
        send(reversal, output.node, scalar_scale(reversal->graph, flow, output.scale));
}

// Transposing the real network of a complex one also conjugates it. On residues that would not invert the
// roots, so it is undone, and the constants are conjugated instead.
void transpose_block(Graph *graph, const Formula *block, const Value *in, Value *out, Domain domain) {
    Graph forward = {.job = graph->job, .ring = graph->ring};
    bool has_ring = graph->ring != NULL;
    const Value *sources =
        value_inputs(&forward, block->outputs, formula_result(block, domain) == DOMAIN_COMPLEX);
    Value *sinks = NEW(graph->job, Value, block->inputs);
    block->body->trace(block->body, &forward, sources, sinks, block->is_conjugate != has_ring);

    Reversal reversal = {graph, &forward, NEW(graph->job, Scalar, forward.nodes.count)};
    for (int at = 0; at < forward.nodes.count; at++)
        reversal.flows[at] = scalar_zero();
    for (int64_t i = 0; i < block->inputs; i++) {
        start_at(&reversal, sinks[i].re, in[i].re);
        start_at(&reversal, sinks[i].im, has_ring ? scalar_negate(in[i].im) : in[i].im);
    }
    for (int at = forward.nodes.count - 1; at >= 0; at--) {
        const Node *node = &forward.nodes.items[at];
        if (node->op == NODE_INPUT)
            *(node->label % 2 ? &out[node->label / 2].im : &out[node->label / 2].re) = reversal.flows[at];
        else if (node->op != NODE_CONSTANT)
            send_back(&reversal, node, reversal.flows[at]);
    }
    for (int64_t i = 0; has_ring && i < block->outputs; i++)
        out[i] = value_conjugate(out[i]);
}
