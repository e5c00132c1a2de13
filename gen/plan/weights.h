// The numbers of the speed model, in cycles. bench/fit.c measures better ones.
#ifndef GEN_PLAN_WEIGHTS_H
#define GEN_PLAN_WEIGHTS_H

#include "gen/program/isa.h"

typedef enum {
    WEIGHT_ARITHMETIC,      // an instruction
    WEIGHT_TWIDDLE,         // an instruction of a product by a table's entry, with its share of the loads
    WEIGHT_MOVE,            // a vector's load and store, beside the arithmetic
    WEIGHT_MISALIGNED_MOVE, // more for one that no vector boundary suits
    WEIGHT_NARROW_MOVE,     // more for one that the columns do not fill
    WEIGHT_PAIR_MOVE,       // more for one that holds both parts
    WEIGHT_FEW_PAIRS,       // more again if it is twiddled
    WEIGHT_MANY_PAIRS,      // the same where its neighbours and its table are likely to suffer
    WEIGHT_STORE_SHUFFLE,   // one round of a transposition, for one vector
    WEIGHT_LOAD_SHUFFLE,
    WEIGHT_LEFT_OVER,   // a lane that a transposition leaves to move by itself
    WEIGHT_GATHER,      // a lane that moves by itself because no transposition serves
    WEIGHT_LOOKUP,      // an element found through an index table
    WEIGHT_FOLD,        // the wait for memory between the stages of a small real transform
    WEIGHT_NARROW_FOLD, // a point of a real transform whose columns do not fill a vector
    WEIGHT_SPILL,       // for each vector and each doubling past the registers
    WEIGHT_ITERATION,
    WEIGHT_CODE_SIZE,       // relative, for each instruction of a block
    WEIGHT_EVICTION,        // a row that its cache set has no room for
    WEIGHT_SINGLE_EVICTION, // the same where a point is one vector, not two
    WEIGHT_LOAD_EVICTION,   // the same where only the loads are crowded
    WEIGHT_COLUMNS,         // a byte of a tile of twiddled columns
    WEIGHT_BEYOND_L1,       // a byte of a temporary that the first-level cache cannot hold
    WEIGHT_BEYOND_L2,
    WEIGHT_BEYOND_L3,
    WEIGHT_COUNT,
} Weight;

void weights_for(Isa isa, double weights[WEIGHT_COUNT]);

#endif
