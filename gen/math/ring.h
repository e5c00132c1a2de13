// The integers modulo q, or the Gaussian integers modulo q, and their roots of unity.
#ifndef GEN_MATH_RING_H
#define GEN_MATH_RING_H

#include "gen/math/integer.h"
#include "gen/math/wide.h"

// Both parts lie in [0, q); im is zero unless the ring is Gaussian.
typedef struct {
    uint64_t re, im;
} Residue;

// Every root of unity is a power of one generator, so that roots of different orders agree as exp(-2 pi i
// x)'s do. That is all that an algorithm for the DFT needs of them.
typedef struct Ring {
    uint64_t modulus;
    bool is_gaussian;
    uint64_t order; // of the generator, which is a principal root
    Residue generator;
    const struct Ring *origin; // if not NULL, this is an auxiliary prime of a kernel in that ring

    // If not 0, 2^shift_bits is 1 or else -1, and a product with a power of two is a rotation.
    int shift_bits;
    bool shift_negates;
    bool root_rotates; // ring_rotates_by the root that was asked for
} Ring;

// A ring whose root of this order is `root`, which is principal. Where that is NULL, it is the smallest that
// a prime modulus has. Any modulus has the order 1.
const Ring *ring_new(Job *job, uint64_t modulus, bool is_gaussian, uint64_t order, const Residue *root);

// A prime's ring with no roots but those of this order, so that one plan serves several such.
const Ring *ring_auxiliary(Job *job, const Ring *origin, uint64_t prime, uint64_t order);

// Of the unsigned type that holds a residue: 4 or 8.
static inline int ring_word_bytes(uint64_t modulus) {
    return modulus > UINT32_MAX ? 8 : 4;
}

Residue residue_of(Int128 integer, uint64_t modulus);
Residue residue_add(Residue a, Residue b, uint64_t modulus);
Residue residue_multiply(Residue a, Residue b, uint64_t modulus);
Residue residue_power(Residue base, uint64_t exponent, uint64_t modulus);
// False where there is none.
bool residue_invert(Residue *a, uint64_t modulus);

// What stands for exp(-2 pi i exponent / order). The order divides the ring's.
Residue ring_root(const Ring *ring, int64_t order, int64_t exponent);

// The s for which a residue is 2^s or -2^s, below shift_bits; -1 if there is none.
int ring_shift(const Ring *ring, uint64_t residue, bool *is_negative);
// Whether each part is such a residue, or zero.
bool ring_rotates_by(const Ring *ring, Residue a);

// The integer nearest zero that a residue stands for.
int64_t ring_centre(const Ring *ring, uint64_t residue);
// A Wide holds any such integer exactly, so a block can keep its constants, and their signs, as it does
// reals.
Wide ring_to_wide(const Ring *ring, uint64_t residue);
uint64_t ring_from_wide(const Ring *ring, Wide integer);

// floor(residue * 2^word_bits / q), which Shoup's product keeps beside a factor.
uint64_t ring_quotient(const Ring *ring, uint64_t residue, int word_bits);

#endif
