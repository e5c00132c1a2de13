// Random formulas, each beside the dense real matrix that it stands for.
#ifndef TESTS_LOWER_SPECIMEN_H
#define TESTS_LOWER_SPECIMEN_H

#include "gen/formula/formula.h"
#include "tests/support/random.h"

// From complex vectors to complex ones of the same length.
typedef struct {
    const Formula *formula;
    int size;       // in scalars
    double *matrix; // row by row
} Specimen;

Specimen specimen_new(ExprPool *pool, Random *random, int points);

#endif
