// Exact algebra of small square integer matrices.
#ifndef GEN_MATH_MATRIX_H
#define GEN_MATH_MATRIX_H

#include "gen/base/job.h"

enum { MAX_RANK = 8 };

typedef struct {
    int rank;
    int64_t at[MAX_RANK][MAX_RANK]; // [row][column]; zero outside the rank
} Matrix;

// True for a diagonal matrix with positive entries: a rectangular array.
bool matrix_is_lengths(const Matrix *matrix);

#endif
