// Widens a sweep's scalar graph into vector instructions, with its loads and stores around it.
#include "gen/base/text.h"
#include "gen/lower/handoff.h"
#include "gen/lower/modular/residues.h"

// Past this, the spills of one long block cost as much as the temporary did.
enum { MAX_JOINED_NODES = 500 };

typedef struct {
    const Sweep *sweep;
    Streams streams;
    Network network;
    int *values; // the instruction of each node

    // Where two sweeps are joined: the temporary between them, and the trip of each loop.
    Handoff *handoff;
    int64_t *trips;
} Widening;

// If the access is to the handoff, which of its scalars each lane reaches.
static bool is_handed_off(const Widening *widening, const Access *access, int64_t *scalars) {
    const Sweep *sweep = widening->sweep;
    if (!widening->handoff || access->array != widening->handoff->array)
        return false;
    int64_t start = access->offset;
    for (int d = sweep->driver_count; d < sweep->loops.count; d++) {
        Axis axis = sweep->loops.items[d].axis;
        start += access->strides[d] * axis_value(axis, widening->trips[d]);
    }
    for (int i = 0; i < sweep_vector_scalars(sweep); i++)
        scalars[i] = start + streams_distance(&widening->streams, access, i);
    return true;
}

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
        if (node->op != op || !sweep->uses[at] || operand_of(sweep, node)->coefficient)
            continue;
        int64_t scalars[MAX_LANES];
        if (is_handed_off(widening, &operand_of(sweep, node)->access, scalars)) {
            widening->values[at] = handoff_take(widening->handoff, scalars, widening->network.lanes);
            continue;
        }
        Transfer transfer = streams_transfer(&widening->streams, &operand_of(sweep, node)->access);
        PUSH(code->job, transfers, transfer);
        PUSH(code->job, nodes, at);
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
    static const uint8_t swap[MAX_LANES] = {1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14};
    int lanes = widening->network.lanes;
    if (node->op == NODE_CONSTANT || node->op == NODE_ALTERNATING)
        return code_constant(code, node->op == NODE_CONSTANT ? OP_CONSTANT : OP_ALTERNATING, lanes,
                             node->constant.high);
    if (node->op == NODE_SWAP)
        return code_shuffle(code, widening->values[node->operands[0]], widening->values[node->operands[0]],
                            swap, false);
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
    LIST(Transfer) transfers = {0};
    for (int i = 0; i < sweep->stores.count; i++) {
        int value = widening->values[sweep->results.items[i]];
        int64_t scalars[MAX_LANES];
        if (is_handed_off(widening, &sweep->stores.items[i], scalars)) {
            handoff_put(widening->handoff, scalars, value);
            continue;
        }
        Transfer transfer = streams_transfer(&widening->streams, &sweep->stores.items[i]);
        transfer.value = value;
        PUSH(widening->network.code->job, transfers, transfer);
    }
    network_store(&widening->network, transfers.items, transfers.count);
}

static void widen_block(Widening *widening) {
    const Sweep *sweep = widening->sweep;
    load_arrays(widening, NODE_INPUT);
    load_arrays(widening, NODE_FACTOR);
    if (sweep->graph.ring)
        residues_widen(&widening->streams, widening->network.code, widening->values);
    for (int at = 0; !sweep->graph.ring && at < sweep->graph.nodes.count; at++) {
        const Node *node = &sweep->graph.nodes.items[at];
        const Operand *operand = operand_of(sweep, node);
        if (sweep->uses[at] && (!operand || operand->coefficient))
            widening->values[at] = widen(widening, node);
    }
    store_results(widening);
}

static Widening widening_new(Lowering *lowering, const Sweep *sweep, Code *code) {
    Target target = lowering->target;
    Network network = {code, sweep_vector_scalars(sweep), PIECE_BYTES / target.scalar_bytes,
                       target.isa == ISA_AVX512};
    return (Widening){sweep, streams_new(lowering, sweep), network,
                      .values = NEW(lowering->job, int, sweep->graph.nodes.count)};
}

// ---- Two sweeps as one straight-line stage ----

static int64_t total_trips(const Sweep *sweep) {
    int64_t trips = 1;
    for (int d = sweep->driver_count; d < sweep->loops.count; d++)
        trips *= sweep->loops.items[d].axis.trips;
    return trips;
}

