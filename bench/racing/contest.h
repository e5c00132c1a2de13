// Measures one case.
#ifndef BENCH_RACING_CONTEST_H
#define BENCH_RACING_CONTEST_H

#include "bench/racing/cases.h"
#include "gen/spec/spec.h"

typedef enum {
    FIGURE_PEER_TIME, // seconds for one call
    FIGURE_JIT_TIME,
    FIGURE_JIT_SPEED, // as a multiple of the peer's
    FIGURE_EMITTED_SPEED,
    FIGURE_EMITTED_TO_JIT,
    FIGURE_IN_PLACE, // time, as a multiple of the aligned time out of place
    FIGURE_MISALIGNED,
    FIGURE_OVER_TUNED, // time, as a multiple of that under effort=measure
    FIGURE_ERROR,
    FIGURE_PEER_ERROR,
    FIGURE_ERROR_RATIO,
    FIGURE_PLANNING, // milliseconds
    FIGURE_PEER_PLANNING,
    FIGURE_MEMORY,       // tables and work, as a multiple of the data
    FIGURE_SOURCE_SIZE,  // kilobytes
    FIGURE_COMPILE_TIME, // seconds
    FIGURE_COUNT
} Figure;

typedef struct {
    Case of;
    const char *name, *plan;
    const char *failure; // NULL if all went well
    Precision precision;
    int64_t points;               // of one transform
    double figures[FIGURE_COUNT]; // NAN where not measured
} Result;

typedef LIST(Result) Results;

// A kernel that fails, or gives a wrong answer, fails the result and not the job.
Result contest_run(Job *job, const Arguments *arguments, const Case *of);

#endif
