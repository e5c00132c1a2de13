// Holds a transform to its definition, in time proportional to its size.
//
// Two signals cover the whole matrix between them. Random data involves every input, and is compared at as
// many outputs as the effort allows. A few impulses have a short sum, so it is compared at every output.
#ifndef CLI_MEASURE_VERIFY_H
#define CLI_MEASURE_VERIFY_H

#include "cli/base/jit.h"

typedef struct {
    double random_error, impulse_error; // relative, in the L2 norm
    int64_t compared, outputs;          // of the random data
    double ceiling, impulse_ceiling;
    bool passed;
} Verdict;

// `effort` is roughly the number of terms to sum for the random data.
Verdict verify_transform(Job *job, const Spec *spec, Transform transform, int64_t effort);

#endif
