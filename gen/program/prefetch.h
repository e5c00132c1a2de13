// The cache lines that each run of a stage's block asks for, ahead of their use.
#ifndef GEN_PROGRAM_PREFETCH_H
#define GEN_PROGRAM_PREFETCH_H

#include "gen/program/program.h"

// A place may lie past the end of its buffer.
typedef struct {
    LIST(Place) places;
    int taken;
} Prefetches;

Prefetches prefetches_of(Job *job, const Program *program, const Stage *stage);

// The next that is due at instruction `now` of `length`, or NULL. In one burst they would stall the block.
const Place *prefetches_take(Prefetches *prefetches, int now, int length);

#endif
