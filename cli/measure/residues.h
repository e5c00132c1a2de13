// Holds a kernel on residues to its definition, exactly, with the signals that verify.h describes.
#ifndef CLI_MEASURE_RESIDUES_H
#define CLI_MEASURE_RESIDUES_H

#include "cli/base/jit.h"

typedef struct {
    int64_t compared, outputs; // of the random data, and again of data that is all q - 1
    int64_t wrong;             // among those, and among all outputs for the impulses
} ResidueVerdict;

// `effort` is roughly the number of terms to sum.
ResidueVerdict residues_verify(Job *job, const Spec *spec, Transform transform, int64_t effort);

#endif
