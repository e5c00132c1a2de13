// Cuts a program into phases that several threads can share.
//
// Every value is still computed by the same instructions, so the results keep their bits.
#ifndef GEN_PROGRAM_SCHEDULE_H
#define GEN_PROGRAM_SCHEDULE_H

#include "gen/program/program.h"

enum { MAX_GIVEN = 6, GIVEN_SEAT = 0 };

// Calls of one piece that may come in any order. A phase must end before the next begins.
typedef struct {
    int piece;
    int seats;                // calls that may be under way at once; each seat has temporaries of its own
    int64_t given[MAX_GIVEN]; // the piece's list of trips, but for the seat and the shared loop
    int shared;               // the entry that differs from call to call
    int64_t trips;            // its values
    bool last_overlaps;       // the last two calls write the same places, so one seat must make both
} Phase;

typedef struct Schedule {
    int count;
    const Phase *phases;

    // So many more follow. They are the routine's stash, and leave the input so far into the aligned work.
    int stash_count;
    size_t stash_byte_offset;
} Schedule;

// A copy in which the main routine and the preparation have schedules, if they are long enough to gain.
// `phase_time` is what the threads take to start and to meet again, counted in the instructions of blocks.
const Program *schedule_program(Job *job, const Program *program, int threads, int phase_time);

#endif
