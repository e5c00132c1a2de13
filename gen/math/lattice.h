// Where the samples and frequencies of a periodicity matrix N are stored, and how they pair up.
#ifndef GEN_MATH_LATTICE_H
#define GEN_MATH_LATTICE_H

#include "gen/math/normal_form.h"

// One vector from each coset of a lattice: those with 0 <= v[i] < hermite.at[i][i], in row-major order.
typedef struct {
    Matrix hermite; // its columns are periods, and column i is zero above row i
    int64_t points;
} Box;

// `points` is the magnitude of the determinant, which is not zero.
Box box_of(const Matrix *periods, int64_t points);

// Where any integer vector is stored, once reduced by the periods.
int64_t box_position(const Box *box, const int64_t *vector);
void box_vector(const Box *box, int64_t position, int64_t *vector);

typedef struct {
    Matrix periods;  // N
    Box samples;     // n modulo the columns of N
    Box frequencies; // k modulo the columns of Nᵀ
    int64_t order;   // the least E that makes E·N⁻¹ an integer matrix
    Matrix phases;   // E·N⁻¹ modulo E
} Lattice;

// N is not singular, and its determinant is within the limit.
Lattice lattice_of(const Matrix *periods);

// The reduced frequency N⁻ᵀk modulo 1, as numerators over the order.
void lattice_reduced_frequency(const Lattice *lattice, const int64_t *frequency, int64_t *numerators);

// kᵀN⁻¹n modulo 1, as a numerator over the order.
int64_t lattice_phase(const Lattice *lattice, const int64_t *frequency, const int64_t *sample);

// The frequencies' side of a Smith form of N: with m = U·n and l = Vᵀ·k, kᵀN⁻¹n = Σ lᵢmᵢ / lengths[i].
SmithForm lattice_dual_form(const Lattice *lattice, const SmithForm *samples);

#endif
