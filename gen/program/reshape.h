// Copies of steps that do the same work, or a part of it, in other loops.
#ifndef GEN_PROGRAM_RESHAPE_H
#define GEN_PROGRAM_RESHAPE_H

#include "gen/program/program.h"

Step reshape_loop_around(Job *job, Step body, int64_t trips);

// Only `count` trips of one of a stage's own loops, from `first` on.
Step reshape_part(Job *job, const Stage *stage, int loop, int64_t first, int64_t count);

// A Step loop whose trips each take `size` trips of one of the stage's own loops. If that one rewinds, either
// `size` is 1 and all its trips are taken, or its last trip is not.
Step reshape_in_chunks(Job *job, const Stage *stage, int loop, int64_t chunks, int64_t size);

// How a new outermost loop moves the streams into the work.
typedef struct {
    int64_t shift; // all of them, once
    int depth;     // and those deeper than this
    int64_t step;  // by so much on each trip
} Seating;

Step reshape_in_seats(Job *job, Step step, int seats, Seating seating);

#endif
