#include "gen/lower/handoff.h"

#include <string.h>

struct Holder {
    int value, lane;
};

struct Transposition {
    int row_count;
    int rows[MAX_LANES], columns[MAX_LANES];
};

Handoff handoff_new(const Array *array, Network network) {
    return (Handoff){array, network, NEW(network.code->job, struct Holder, array->scalars), {0}};
}

void handoff_put(Handoff *handoff, const int64_t *scalars, int value) {
    for (int lane = 0; lane < handoff->network.code->instructions.items[value].lanes; lane++)
        handoff->holders[scalars[lane]] = (struct Holder){value, lane};
}

static int column(Handoff *handoff, const int *rows, int row_count, int lane) {
    for (int i = 0; i < handoff->transpositions.count; i++) {
        const struct Transposition *done = &handoff->transpositions.items[i];
        if (done->row_count == row_count && memcmp(done->rows, rows, (size_t)row_count * sizeof(int)) == 0)
            return done->columns[lane];
    }
    struct Transposition fresh = {.row_count = row_count};
    memcpy(fresh.rows, rows, (size_t)row_count * sizeof(int));
    network_transpose(handoff->network, rows, row_count, fresh.columns);
    PUSH(handoff->network.code->job, handoff->transpositions, fresh);
    return fresh.columns[lane];
}

int handoff_take(Handoff *handoff, const int64_t *scalars, int lanes) {
    int rows[MAX_LANES] = {0};
    int lane = handoff->holders[scalars[0]].lane;
    bool is_column = true;
    for (int i = 0; i < lanes; i++) {
        rows[i] = handoff->holders[scalars[i]].value;
        is_column &= handoff->holders[scalars[i]].lane == lane;
    }
    if (is_column)
        return column(handoff, rows, lanes, lane);
    int low = handoff_take(handoff, scalars, lanes / 2);
    int high = handoff_take(handoff, scalars + lanes / 2, lanes / 2);
    return code_operation(handoff->network.code, OP_CONCAT, lanes, low, high, NO_OPERAND);
}
