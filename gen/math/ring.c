#include "gen/math/ring.h"

Residue residue_of(Int128 integer, uint64_t modulus) {
    Int128 remainder = integer % modulus;
    return (Residue){(uint64_t)(remainder < 0 ? remainder + modulus : remainder), 0};
}

Residue residue_add(Residue a, Residue b, uint64_t modulus) {
    return (Residue){mod_add(a.re, b.re, modulus), mod_add(a.im, b.im, modulus)};
}

Residue residue_multiply(Residue a, Residue b, uint64_t modulus) {
    uint64_t re = mod_multiply(a.re, b.re, modulus);
    if (!a.im && !b.im)
        return (Residue){re, 0};
    return (Residue){mod_subtract(re, mod_multiply(a.im, b.im, modulus), modulus),
                     mod_add(mod_multiply(a.re, b.im, modulus), mod_multiply(a.im, b.re, modulus), modulus)};
}

Residue residue_power(Residue base, uint64_t exponent, uint64_t modulus) {
    Residue power = {1, 0};
    for (; exponent; exponent >>= 1, base = residue_multiply(base, base, modulus))
        if (exponent & 1)
            power = residue_multiply(power, base, modulus);
    return power;
}

bool residue_invert(Residue *a, uint64_t modulus) {
    Residue conjugate = {a->re, mod_subtract(0, a->im, modulus)};
    uint64_t scale = mod_inverse(residue_multiply(*a, conjugate, modulus).re, modulus);
    *a = residue_multiply(conjugate, (Residue){scale, 0}, modulus);
    return scale != 0;
}

Residue ring_root(const Ring *ring, int64_t order, int64_t exponent) {
    uint64_t steps = ring->order / (uint64_t)order * (uint64_t)int_modulo(exponent, order);
    return residue_power(ring->generator, steps, ring->modulus);
}

int ring_shift(const Ring *ring, uint64_t residue, bool *is_negative) {
    uint64_t power = 1;
    for (int shift = 0; shift < ring->shift_bits; shift++, power = mod_add(power, power, ring->modulus)) {
        *is_negative = residue != power;
        if (residue == power || residue == ring->modulus - power)
            return shift;
    }
    return -1;
}

bool ring_rotates_by(const Ring *ring, Residue a) {
    bool is_negative;
    return ring->shift_bits && (!a.re || ring_shift(ring, a.re, &is_negative) >= 0) &&
           (!a.im || ring_shift(ring, a.im, &is_negative) >= 0);
}

int64_t ring_centre(const Ring *ring, uint64_t residue) {
    return residue > ring->modulus / 2 ? -(int64_t)(ring->modulus - residue) : (int64_t)residue;
}

Wide ring_to_wide(const Ring *ring, uint64_t residue) {
    return wide_of_integer(ring_centre(ring, residue));
}

uint64_t ring_from_wide(const Ring *ring, Wide integer) {
    return residue_of((Int128)integer.high + (Int128)integer.low, ring->modulus).re;
}

uint64_t ring_quotient(const Ring *ring, uint64_t residue, int word_bits) {
    return (uint64_t)(((__uint128_t)residue << word_bits) / ring->modulus);
}

// ---- Making a ring ----

enum { SMALL_COFACTOR = 4 };

// Among all residues in turn, which is quick where the roots are dense.
static uint64_t first_root(uint64_t modulus, uint64_t order) {
    Factorization primes = int_factor(order);
    for (uint64_t root = 1;; root++) {
        bool is_primitive = mod_power(root, order, modulus) == 1;
        for (int i = 0; i < primes.count && is_primitive; i++)
            is_primitive = mod_power(root, order / primes.factors[i].prime, modulus) != 1;
        if (is_primitive)
            return root;
    }
}

// Among the powers of `base`, a primitive root of that order. Of an even order only odd powers are primitive;
// of a multiple of 4, the second half of them are the negatives of the first.
static uint64_t smallest_root(Job *job, const Ring *ring, uint64_t base, uint64_t order) {
    uint64_t modulus = ring->modulus, stride = order % 2 ? 1 : 2, smallest = base;
    if (modulus / order < order / 64)
        return first_root(modulus, order);
    uint64_t step = mod_power(base, stride, modulus), quotient = ring_quotient(ring, step, 64);
    bool has_negatives = order % 4 == 0;
    for (uint64_t exponent = 1, power = base; exponent < order >> has_negatives; exponent += stride) {
        uint64_t least = has_negatives && modulus - power < power ? modulus - power : power;
        if (least < smallest && int_gcd((int64_t)exponent, (int64_t)order) == 1)
            smallest = least;
        __uint128_t estimate = (__uint128_t)power * quotient; // Shoup's product, without a branch
        power = power * step - ((uint64_t)(estimate >> 64) + 1) * modulus;
        power += modulus & (0 - (uint64_t)(power > (uint64_t)estimate));
        if (exponent % (1 << 20) == 1)
            job_check_deadline(job);
    }
    return smallest;
}

