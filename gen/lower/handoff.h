// A temporary that never leaves the registers: what one sweep would store, the next one takes transposed.
#ifndef GEN_LOWER_HANDOFF_H
#define GEN_LOWER_HANDOFF_H

#include "gen/lower/network.h"
#include "gen/lower/view.h"

typedef struct {
    const Array *array;
    Network network;
    struct Holder *holders; // by scalar
    LIST(struct Transposition) transpositions;
} Handoff;

Handoff handoff_new(const Array *array, Network network);

// `scalars` says which of the array's is in each lane.
void handoff_put(Handoff *handoff, const int64_t *scalars, int value);
int handoff_take(Handoff *handoff, const int64_t *scalars, int lanes);

#endif
