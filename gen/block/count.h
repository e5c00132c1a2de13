// The arithmetic of an expanded formula, counted on its graph.
#ifndef GEN_BLOCK_COUNT_H
#define GEN_BLOCK_COUNT_H

#include "gen/formula/formula.h"

typedef struct {
    int64_t adds, mults, shifts;
    int64_t instructions; // fewer than those three where some are fused
} BlockCount;

// Of a block of its own. If `repeat` is not NULL, of a loop over that variable around the block.
BlockCount block_count(ExprPool *pool, const Formula *formula, Domain domain, bool fuses, const Expr *repeat);

static inline void block_count_add(BlockCount *sum, BlockCount part, int64_t times) {
    sum->adds += times * part.adds;
    sum->mults += times * part.mults;
    sum->shifts += times * part.shifts;
    sum->instructions += times * part.instructions;
}

#endif
