// Times transforms against each other on a machine that may be busy.
#ifndef CLI_MEASURE_TIMING_H
#define CLI_MEASURE_TIMING_H

#include "cli/base/jit.h"

enum { TIMING_COPIES = 4 };

typedef struct {
    Transform transform;
    const void *in;
    void *out;
    size_t spread; // if not 0, calls go round TIMING_COPIES pairs of buffers, so many bytes apart

    int64_t calls;  // in one sample
    double seconds; // for one call, in the fastest sample
} Runner;

// The runners take short turns for about that long in all. Interference only ever adds time, and samples
// are much shorter than a scheduler's time slice, so the fastest one is the undisturbed one.
// While another thread or virtual machine shares the core, the race goes on somewhat longer.
void timing_race(Runner *runners, int count, double seconds);

#endif