static bool is_strided(const Sweep *sweep, const Array *array) {
    for (int i = 0; i < sweep->operands.count; i++)
        if (sweep->operands.items[i].access.array == array && sweep->operands.items[i].access.rest)
            return false;
    for (int i = 0; i < sweep->stores.count; i++)
        if (sweep->stores.items[i].array == array && sweep->stores.items[i].rest)
            return false;
    return true;
}

bool stage_can_join(const Sweep *first, const Sweep *second) {
    const Array *between = first->stores.items[0].array;
    bool turns =
        (first->reach[SIDE_TARGET] == REACH_CONTIGUOUS) != (second->reach[SIDE_SOURCE] == REACH_CONTIGUOUS);
    int64_t nodes =
        total_trips(first) * first->graph.nodes.count + total_trips(second) * second->graph.nodes.count;
    return sweep_vector_scalars(first) > 1 && sweep_vector_scalars(second) > 1 && !first->next &&
           !second->next && turns && nodes <= MAX_JOINED_NODES && is_strided(first, between) &&
           is_strided(second, between);
}

static void next_trip(const Sweep *sweep, int64_t *trips) {
    for (int d = sweep->loops.count - 1;
         d >= sweep->driver_count && ++trips[d] == sweep->loops.items[d].axis.trips; d--)
        trips[d] = 0;
}

// Moves a place to its trip of the sweep's own loops, and into the joined stage's list of streams.
static void settle(const Widening *widening, const Stage *alone, int first_stream, int *stream,
                   int64_t *offset) {
    const Sweep *sweep = widening->sweep;
    for (int d = sweep->driver_count; d < sweep->loops.count; d++)
        *offset += stride_moved(alone->streams[*stream].strides[d], widening->trips[d],
                                sweep->loops.items[d].axis.trips);
    *stream += first_stream;
}

typedef LIST(Stream) StreamList;

static void add_every_trip(Widening *widening, StreamList *streams) {
    Code *code = widening->network.code;
    int64_t count = total_trips(widening->sweep);
    int *ends = NEW(code->job, int, count);
    int at = code->instructions.count;
    widening->trips = NEW(code->job, int64_t, widening->sweep->loops.count);
    for (int64_t trip = 0; trip < count; trip++, next_trip(widening->sweep, widening->trips)) {
        widen_block(widening);
        ends[trip] = code->instructions.count;
    }
    Stage alone = {0}; // only now are the tables' strides known
    streams_finish(&widening->streams, &alone);
    for (int64_t trip = 0; trip < count; trip++, next_trip(widening->sweep, widening->trips)) {
        for (; at < ends[trip]; at++) {
            Op op = code->instructions.items[at].op;
            Place *place = &code->instructions.items[at].place;
            if (op != OP_LOAD && op != OP_BROADCAST && op != OP_STORE)
                continue;
            settle(widening, &alone, streams->count, &place->stream, &place->offset);
            if (place->index_stream != NO_STREAM)
                settle(widening, &alone, streams->count, &place->index_stream, &place->index_offset);
        }
    }
    for (int i = 0; i < alone.stream_count; i++)
        PUSH(code->job, *streams, alone.streams[i]);
}

static void join(Lowering *lowering, const Sweep *first, Code *code, Stage *stage) {
    Widening widenings[2];
    widenings[0] = widening_new(lowering, first, code);
    widenings[1] = widening_new(lowering, first->next, code);
    Handoff handoff = handoff_new(first->stores.items[0].array, widenings[0].network);
    StreamList streams = {0};
    for (int i = 0; i < 2; i++) {
        widenings[i].handoff = &handoff;
        add_every_trip(&widenings[i], &streams);
    }
    stage->description = text_format(code->job, "%s, then %s", first->description, first->next->description);
    stage->outer_count = first->driver_count;
    stage->streams = streams.items;
    stage->stream_count = streams.count;
}

const Stage *stage_vectorize(Lowering *lowering, const Sweep *sweep) {
    Code code = {.job = lowering->job};
    Stage *stage = NEW(lowering->job, Stage, 1);
    if (sweep->next) {
        join(lowering, sweep, &code, stage);
    } else {
        Widening widening = widening_new(lowering, sweep, &code);
        widen_block(&widening);
        streams_finish(&widening.streams, stage);
        stage->description = sweep->description;
    }
    code_schedule(&code, stage);
    return stage;
}
