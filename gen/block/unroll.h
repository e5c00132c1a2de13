// Turns an expanded formula into straight-line arithmetic.
#ifndef GEN_BLOCK_UNROLL_H
#define GEN_BLOCK_UNROLL_H

#include "gen/block/value.h"
#include "gen/formula/formula.h"

enum { MAX_BLOCK_POINTS = 4096 };

// One entry of a diagonal: `expr` itself, or the spectrum's entry at that index. A real one may depend
// on VARIABLE_PART.
typedef struct {
    const Expr *expr;
    Spectrum *spectrum;
} Factor;

typedef struct Unroller Unroller;
struct Unroller {
    ExprPool *pool;
    Graph *graph;
    // For a factor that depends on a loop around the block.
    Value (*multiply)(Unroller *self, Value value, Factor factor);
    LIST(Binding) repeats; // the variables of those being unrolled
};

// Returns formula->outputs values.
const Value *unroll(Unroller *unroller, const Formula *formula, const Value *in, Domain domain);

// The same results, from complex values. If real ones would give conjugate pairs, the two parts go through
// apart and meet only at the end, which takes the fewest products by i.
const Value *unroll_by_parts(Unroller *unroller, const Formula *formula, const Value *in);

Value unroll_multiply(Unroller *unroller, Value value, Factor factor);

#endif
