#include "runtime/threads/team.h"

#include "runtime/threads/workers.h"

#include <fenv.h>
#include <stdatomic.h>
#include <stdlib.h>

Team *team_new(Job *job, const Schedule *schedule, PieceFunction *const *pieces) {
    int count = schedule->count + schedule->stash_count;
    size_t bytes = sizeof(Team) + (size_t)count * sizeof(LoadedPhase);
    Team *team = malloc(bytes);
    if (!team)
        job_fail(job, FAILURE_MEMORY, "out of memory: could not get %zu bytes for the plan's phases", bytes);
    *team = (Team){.count = schedule->count,
                   .stash_count = schedule->stash_count,
                   .stash_byte_offset = schedule->stash_byte_offset};
    for (int i = 0; i < count; i++)
        team->phases[i] = (LoadedPhase){schedule->phases[i], pieces[schedule->phases[i].piece]};
    workers_hold();
    return team;
}

void team_free(Team *team) {
    if (team)
        workers_let_go();
    free(team);
}

typedef struct {
    const void *in;
    void *out, *work;
    const void *tables, *prepared;
    fenv_t floating_point; // the caller's, without its traps
    atomic_int raised;     // floating-point exceptions

    // Of the phase at hand. A unit is a trip, but two that overlap are one.
    const LoadedPhase *loaded;
    int64_t units;
    int64_t dealt; // to each seat at the start
    _Atomic int64_t next_unit;
} Run;

static void run_units(const Run *run, int seat, int64_t first, int64_t count) {
    Phase phase = run->loaded->phase;
    int64_t end = first + count == run->units ? phase.trips : first + count;
    phase.given[GIVEN_SEAT] = seat;
    for (int64_t trip = first; trip < end; trip++) {
        phase.given[phase.shared] = trip;
        run->loaded->piece(run->in, run->out, run->work, run->tables, run->prepared, phase.given);
    }
}

// Ever smaller portions: long runs suit the prefetchers, and short ones let all seats finish together.
static int64_t portion(const Run *run, int64_t units_left) {
    return (units_left - 1) / (2 * (int64_t)run->loaded->phase.seats) + 1;
}

static void run_seat(void *argument, int seat) {
    Run *run = argument;
    fenv_t own;
    fegetenv(&own);
    fesetenv(&run->floating_point);
    run_units(run, seat, seat * run->dealt, run->dealt);
    for (int64_t first = run->next_unit; first < run->units; first = run->next_unit) {
        int64_t count = portion(run, run->units - first);
        if (atomic_compare_exchange_strong(&run->next_unit, &first, first + count))
            run_units(run, seat, first, count);
    }
    run->raised |= fetestexcept(FE_ALL_EXCEPT);
    fesetenv(&own);
}

static void run_phases(Run *run, ParallelFor host, const LoadedPhase *phases, int count) {
    for (run->loaded = phases; run->loaded < phases + count; run->loaded++) {
        const Phase *phase = &run->loaded->phase;
        run->units = phase->trips - phase->last_overlaps;
        run->dealt = portion(run, run->units);
        run->next_unit = run->dealt * phase->seats;
        if (phase->seats == 1)
            run_units(run, 0, 0, run->units);
        else if (host.function)
            host.function(host.user, phase->seats, run_seat, run);
        else
            workers_run(phase->seats, run_seat, run);
    }
}

void team_run(const Team *team, const void *in, void *out, void *work, const void *tables,
              const void *prepared) {
    Run run = {.in = in, .out = out, .work = work, .tables = tables, .prepared = prepared};
    fenv_t callers;
    feholdexcept(&callers);
    fegetenv(&run.floating_point);
    if (in == out && team->stash_count > 0) {
        run_phases(&run, team->host, team->phases + team->count, team->stash_count);
        run.in = (char *)work + (-(uintptr_t)work & (PROGRAM_ALIGNMENT - 1)) + team->stash_byte_offset;
    }
    run_phases(&run, team->host, team->phases, team->count);
    feraiseexcept(run.raised);
    feupdateenv(&callers);
}
