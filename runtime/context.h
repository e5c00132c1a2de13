// A context: settings, a cache, counters and a log.
#ifndef RUNTIME_CONTEXT_H
#define RUNTIME_CONTEXT_H

#include "runtime/cache.h"

typedef struct {
    fftsmith_log_function *function; // NULL for none
    void *user;
} Log;

// All of it is guarded by LOCK_CONTEXTS.
struct fftsmith_context {
    Settings settings;
    unsigned generation; // changes with any setting that makes the older plans unfit
    bool awaits_environment;
    Cache cache;
    Log log;
    uint64_t hits, misses, failures, evictions, planning_ns;
};

fftsmith_context *context_or_default(fftsmith_context *context);

// Reads the environment if that is still to be done, and returns 0 or an error code. Needs the lock.
int context_prepare(fftsmith_context *context, fftsmith_error *error);

// Must not be called with a lock held.
void context_log(Log log, int level, const char *format, ...) PRINTF_LIKE(3);

#endif
