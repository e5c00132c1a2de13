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

Wide wide_of(double value);
Wide wide_of_integer(int64_t value);
Wide wide_negate(Wide a);
Wide wide_add(Wide a, Wide b);
Wide wide_subtract(Wide a, Wide b);
Wide wide_multiply(Wide a, Wide b);
Wide wide_divide(Wide a, Wide b);
Wide wide_sqrt(Wide a);
Wide wide_exp(Wide a);
Wide wide_log(Wide a); // not a number, unless a is positive

// Removes the rounding noise from a value that is meant to be zero or a short binary fraction.
Wide wide_snap(Wide a);

Complex complex_of(Wide re);
Complex complex_conjugate(Complex a);
Complex complex_add(Complex a, Complex b);
Complex complex_multiply(Complex a, Complex b);
Complex complex_divide(Complex a, Complex b);

#endif
