// What a context can be told, as text: fftsmith.h lists the names and values.
#ifndef RUNTIME_SETTINGS_H
#define RUNTIME_SETTINGS_H

#include "runtime/fftsmith.h"
#include "runtime/load/kernel.h"

#include <limits.h>

// Owns no memory, so a compilation can work from a copy.
typedef struct {
    Route route;
    Isa ceiling;
    size_t cache_size;
    size_t memory_limit; // 0 for none
    int64_t deadline_ms; // 0 for none
    bool perf_map;
    ParallelFor parallel_for;
    char templates[PATH_MAX]; // empty for none
    char store[PATH_MAX];     // likewise
    int64_t tune_ms;
} Settings;

#define DEFAULT_SETTINGS \
    { .route = ROUTE_TCC, .ceiling = ISA_AVX512, .cache_size = 64 << 20, .tune_ms = 1000 }

// These return 0 or an error code, and change nothing on failure.
int settings_set(Settings *settings, const char *name, const char *value, fftsmith_error *error);
int settings_read_environment(Settings *settings, fftsmith_error *error);

// Whether a plan made under one may be handed out under the other.
bool settings_share_plans(const Settings *a, const Settings *b);

#endif
