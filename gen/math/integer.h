// Number theory on machine integers.
#ifndef GEN_MATH_INTEGER_H
#define GEN_MATH_INTEGER_H

#include "gen/base/job.h"

typedef __int128_t Int128;

// These fail the job with FAILURE_LIMIT rather than wrap.
int64_t int_add(Job *job, int64_t a, int64_t b);
int64_t int_multiply(Job *job, int64_t a, int64_t b);

static inline int64_t int_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t int_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline uint64_t int_magnitude(int64_t a) {
    return a < 0 ? -(uint64_t)a : (uint64_t)a;
}

// In the next five, the divisor is positive.
static inline int64_t int_floor_divide(int64_t a, int64_t divisor) {
    return a / divisor - (a % divisor < 0);
}

static inline int64_t int_modulo(int64_t a, int64_t divisor) {
    int64_t remainder = a % divisor;
    return remainder < 0 ? remainder + divisor : remainder;
}

static inline int64_t int_residue(Int128 a, int64_t divisor) {
    return int_modulo(a == (int64_t)a ? (int64_t)a : (int64_t)(a % divisor), divisor);
}

static inline int64_t int_ceil_divide(int64_t a, int64_t divisor) {
    return a / divisor + (a % divisor > 0);
}

static inline int64_t int_round_up(int64_t a, int64_t divisor) {
    return int_ceil_divide(a, divisor) * divisor;
}

// For many divisions by one positive number, each of which then costs two multiplications.
typedef struct {
    uint64_t value, reciprocal;
} Divisor;

static inline Divisor divisor_of(int64_t value) {
    return (Divisor){(uint64_t)value, UINT64_MAX / (uint64_t)value};
}

// The estimate is the quotient, or one less.
static inline uint64_t divisor_quotient(Divisor divisor, uint64_t a) {
    uint64_t estimate = (uint64_t)((__uint128_t)a * divisor.reciprocal >> 64);
    return estimate + (a - estimate * divisor.value >= divisor.value);
}

static inline uint64_t divisor_remainder(Divisor divisor, uint64_t a) {
    return a - divisor_quotient(divisor, a) * divisor.value;
}

static inline int64_t divisor_floor(Divisor divisor, int64_t a) {
    uint64_t flip = a < 0 ? UINT64_MAX : 0;
    return (int64_t)(divisor_quotient(divisor, (uint64_t)a ^ flip) ^ flip);
}

static inline int64_t divisor_modulo(Divisor divisor, int64_t a) {
    return (int64_t)((uint64_t)a - (uint64_t)divisor_floor(divisor, a) * divisor.value);
}

// Never negative.
int64_t int_gcd(int64_t a, int64_t b);

// These two take residues that are already reduced.
uint64_t mod_add(uint64_t a, uint64_t b, uint64_t modulus);
uint64_t mod_subtract(uint64_t a, uint64_t b, uint64_t modulus);

uint64_t mod_multiply(uint64_t a, uint64_t b, uint64_t modulus);
uint64_t mod_power(uint64_t base, uint64_t exponent, uint64_t modulus);
// 0 where there is none.
uint64_t mod_inverse(uint64_t a, uint64_t modulus);

bool int_is_prime(uint64_t n);

typedef struct {
    int count;
    struct {
        uint64_t prime;
        int exponent;
    } factors[15]; // ascending; no 64-bit number has more
} Factorization;

Factorization int_factor(uint64_t n);

// The smallest generator of the units modulo a prime.
uint64_t mod_primitive_root(uint64_t prime);

#endif
