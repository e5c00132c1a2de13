// Widens a sweep's scalar graph into vector instructions, with its loads and stores around it.
#include "gen/lower/streams.h"

typedef struct {
    const Sweep *sweep;
    Streams streams;
    Network network;
    int *values; // the instruction of each node
} Widening;

static const Operand *operand_of(const Sweep *sweep, const Node *node) {
    return node->op == NODE_INPUT || node->op == NODE_FACTOR ? &sweep->operands.items[node->label] : NULL;
}

static void load_arrays(Widening *widening, NodeOp op) {
    const Sweep *sweep = widening->sweep;
    Code *code = widening->network.code;
    LIST(Transfer) transfers = {0};
    LIST(int) nodes = {0};
    for (int at = 0; at < sweep->graph.nodes.count; at++) {
        const Node *node = &sweep->graph.nodes.items[at];
        if (node->op == op && sweep->uses[at] && !operand_of(sweep, node)->coefficient) {
            Transfer transfer = streams_transfer(&widening->streams, &operand_of(sweep, node)->access);
            PUSH(code->job, transfers, transfer);
            PUSH(code->job, nodes, at);
        }
    }
    int data_loads = code->data_loads.count;
    network_load(&widening->network, transfers.items, transfers.count);
    if (op == NODE_FACTOR) // no store can touch a spectrum
        code->data_loads.count = data_loads;
    for (int i = 0; i < nodes.count; i++)
        widening->values[nodes.items[i]] = transfers.items[i].value;
}

static int widen(Widening *widening, const Node *node) {
    static const Op ops[] = {[NODE_ADD] = OP_ADD,     [NODE_SUB] = OP_SUB,       [NODE_MUL] = OP_MUL,
                             [NODE_NEG] = OP_NEG,     [NODE_ABS] = OP_ABS,       [NODE_FMADD] = OP_FMADD,
                             [NODE_FMSUB] = OP_FMSUB, [NODE_FNMADD] = OP_FNMADD, [NODE_FNMSUB] = OP_FNMSUB};
    Code *code = widening->network.code;
    int lanes = widening->sweep->lanes;
    if (node->op == NODE_CONSTANT)
        return code_constant(code, lanes, node->constant.high);
    if (node->op == NODE_FACTOR) {
        const Operand *operand = operand_of(widening->sweep, node);
        bool is_uniform;
        Place place =
            streams_coefficient(&widening->streams, operand->coefficient, operand->part, &is_uniform);
        return code_memory(code, is_uniform ? OP_BROADCAST : OP_LOAD, lanes, place, NO_OPERAND);
    }
    int operands[3];
    for (int k = 0; k < 3; k++)
        operands[k] = node->operands[k] == NO_NODE ? NO_OPERAND : widening->values[node->operands[k]];
    int value = code_operation(code, ops[node->op], lanes, operands[0], operands[1], operands[2]);
    if (!node->is_lazy)
        PUSH(code->job, code->anchors, value);
    return value;
}

static void store_results(Widening *widening) {
    const Sweep *sweep = widening->sweep;
    Transfer *transfers = NEW(widening->network.code->job, Transfer, sweep->stores.count);
    for (int i = 0; i < sweep->stores.count; i++) {
        transfers[i] = streams_transfer(&widening->streams, &sweep->stores.items[i]);
        transfers[i].value = widening->values[sweep->results.items[i]];
    }
    network_store(&widening->network, transfers, sweep->stores.count);
}

const Stage *stage_vectorize(Lowering *lowering, const Sweep *sweep) {
    Code code = {.job = lowering->job};
    Network network = {&code, sweep->lanes, PIECE_BYTES / lowering->target.scalar_bytes,
                       lowering->target.isa == ISA_AVX512};
    Widening widening = {sweep, streams_new(lowering, sweep), network,
                         NEW(lowering->job, int, sweep->graph.nodes.count)};
    load_arrays(&widening, NODE_INPUT);
    load_arrays(&widening, NODE_FACTOR);
    for (int at = 0; at < sweep->graph.nodes.count; at++) {
        const Node *node = &sweep->graph.nodes.items[at];
        const Operand *operand = operand_of(sweep, node);
        if (sweep->uses[at] && (!operand || operand->coefficient))
            widening.values[at] = widen(&widening, node);
    }
    store_results(&widening);

    Stage *stage = NEW(lowering->job, Stage, 1);
    stage->description = sweep->description;
    code_schedule(&code, stage);
    streams_finish(&widening.streams, stage);
    return stage;
}
