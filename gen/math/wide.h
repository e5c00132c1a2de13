// Numbers of about 106 bits, as unevaluated sums of two doubles.
//
// Unlike long double they give the same bits on every machine, so emitted constants do too.
#ifndef GEN_MATH_WIDE_H
#define GEN_MATH_WIDE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double high, low; // high is the value rounded to double
} Wide;

typedef struct {
    Wide re, im;
} Complex;

// A real and an imaginary part, side by side in a register.
typedef double Pair __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double))));

static inline Pair pair_times_i(Pair a) {
    return (Pair){a[1], a[0]} * (Pair){-1, 1};
}

// The sum, where the second term is the smaller.
static inline Complex complex_of_pairs(Pair large, Pair small) {
    Pair high = large + small;
    Pair low = small - (high - large);
    return (Complex){{high[0], low[0]}, {high[1], low[1]}};
}

static inline Wide wide_of(double value) {
    return (Wide){value, 0};
}

static inline Wide wide_negate(Wide a) {
    return (Wide){-a.high, -a.low};
}

Wide wide_of_integer(int64_t value);
Wide wide_add(Wide a, Wide b);
Wide wide_subtract(Wide a, Wide b);
Wide wide_multiply(Wide a, Wide b);
Wide wide_divide(Wide a, Wide b);
Wide wide_sqrt(Wide a);
Wide wide_exp(Wide a);
Wide wide_log(Wide a); // not a number, unless a is positive

// Removes the rounding noise from a value that is meant to be zero or a short binary fraction.
Wide wide_snap(Wide a);

static inline Complex complex_of(Wide re) {
    return (Complex){re, wide_of(0)};
}

static inline Complex complex_conjugate(Complex a) {
    return (Complex){a.re, wide_negate(a.im)};
}

Complex complex_add(Complex a, Complex b);
Complex complex_multiply(Complex a, Complex b);
Complex complex_divide(Complex a, Complex b);

// Several times faster than complex_multiply, and good to 75 bits of each product's magnitude.
void complex_multiply_many(const Complex *a, const Complex *b, Complex *products, int count);

#endif
