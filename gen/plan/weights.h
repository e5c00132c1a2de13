// The numbers of the speed model, in cycles. bench/fit.c measures better ones.
#ifndef GEN_PLAN_WEIGHTS_H
#define GEN_PLAN_WEIGHTS_H

#include "gen/program/isa.h"

typedef enum {
    WEIGHT_ARITHMETIC,      // an instruction
    WEIGHT_MOVE,            // a vector's load and store, beside the arithmetic
    WEIGHT_MISALIGNED_MOVE, // more for one that no vector boundary suits
    WEIGHT_EVICTION,        // a row that its cache set has no room for
    WEIGHT_SINGLE_EVICTION, // the same where a point is one vector, not two
    WEIGHT_TWIDDLE,         // an instruction of a product by a table's entry, with its share of the loads
    WEIGHT_STORE_SHUFFLE,   // one round of a transposition, for one vector
    WEIGHT_LOAD_SHUFFLE,
    WEIGHT_LEFT_OVER, // a lane that a transposition leaves to move by itself
    WEIGHT_SPILL,     // for each vector and each doubling past the registers
    WEIGHT_ITERATION,
    WEIGHT_LOOKUP,    // an element found through an index table
    WEIGHT_CODE_SIZE, // relative, for each instruction of a block
    WEIGHT_BEYOND_L1, // a byte of a temporary that the first-level cache cannot hold
    WEIGHT_BEYOND_L2,
    WEIGHT_BEYOND_L3,
    WEIGHT_FEW_PAIRS,     // more for a twiddled vector that holds both parts
    WEIGHT_MANY_PAIRS,    // the same where its neighbours and its table are likely to suffer
    WEIGHT_FOLD,          // the wait for memory between the stages of a small real transform
    WEIGHT_GATHER,        // a lane that moves by itself, where too few lie side by side
    WEIGHT_NARROW,        // more for a vector that those few do not fill
    WEIGHT_LOAD_EVICTION, // as WEIGHT_SINGLE_EVICTION, where only the loads are crowded
    WEIGHT_COLUMNS,       // a byte of a temporary that is filled and emptied by narrow columns
    WEIGHT_NARROW_FOLD,   // a point of such a transform, where its columns are narrow
    WEIGHT_PAIR_MOVE,     // more for any vector that holds both parts
    WEIGHT_COUNT,
} Weight;

const double *weights_for(Isa isa);

#endif
