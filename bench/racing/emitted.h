// The ahead-of-time route as a user takes it: fftsmith emit, then the C compiler with a bare -O2.
#ifndef BENCH_RACING_EMITTED_H
#define BENCH_RACING_EMITTED_H

#include "cli/base/jit.h"

typedef struct {
    Transform transform;
    size_t source_bytes;
    double compile_seconds;
} Emitted;

// Obeys --cc and --templates.
Emitted emitted_load(Job *job, const Arguments *arguments, const Spec *spec);

// The first line of what the compiler says of itself.
const char *emitted_compiler_version(Job *job, const Arguments *arguments);

#endif
