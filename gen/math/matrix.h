// Exact algebra of small square integer matrices.
//
// Intermediate values are residues, so large entries do no harm as long as the result is small.
#ifndef GEN_MATH_MATRIX_H
#define GEN_MATH_MATRIX_H

#include "gen/base/job.h"

enum { MAX_RANK = 8, MATRIX_LIMIT_BITS = 59 }; // entries and determinants lie within ±2^59

typedef struct {
    int rank;
    int64_t at[MAX_RANK][MAX_RANK]; // [row][column]; zero outside the rank
} Matrix;

// The identity times `scale`.
Matrix matrix_scalar(int rank, int64_t scale);
Matrix matrix_transpose(const Matrix *matrix);
bool matrix_equal(const Matrix *a, const Matrix *b);

// True for a diagonal matrix with positive entries: a rectangular array.
bool matrix_is_lengths(const Matrix *matrix);

// These three give false where the result would be past the limit; the last also where the quotient,
// divisor⁻¹ · matrix, is not an integer matrix.
bool matrix_multiply(const Matrix *a, const Matrix *b, Matrix *product);
bool matrix_determinant(const Matrix *matrix, int64_t *determinant);
bool matrix_left_divide(const Matrix *divisor, const Matrix *matrix, Matrix *quotient);

// The determinant times the inverse, with entries in [0, modulus).
Matrix matrix_adjugate_modulo(const Matrix *matrix, int64_t modulus);

#endif
