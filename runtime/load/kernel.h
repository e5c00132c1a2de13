// A program made ready to run: its code loaded and its tables built.
#ifndef RUNTIME_LOAD_KERNEL_H
#define RUNTIME_LOAD_KERNEL_H

#include "runtime/threads/team.h"

typedef enum { ROUTE_TCC, ROUTE_CC } Route;

// Starts as {0}, and needs neither the job nor the program once it is loaded.
typedef struct {
    Code code;
    Team *main_team, *preparation_team; // run in place of the routines that have schedules; else NULL
    void *tables;
    size_t table_bytes;
    size_t work_bytes;
    size_t prepared_bytes; // of a filter
} Kernel;

// The widest instruction set that the route can run here, with vectors no wider than the ceiling's.
Isa kernel_isa(Route route, Isa ceiling);

// The program is for an instruction set that kernel_isa gave. On failure there is nothing to free.
// The job's memory limit applies, afresh, to the sum of the tables and the work space.
void kernel_load(Job *job, Kernel *kernel, const Program *program, Route route);
void kernel_free(Kernel *kernel);

// Before the first run: lets the host's threads do what the library's workers would.
void kernel_use_host(Kernel *kernel, ParallelFor host);

static inline void kernel_prepare(const Kernel *kernel, const void *filter, void *prepared, void *work) {
    if (kernel->preparation_team)
        team_run(kernel->preparation_team, filter, prepared, work, kernel->tables, NULL);
    else
        kernel->code.preparation(filter, prepared, work, kernel->tables, NULL);
}

static inline void kernel_apply(const Kernel *kernel, const void *in, const void *prepared, void *out,
                                void *work) {
    if (kernel->main_team)
        team_run(kernel->main_team, in, out, work, kernel->tables, prepared);
    else
        kernel->code.main(in, out, work, kernel->tables, prepared);
}

// `work` is NULL only where work_bytes is 0.
static inline void kernel_run(const Kernel *kernel, const void *in, void *out, void *work) {
    kernel_apply(kernel, in, NULL, out, work);
}

#endif
