// The library's own threads, which the whole process shares.
#ifndef RUNTIME_THREADS_WORKERS_H
#define RUNTIME_THREADS_WORKERS_H

#include "runtime/fftsmith.h"

enum { WORKERS_PHASE_TIME = 1 << 15 }; // as schedule_program counts it: about 5 us

// How many threads are worth using for one run, the caller included: at least 2.
int workers_most_threads(void);

// Workers start when they are first needed, and stop when their last holder lets go.
void workers_hold(void);
void workers_let_go(void);

// A parallel-for, for a holder. The caller runs every task that no worker takes, so this cannot fail.
void workers_run(int count, fftsmith_task_function *task, void *argument);

#endif
