#include "gen/lower/handoff.h"

#include <string.h>

struct Holder {
    int value, lane;
};

struct Transposition {
    int row_count, unit;
    int rows[MAX_LANES], columns[MAX_LANES];
};

Handoff handoff_new(const Array *array, Network network) {
    return (Handoff){array, network, NEW(network.code->job, struct Holder, array->scalars), {0}};
}

void handoff_put(Handoff *handoff, const int64_t *scalars, int value) {
    for (int lane = 0; lane < handoff->network.code->instructions.items[value].lanes; lane++)
        handoff->holders[scalars[lane]] = (struct Holder){value, lane};
}

static int column(Handoff *handoff, const int *rows, int row_count, int unit, int lane) {
    for (int i = 0; i < handoff->transpositions.count; i++) {
        const struct Transposition *done = &handoff->transpositions.items[i];
        if (done->row_count == row_count && done->unit == unit &&
            memcmp(done->rows, rows, (size_t)row_count * sizeof(int)) == 0)
            return done->columns[lane / unit];
    }
    struct Transposition fresh = {.row_count = row_count, .unit = unit};
    memcpy(fresh.rows, rows, (size_t)row_count * sizeof(int));
    network_transpose(handoff->network, rows, row_count, unit, fresh.columns);
    PUSH(handoff->network.code->job, handoff->transpositions, fresh);
    return fresh.columns[lane / unit];
}

int handoff_take(Handoff *handoff, const int64_t *scalars, int lanes) {
    struct Holder first = handoff->holders[scalars[0]];
    for (int unit = 1; unit <= lanes && first.lane % unit == 0; unit *= 2) {
        int rows[MAX_LANES] = {0};
        bool is_column = true;
        for (int i = 0; i < lanes; i++) {
            struct Holder holder = handoff->holders[scalars[i]];
            rows[i / unit] = i % unit ? rows[i / unit] : holder.value;
            is_column &= holder.value == rows[i / unit] && holder.lane == first.lane + i % unit;
        }
        if (is_column)
            return column(handoff, rows, lanes / unit, unit, first.lane);
    }
    int low = handoff_take(handoff, scalars, lanes / 2);
    int high = handoff_take(handoff, scalars + lanes / 2, lanes / 2);
    return code_operation(handoff->network.code, OP_CONCAT, lanes, low, high, NO_OPERAND);
}
