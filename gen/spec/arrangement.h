// Which vector each position holds, on the two sides of one transform.
#ifndef GEN_SPEC_ARRANGEMENT_H
#define GEN_SPEC_ARRANGEMENT_H

#include "gen/math/lattice.h"
#include "gen/spec/spec.h"

typedef struct {
    Box whole;
    int64_t lengths[MAX_RANK]; // of the part that is stored, row-major
    int64_t points;            // their product
    int halved_axis;           // of a half spectrum; else -1
    bool is_bit_reversed;
} Arrangement;

Arrangement arrangement_of_samples(const Spec *spec);

// What the forward transform writes: frequencies, coefficients, or the samples of a convolution.
Arrangement arrangement_of_results(const Spec *spec);

// Whether result k belongs to the wave whose reduced frequency is N⁻ᵀk.
bool arrangement_has_frequencies(const Spec *spec);

// Where any integer vector is stored, once reduced by the periods; -1 in the half that is left out.
int64_t arrangement_position(const Arrangement *arrangement, const int64_t *vector);
void arrangement_vector(const Arrangement *arrangement, int64_t position, int64_t *vector);

#endif
