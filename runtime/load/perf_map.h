// Names machine code for the perf profiler.
#ifndef RUNTIME_LOAD_PERF_MAP_H
#define RUNTIME_LOAD_PERF_MAP_H

#include "runtime/load/code.h"

// Appends a line to /tmp/perf-PID.map, the one place where perf looks. Returns false if it could not.
bool perf_map_add(const Code *code, const char *name);

#endif