// Which power of `base` is `root`, found one prime digit at a time, as Pohlig and Hellman do.
static uint64_t logarithm(Job *job, uint64_t modulus, uint64_t base, uint64_t order, uint64_t root) {
    Factorization primes = int_factor(order);
    uint64_t exponent = 0, known = 1; // it is right modulo that
    for (int i = 0; i < primes.count; i++) {
        uint64_t prime = primes.factors[i].prime, step = mod_power(base, order / prime, modulus);
        for (int digit = 0; digit < primes.factors[i].exponent; digit++, known *= prime) {
            uint64_t wanted = mod_power(root, order / known / prime, modulus);
            uint64_t power = mod_power(base, exponent * (order / known / prime), modulus);
            for (uint64_t tries = 1; power != wanted; tries++, exponent += known) {
                power = mod_multiply(power, step, modulus);
                if (tries % (1 << 20) == 0)
                    job_check_deadline(job);
            }
        }
    }
    return exponent;
}

// A prime has roots of other orders too, which Rader's and Bluestein's algorithms may use.
static void generate_all_units(Job *job, Ring *ring, const Residue *root) {
    uint64_t modulus = ring->modulus, primitive = mod_primitive_root(modulus);
    uint64_t base = mod_power(primitive, (modulus - 1) / ring->order, modulus);
    uint64_t wanted = root ? root->re : smallest_root(job, ring, base, ring->order);
    uint64_t exponent = logarithm(job, modulus, base, ring->order, wanted);
    while (modulus > 2 && !mod_inverse(exponent, modulus - 1))
        exponent += ring->order;
    ring->generator = (Residue){mod_power(primitive, exponent, modulus), 0};
    ring->order = modulus - 1;
}

// A rotated word must have room to spare, unless the modulus is the Mersenne number itself.
static void find_rotation(Ring *ring) {
    uint64_t modulus = ring->modulus;
    int word_bits = 8 * ring_word_bytes(modulus);
    for (int bits = word_bits - 1; bits > 0 && modulus > 2; bits--) {
        uint64_t power = (uint64_t)1 << bits;
        bool has_room = bits < word_bits - 2 || modulus == power - 1;
        if (has_room && (power % modulus == 1 || power % modulus == modulus - 1)) {
            ring->shift_bits = bits;
            ring->shift_negates = power % modulus != 1;
        }
    }
}

const Ring *ring_new(Job *job, uint64_t modulus, bool is_gaussian, uint64_t order, const Residue *root) {
    Ring ring = {modulus, is_gaussian, order, root ? *root : (Residue){1, 0}, .origin = NULL};
    if (!is_gaussian && int_is_prime(modulus)) {
        generate_all_units(job, &ring, root);
    } else if (order % 2 && modulus % 2) {
        Residue square_root = residue_power(ring.generator, (order + 1) / 2, modulus);
        ring.generator = residue_multiply(square_root, (Residue){modulus - 1, 0}, modulus);
        ring.order *= 2;
    }
    find_rotation(&ring);
    ring.root_rotates = order > 2 && ring_rotates_by(&ring, ring_root(&ring, (int64_t)order, 1));
    // A rotation leaves a value as large as 2^shift_bits, and bringing that down may cost more than a
    // product.
    if (!ring.root_rotates && ((uint64_t)1 << ring.shift_bits) / modulus > SMALL_COFACTOR)
        ring.shift_bits = 0;
    return COPY(job, Ring, &ring, 1);
}

const Ring *ring_auxiliary(Job *job, const Ring *origin, uint64_t prime, uint64_t order) {
    Residue generator = {mod_power(mod_primitive_root(prime), (prime - 1) / order, prime), 0};
    return COPY(job, Ring, (&(Ring){prime, origin->is_gaussian, order, generator, .origin = origin}), 1);
}
