#include "gen/c/number.h"

#include "gen/base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

// The longest expansion, that of the least double, has under 850 digits.
enum { LIMB = 1000000000, LIMB_DIGITS = 9, MAX_LIMBS = 100 };

// The number mantissa * 2^exponent.
typedef struct {
    bool negative;
    uint64_t mantissa;
    int exponent;
} Binary;

// The number d.ddd * 10^exponent.
typedef struct {
    char digits[MAX_LIMBS * LIMB_DIGITS + 1];
    int count, exponent;
} Decimal;

// The mantissa has its top bit set, unless it is 0.
static Binary binary_of(Job *job, double value) {
    if (!isfinite(value))
        job_fail(job, FAILURE_RULE, "a coefficient of the kernel is infinite or not a number");
    int exponent;
    double fraction = frexp(fabs(value), &exponent);
    return (Binary){signbit(value) != 0, (uint64_t)ldexp(fraction, 64), exponent - 64};
}

static Binary rounded_binary(Job *job, double value, int scalar_bytes) {
    return binary_of(job, scalar_bytes == 4 ? (float)value : value);
}

static const char *suffix_of(int scalar_bytes) {
    return scalar_bytes == 4 ? "f" : "";
}

const char *c_hexadecimal(Job *job, double value, int scalar_bytes) {
    Binary number = rounded_binary(job, value, scalar_bytes);
    const char *sign = number.negative ? "-" : "";
    if (number.mantissa == 0)
        return text_format(job, "%s0x0p0%s", sign, suffix_of(scalar_bytes));
    return text_format(job, "%s0x1.%013" PRIx64 "p%d%s", sign, number.mantissa << 1 >> 12,
                       number.exponent + 63, suffix_of(scalar_bytes));
}

static int multiply_limbs(uint32_t *limbs, int count, uint64_t factor, uint64_t carry) {
    for (int i = 0; i < count || carry; i++) {
        carry += i < count ? limbs[i] * factor : 0;
        limbs[i] = (uint32_t)(carry % LIMB);
        carry /= LIMB;
        count = i < count ? count : i + 1;
    }
    return count;
}

// Every digit of a number that is not 0. Halving is multiplying by 5 and moving the point.
static void expand(Binary number, Decimal *decimal) {
    uint32_t limbs[MAX_LIMBS];
    int count = multiply_limbs(limbs, 0, 1, number.mantissa);
    bool halves = number.exponent < 0;
    for (int left = halves ? -number.exponent : number.exponent; left > 0;) {
        uint64_t factor = 1;
        for (; left > 0 && factor < LIMB; left--)
            factor *= halves ? 5 : 2;
        count = multiply_limbs(limbs, count, factor, 0);
    }
    decimal->count = 0;
    for (int i = count - 1; i >= 0; i--)
        decimal->count += snprintf(decimal->digits + decimal->count, LIMB_DIGITS + 1, "%0*" PRIu32,
                                   i == count - 1 ? 1 : LIMB_DIGITS, limbs[i]);
    decimal->exponent = decimal->count - 1 + (halves ? number.exponent : 0);
}

static void round_to(Decimal *decimal, int precision) {
    if (decimal->count > precision) {
        decimal->count = precision;
        if (decimal->digits[precision] >= '5') {
            while (decimal->count > 0 && decimal->digits[decimal->count - 1] == '9')
                decimal->count--;
            if (decimal->count == 0) {
                decimal->digits[decimal->count++] = '0';
                decimal->exponent++;
            }
            decimal->digits[decimal->count - 1]++;
        }
    }
    while (decimal->digits[decimal->count - 1] == '0')
        decimal->count--;
    decimal->digits[decimal->count] = '\0';
}

static const char *spell(Job *job, Binary number, int precision, const char *suffix) {
    static const char ZEROS[] = "000000";
    const char *sign = number.negative ? "-" : "";
    if (number.mantissa == 0)
        return text_format(job, "%s0.0%s", sign, suffix);
    Decimal decimal;
    expand(number, &decimal);
    round_to(&decimal, precision);
    const char *digits = decimal.digits;
    int whole = decimal.exponent + 1; // digits before the point
    if (whole < -3 || whole > 7)
        return text_format(job, "%s%c.%se%d%s", sign, digits[0], digits[1] ? digits + 1 : "0",
                           decimal.exponent, suffix);
    if (whole <= 0)
        return text_format(job, "%s0.%.*s%s%s", sign, -whole, ZEROS, digits, suffix);
    if (whole >= decimal.count)
        return text_format(job, "%s%s%.*s.0%s", sign, digits, whole - decimal.count, ZEROS, suffix);
    return text_format(job, "%s%.*s.%s%s", sign, whole, digits, digits + whole, suffix);
}

const char *c_decimal(Job *job, double value, int scalar_bytes) {
    return spell(job, rounded_binary(job, value, scalar_bytes), scalar_bytes == 4 ? 9 : 17,
                 suffix_of(scalar_bytes));
}

const char *c_long_decimal(Job *job, Wide value) {
    Binary number = binary_of(job, value.high);
    number.mantissa += (uint64_t)llround(ldexp(number.negative ? -value.low : value.low, -number.exponent));
    return spell(job, number, 21, "L");
}
