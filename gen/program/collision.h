// Whether the trips of a loop must keep their order.
//
// A fold stores some values twice, as themselves and as their mirror images. The two differ by rounding, so
// the later store decides the bits.
#ifndef GEN_PROGRAM_COLLISION_H
#define GEN_PROGRAM_COLLISION_H

#include "gen/program/program.h"

// False only if no two trips of the loop fold onto one place. The step lies within `depth` loops, which stand
// still, and `loop` is a position among a stream's strides.
bool collision_is_possible(Job *job, const Step *step, int depth, int loop);

#endif
