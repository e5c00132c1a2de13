// The error-free transformations here need IEEE doubles and -ffp-contract=off.
#include "gen/math/wide.h"

#include <math.h>

static Wide exact_sum(double a, double b) {
    double sum = a + b;
    double b_part = sum - a;
    return (Wide){sum, (a - (sum - b_part)) + (b - b_part)};
}

static Wide normalize(double large, double small) {
    double sum = large + small;
    return (Wide){sum, small - (sum - large)};
}

// Two halves of 26 bits, whose products are exact.
static Wide halves(double a) {
    double spread = a * (0x1p27 + 1);
    double high = spread - (spread - a);
    return (Wide){high, a - high};
}

static Wide exact_product(double a, double b) {
    Wide x = halves(a);
    Wide y = halves(b);
    double product = a * b;
    return (Wide){product, ((x.high * y.high - product) + x.high * y.low + x.low * y.high) + x.low * y.low};
}

Wide wide_of_integer(int64_t value) {
    int64_t low = value % 65536;
    return exact_sum((double)(value - low), (double)low);
}

Wide wide_add(Wide a, Wide b) {
    Wide high = exact_sum(a.high, b.high);
    return exact_sum(high.high, high.low + (a.low + b.low));
}

Wide wide_subtract(Wide a, Wide b) {
    return wide_add(a, wide_negate(b));
}

Wide wide_multiply(Wide a, Wide b) {
    Wide product = exact_product(a.high, b.high);
    return normalize(product.high, product.low + (a.high * b.low + a.low * b.high));
}

Wide wide_divide(Wide a, Wide b) {
    double estimate = a.high / b.high;
    Wide rest = wide_subtract(a, wide_multiply(b, wide_of(estimate)));
    return normalize(estimate, rest.high / b.high);
}

Wide wide_sqrt(Wide a) {
    double estimate = sqrt(a.high);
    if (estimate == 0)
        return wide_of(0);
    Wide rest = wide_subtract(a, exact_product(estimate, estimate));
    return normalize(estimate, rest.high / (2 * estimate));
}

static const Wide LOG_TWO = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};

static Wide times_power_of_two(Wide a, int exponent) {
    return (Wide){ldexp(a.high, exponent), ldexp(a.low, exponent)};
}

// Taylor's series of a quarter of the reduced argument, times 16! so that its coefficients are exact.
Wide wide_exp(Wide a) {
    if (!(fabs(a.high) < 700))
        return wide_of(a.high < 0 ? 0 : a.high * HUGE_VAL);
    double doublings = floor(a.high / LOG_TWO.high + 0.5);
    Wide x = times_power_of_two(wide_subtract(a, wide_multiply(LOG_TWO, wide_of(doublings))), -2);
    Wide sum = wide_of(1);
    double coefficient = 1;
    for (int power = 16; power > 0; power--) {
        coefficient *= power;
        sum = wide_add(wide_multiply(sum, x), wide_of(coefficient));
    }
    sum = wide_divide(sum, wide_of(coefficient));
    sum = wide_multiply(sum, sum);
    return times_power_of_two(wide_multiply(sum, sum), (int)doublings);
}

// The series of the inverse hyperbolic tangent gives a double, and one of Newton's steps the rest.
Wide wide_log(Wide a) {
    if (!(a.high > 0 && isfinite(a.high)))
        return wide_of(NAN);
    int exponent;
    double mantissa = frexp(a.high, &exponent);
    double x = (mantissa - 1) / (mantissa + 1);
    double sum = 0;
    for (int power = 35; power > 0; power -= 2)
        sum = sum * x * x + 2.0 / power;
    Wide estimate = wide_of(sum * x);
    Wide ratio = wide_multiply(times_power_of_two(a, -exponent), wide_exp(wide_negate(estimate)));
    estimate = wide_add(estimate, wide_subtract(ratio, wide_of(1)));
    return wide_add(estimate, wide_multiply(LOG_TWO, wide_of(exponent)));
}

Wide wide_snap(Wide a) {
    const double noise = 0x1p-90;
    if (fabs(a.high) < noise)
        return wide_of(0);
    return fabs(a.low) < noise * fabs(a.high) ? wide_of(a.high) : a;
}

Complex complex_add(Complex a, Complex b) {
    return (Complex){wide_add(a.re, b.re), wide_add(a.im, b.im)};
}

static Complex complex_scale(Complex a, Wide factor) {
    return (Complex){wide_multiply(a.re, factor), wide_multiply(a.im, factor)};
}

Complex complex_multiply(Complex a, Complex b) {
    if (b.im.high == 0)
        return complex_scale(a, b.re);
    return (Complex){wide_subtract(wide_multiply(a.re, b.re), wide_multiply(a.im, b.im)),
                     wide_add(wide_multiply(a.re, b.im), wide_multiply(a.im, b.re))};
}

Complex complex_divide(Complex a, Complex b) {
    if (b.im.high == 0)
        return (Complex){wide_divide(a.re, b.re), wide_divide(a.im, b.re)};
    Wide norm = wide_add(wide_multiply(b.re, b.re), wide_multiply(b.im, b.im));
    return complex_scale(complex_multiply(a, complex_conjugate(b)), wide_divide(wide_of(1), norm));
}

// A head of 26 bits, whose products are exact, and a tail, whose products need not be.
typedef struct {
    Pair whole, head, tail;
} Split;

static Split split(const Complex *a) {
    Pair whole = {a->re.high, a->im.high};
    Pair spread = whole * (0x1p27 + 1);
    Pair head = spread - (spread - whole);
    return (Split){whole, head, (whole - head) + (Pair){a->re.low, a->im.low}};
}

void complex_multiply_many(const Complex *a, const Complex *b, Complex *products, int count) {
    for (int i = 0; i < count; i++) {
        Split x = split(&a[i]);
        Split y = split(&b[i]);
        Pair along = x.head * y.head[0];
        Pair across = pair_times_i(x.head) * y.head[1];
        Pair sum = along + across;
        Pair across_part = sum - along;
        Pair lost = (along - (sum - across_part)) + (across - across_part);
        Pair tails_along = x.head * y.tail[0] + x.tail * y.whole[0];
        Pair tails_across = pair_times_i(x.head * y.tail[1] + x.tail * y.whole[1]);
        products[i] = complex_of_pairs(sum, lost + (tails_along + tails_across));
    }
}
