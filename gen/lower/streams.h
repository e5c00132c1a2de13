// The pointers of one stage, and the tables that it reads through them.
#ifndef GEN_LOWER_STREAMS_H
#define GEN_LOWER_STREAMS_H

#include "gen/lower/network.h"
#include "gen/lower/pass.h"

typedef struct {
    Lowering *lowering;
    const Sweep *sweep;
    uint8_t lane_order[MAX_LANES]; // what each lane adds to the lane loop's variable
    LIST(struct Pointer) pointers;
} Streams;

Streams streams_new(Lowering *lowering, const Sweep *sweep);

// From an access's first scalar to that at this position of its vector, as FORMAT_PLAIN has them.
int64_t streams_distance(const Streams *streams, const Access *access, int position);

Transfer streams_transfer(Streams *streams, const Access *access);

// Where one part of a coefficient is. `is_uniform` is set if all lanes share one scalar.
Place streams_coefficient(Streams *streams, const Expr *coefficient, int part, bool *is_uniform);

// Gives the stage its loops and streams, and the program the tables that it lacks.
void streams_finish(Streams *streams, Stage *stage);

#endif
