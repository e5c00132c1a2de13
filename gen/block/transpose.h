// The adjoint of a block: its network with every edge reversed.
#ifndef GEN_BLOCK_TRANSPOSE_H
#define GEN_BLOCK_TRANSPOSE_H

#include "gen/block/value.h"
#include "gen/formula/formula.h"

// The block's sizes and domains are already those of the adjoint; `domain` is that of `in`.
void transpose_block(Graph *graph, const Formula *block, const Value *in, Value *out, Domain domain);

#endif
