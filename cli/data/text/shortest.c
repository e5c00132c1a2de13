// Giulietti's Schubfach method: scale the interval that rounds to the number so that it spans from one to
// ten units; then a multiple of ten inside it is the shortest decimal, and failing that the nearest unit.
#include "cli/data/text/shortest.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef unsigned __int128 Uint128;

enum { MOST_POWER = 324, LIMBS = 16 }; // 5^324 has 753 bits, and its reciprocal needs 128 more

typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

// The leading 128 bits of a big number, rounded up.
static Uint128 leading_bits(const uint64_t *limbs, bool is_exact) {
    int bit = 64 * LIMBS - 1;
    while (!(limbs[bit / 64] >> bit % 64 & 1))
        bit--;
    Uint128 bits = 0;
    for (int i = 0; i < 128; i++, bit--)
        bits = bits << 1 | (bit >= 0 && limbs[bit / 64] >> bit % 64 & 1);
    for (; bit >= 0; bit--)
        is_exact = is_exact && !(limbs[bit / 64] >> bit % 64 & 1);
    return bits + !is_exact;
}

// The leading bits of 10^power, which are those of 5^power.
static Uint128 power_of_ten(int power) {
    static Uint128 known[2 * MOST_POWER + 1];
    if (known[MOST_POWER + power])
        return known[MOST_POWER + power];
    uint64_t limbs[LIMBS] = {0};
    limbs[power >= 0 ? 0 : LIMBS - 1] = 1;
    for (int i = 0; i < power; i++) {
        Uint128 carry = 0;
        for (int limb = 0; limb < LIMBS; limb++, carry >>= 64)
            limbs[limb] = (uint64_t)(carry += (Uint128)limbs[limb] * 5);
    }
    for (int i = 0; i > power; i--) {
        Uint128 rest = 0;
        for (int limb = LIMBS - 1; limb >= 0; limb--, rest %= 5)
            limbs[limb] = (uint64_t)((rest = rest << 64 | limbs[limb]) / 5);
    }
    return known[MOST_POWER + power] = leading_bits(limbs, power >= 0);
}

// The top word of the product, made odd if the rest is more than the power's own rounding.
static uint64_t scale(Uint128 power, uint64_t factor) {
    Uint128 product = (power >> 64) * factor + ((Uint128)(uint64_t)power * factor >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

static Decimal shortest_decimal(double value, int precision_bits, int least_exponent) {
    int exponent;
    (void)frexp(value, &exponent);
    int binary = (exponent > least_exponent ? exponent : least_exponent) - precision_bits;
    uint64_t significand = (uint64_t)ldexp(value, -binary);
    bool is_lopsided = significand == (uint64_t)1 << (precision_bits - 1) && exponent > least_exponent;

    // The logarithms are in fixed point: of 2 and 4/3 to base ten, and of 10 to base two.
    int decimal = (binary * 1262611 - (is_lopsided ? 524031 : 0)) >> 22;
    int shift = binary + (-decimal * 1741647 >> 19) + 1;
    Uint128 power = power_of_ten(-decimal);
    uint64_t is_open = significand & 1;
    uint64_t low = scale(power, (4 * significand - 2 + is_lopsided) << shift) + is_open; // in quarter units
    uint64_t middle = scale(power, 4 * significand << shift);
    uint64_t high = scale(power, (4 * significand + 2) << shift) - is_open;

    for (uint64_t unit = middle >= 40 ? 10 : 1; unit > 0; unit /= 10) {
        uint64_t below = middle / 4 / unit * unit;
        bool has_below = low <= 4 * below;
        bool has_above = 4 * (below + unit) <= high;
        if (has_below != has_above)
            return (Decimal){has_below ? below : below + unit, decimal};
    }
    return (Decimal){middle / 4 + (middle % 4 == 3 || middle % 8 == 6), decimal}; // a tie goes to even
}

static char *append(char *at, const char *text, int length) {
    memcpy(at, text, (size_t)length);
    return at + length;
}

static char *spell(char *at, Decimal decimal) {
    static const char ZEROS[] = "0000000000000000";
    for (; decimal.digits % 10 == 0; decimal.digits /= 10)
        decimal.exponent++;
    char buffer[20];
    int count = 0;
    for (; decimal.digits; decimal.digits /= 10)
        buffer[sizeof buffer - (size_t)++count] = (char)('0' + decimal.digits % 10);
    const char *digits = buffer + sizeof buffer - count;

    int point = count + decimal.exponent;
    bool is_scientific = point < -3 || point > 16;
    if (!is_scientific && point <= 0)
        return append(append(append(at, "0.", 2), ZEROS, -point), digits, count);
    int whole = is_scientific ? 1 : point;
    if (whole >= count)
        at = append(append(at, digits, count), ZEROS, whole - count);
    else
        at = append(append(append(at, digits, whole), ".", 1), digits + whole, count - whole);
    return is_scientific ? at + snprintf(at, sizeof "e+308", "e%+03d", (point - 1) % 1000) : at;
}

int shortest_format(double value, Precision precision, char *text) {
    char *at = append(text, "-", signbit(value) && !isnan(value));
    if (!isfinite(value))
        at = append(at, isnan(value) ? "nan" : "inf", 3);
    else if (value == 0)
        *at++ = '0';
    else if (precision == PRECISION_F32)
        at = spell(at, shortest_decimal(fabs(value), FLT_MANT_DIG, FLT_MIN_EXP));
    else
        at = spell(at, shortest_decimal(fabs(value), DBL_MANT_DIG, DBL_MIN_EXP));
    *at = '\0';
    return (int)(at - text);
}
