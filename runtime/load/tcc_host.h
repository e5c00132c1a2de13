// Makes libtcc safe inside someone else's process.
//
// libtcc keeps its state in globals, exits when memory runs out, and makes its output writable and
// executable at once. The build sends its calls of malloc, exit and mprotect here instead.
#ifndef RUNTIME_LOAD_TCC_HOST_H
#define RUNTIME_LOAD_TCC_HOST_H

#include "gen/base/job.h"

// Runs body as the only user of libtcc. However body ends, libtcc's memory is freed and its globals
// are reset, so there is no need for tcc_delete. Fails if body or libtcc does.
void tcc_host_run(Job *job, void (*body)(Job *, void *), void *argument);

#endif
