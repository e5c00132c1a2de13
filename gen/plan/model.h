// What the pieces of a kernel cost under a goal: modelled cycles, operations or multiplications.
#ifndef GEN_PLAN_MODEL_H
#define GEN_PLAN_MODEL_H

#include "gen/block/count.h"
#include "gen/plan/weights.h"
#include "gen/program/isa.h"
#include "gen/spec/spec.h"

typedef struct {
    Goal goal;
    Isa isa;
    int scalar_bytes;
    const Ring *ring; // NULL for floating point
    const double *weights;
} Model;

// The loops around a formula, as far as they matter to its vectorization.
typedef struct {
    int64_t inner;     // neighbouring elements belong to this many transforms
    int64_t across;    // this many lie one after another
    bool is_decimated; // but a transposition has interleaved their inputs
    bool is_broadcast; // or they all read the same inputs
    bool is_twiddled;  // a diagonal comes first
} Surroundings;

typedef struct {
    double amount; // for one run of the formula
    double lanes;  // how many runs share an instruction, in its first stage
} Cost;

// Makes surroundings that cost the same equal.
Surroundings model_coarsen(const Model *model, int width, Surroundings around);

// Of a block's arithmetic alone.
double model_arithmetic(const Model *model, BlockCount count);

// `width` is the number of scalars in an element.
Cost model_stage(const Model *model, BlockCount count, int64_t points, int width, Surroundings around);

// Of an adapter, folded into a stage of one lane.
double model_adapter(const Model *model, const Formula *adapter, int width, Surroundings around);

// Of keeping a vector between two stages, beyond what the first-level cache would cost.
double model_temporary(const Model *model, int64_t points, int width, Surroundings around);

#endif
