// The Hermite and Smith forms of a lattice.
#ifndef GEN_MATH_NORMAL_FORM_H
#define GEN_MATH_NORMAL_FORM_H

#include "gen/math/matrix.h"

// The one basis of a lattice that is lower triangular, with 0 <= at[i][j] < at[i][i] for j < i.
// The lattice is spanned by the matrix's columns and by `modulus` times each unit vector, so it is the
// matrix's own where the modulus is a multiple of the determinant.
Matrix hermite_form(const Matrix *matrix, int64_t modulus);

// U · N · V = diag(lengths) for unimodular U and V. So n -> U·n takes the integer vectors modulo the
// columns of N onto a rectangular array.
typedef struct {
    int64_t lengths[MAX_RANK]; // each divides the next
    Matrix to_array;           // U, with row i reduced modulo lengths[i]
    Matrix from_array;         // U⁻¹, reduced modulo the determinant
} SmithForm;

// `points` is the determinant's magnitude.
SmithForm smith_form(const Matrix *matrix, int64_t points);

#endif
