// Runs a schedule: one parallel-for for each phase.
#ifndef RUNTIME_THREADS_TEAM_H
#define RUNTIME_THREADS_TEAM_H

#include "gen/program/schedule.h"
#include "runtime/fftsmith.h"
#include "runtime/load/code.h"

typedef struct {
    fftsmith_parallel_for_function *function; // NULL for the library's workers
    void *user;
} ParallelFor;

typedef struct {
    Phase phase;
    PieceFunction *piece;
} LoadedPhase;

// A Schedule that needs nothing of the job's. Runs do not change it.
typedef struct {
    ParallelFor host;
    int count, stash_count;
    size_t stash_byte_offset;
    LoadedPhase phases[];
} Team;

Team *team_new(Job *job, const Schedule *schedule, PieceFunction *const *pieces);
void team_free(Team *team);

// As the routine that the schedule was made from.
void team_run(const Team *team, const void *in, void *out, void *work, const void *tables,
              const void *prepared);

#endif
