// The transform on a lattice by its defining sum. It shares no algebra with the generator: everything here
// comes from minors, so the entries must be small.
#ifndef TESTS_SUPPORT_LATTICE_ORACLE_H
#define TESTS_SUPPORT_LATTICE_ORACLE_H

#include "gen/math/matrix.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"

// A field that is left out has the spec's default.
typedef struct {
    Matrix periods;
    bool f32, inverse;
    int64_t batch, inner;
    const char *options; // those that leave the result as it is, such as "via=smith"
} LatticeCase;

Reference lattice_reference(Job *job, LatticeCase request);

int64_t lattice_oracle_points(const Matrix *periods);

// A non-singular matrix with at most that many points. Some are diagonal, and some have common factors.
Matrix lattice_random(Random *random, int rank, int64_t most_points);

#endif
