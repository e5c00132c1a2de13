// Work that must stop on time whatever it is doing, even inside a kernel.
#ifndef CLI_BASE_APART_H
#define CLI_BASE_APART_H

#include "gen/base/job.h"

// Runs body in a child process for at most that long. The `bytes` at `state` come back as far as it got.
// Its failure is copied to the job, which goes on.
bool apart_run(Job *job, void (*body)(Job *, void *), void *state, size_t bytes, double seconds);

#endif
