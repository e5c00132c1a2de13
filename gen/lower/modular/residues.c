#include "gen/lower/modular/residues.h"

#include "gen/lower/modular/lazy.h"

#include <math.h>

typedef struct {
    Modular modular;
    const Arithmetic *arithmetic;
    Streams *streams;
    const Sweep *sweep;
    Lazy *values; // by node
} Widening;

static const Arithmetic *arithmetic_for(Target target, const Ring *ring) {
    const Arithmetic *doubles = doubles_arithmetic(ring, target.isa, target.scalar_bytes);
    return doubles ? doubles : integers_arithmetic(ring);
}

ResidueForm residues_table_form(Target target, const Ring *ring) {
    return arithmetic_for(target, ring)->table_form;
}

static bool is_lazy(const Array *array) {
    return array->is_temporary && !array->residues.are_settled;
}

static Lazy loaded(Widening *widening, const Array *array, int value) {
    if (array->residues.are_centred)
        return integers_take_centred(&widening->modular, value, array->residues.modulus);
    if (array->buffer == BUFFER_FILTER) // each ring has prepared its own share
        return integers_take(&widening->modular, value, widening->modular.ring->modulus);
    if (!is_lazy(array))
        return integers_take(&widening->modular, value, array->residues.modulus);
    bool is_double = widening->arithmetic->table_form == RESIDUE_DOUBLE;
    double most = fmax(array->residues.most, 1);
    return (Lazy){value, is_double ? -most : 0, most, is_double};
}

static int entry(Widening *widening, const Expr *coefficient, int part) {
    bool is_uniform;
    Place place = streams_coefficient(widening->streams, coefficient, part, &is_uniform);
    return code_memory(widening->modular.words.code, is_uniform ? OP_BROADCAST : OP_LOAD,
                       widening->sweep->lanes, place, NO_OPERAND);
}

static Lazy product(Widening *widening, Lazy *a, int factor) {
    Modular *m = &widening->modular;
    const Arithmetic *arithmetic = widening->arithmetic;
    const Node *node = &widening->sweep->graph.nodes.items[factor];
    if (node->op == NODE_CONSTANT)
        return arithmetic->times_constant(m, a, ring_from_wide(m->ring, node->constant));
    const Operand *operand = node->op == NODE_FACTOR ? &widening->sweep->operands.items[node->label] : NULL;
    if (!operand || !operand->coefficient)
        return arithmetic->times_data(m, a, &widening->values[factor]);
    int quotient = NO_OPERAND, parts = operand->coefficient->type == TYPE_COMPLEX ? 2 : 1;
    if (arithmetic->table_form == RESIDUE_WITH_QUOTIENT)
        quotient = entry(widening, operand->coefficient, operand->part + parts);
    return arithmetic->times_entry(m, a, entry(widening, operand->coefficient, operand->part), quotient);
}

static Lazy computed(Widening *widening, const Node *node) {
    Modular *m = &widening->modular;
    Lazy zero = integers_take(m, word_constant(&m->words, 0), 1);
    if (node->op == NODE_CONSTANT)
        return zero; // any other is only ever a factor
    Lazy *a = &widening->values[node->operands[0]];
    if (node->op == NODE_MUL)
        return product(widening, a, node->operands[1]);
    if (node->op == NODE_NEG)
        return widening->arithmetic->add(m, &zero, a, true);
    return widening->arithmetic->add(m, a, &widening->values[node->operands[1]], node->op == NODE_SUB);
}

static void count(const Graph *graph, const Node *node, int lanes, OpCount *total) {
    if (node->op == NODE_ADD || node->op == NODE_SUB)
        total->adds += lanes;
    if (node->op != NODE_MUL)
        return;
    const Node *factor = &graph->nodes.items[node->operands[1]];
    Residue constant = {ring_from_wide(graph->ring, factor->constant), 0};
    *(factor->op == NODE_CONSTANT && ring_rotates_by(graph->ring, constant) ? &total->shifts
                                                                            : &total->mults) += lanes;
}

static int stored(Widening *widening, Array *array, Lazy value) {
    (is_lazy(array) ? widening->arithmetic->keep : widening->arithmetic->settle)(&widening->modular, &value);
    array->residues.most = fmax(array->residues.most, value.most);
    if (array->residues.modulus < widening->modular.ring->modulus)
        array->residues.modulus = widening->modular.ring->modulus;
    return array->residues.are_centred ? integers_centre(&widening->modular, value.value) : value.value;
}

void residues_widen(Streams *streams, Code *code, int *values) {
    const Sweep *sweep = streams->sweep;
    const Graph *graph = &sweep->graph;
    Target target = streams->lowering->target;
    Widening widening = {{{code, target.isa, sweep->lanes, 8 * target.scalar_bytes, {0}}, graph->ring},
                         arithmetic_for(target, graph->ring),
                         streams,
                         sweep,
                         NEW(code->job, Lazy, graph->nodes.count)};
    for (int at = 0; at < graph->nodes.count; at++) {
        const Node *node = &graph->nodes.items[at];
        bool is_read = node->op == NODE_INPUT || node->op == NODE_FACTOR;
        const Array *array = is_read ? sweep->operands.items[node->label].access.array : NULL;
        if (!sweep->uses[at] || (is_read && !array))
            continue;
        widening.values[at] = array ? loaded(&widening, array, values[at]) : computed(&widening, node);
        count(graph, node, sweep->lanes, &code->on_residues);
        if (!node->is_lazy)
            PUSH(code->job, code->anchors, widening.values[at].value);
    }
    for (int i = 0; i < sweep->stores.count; i++) {
        int node = sweep->results.items[i];
        values[node] = stored(&widening, sweep->stores.items[i].array, widening.values[node]);
    }
}
