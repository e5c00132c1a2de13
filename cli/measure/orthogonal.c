#include "cli/measure/orthogonal.h"

#include <math.h>
#include <string.h>

// The bits of an index below `length`, backwards.
static int64_t reversed(int64_t index, int64_t length) {
    uint64_t bits = __builtin_bswap64((uint64_t)index);
    bits = (bits >> 4 & 0x0F0F0F0F0F0F0F0F) | (bits & 0x0F0F0F0F0F0F0F0F) << 4;
    bits = (bits >> 2 & 0x3333333333333333) | (bits & 0x3333333333333333) << 2;
    bits = (bits >> 1 & 0x5555555555555555) | (bits & 0x5555555555555555) << 1;
    return length > 1 ? (int64_t)(bits >> (64 - __builtin_ctzll((uint64_t)length))) : 0;
}

static long double walsh(const Spec *spec, int64_t length, int64_t k, int64_t n) {
    if (spec->order == ORDER_CALSAL)
        k = 2 * k < length ? 2 * k : 2 * (length - k) - 1;
    if (spec->order == ORDER_CALSAL || spec->order == ORDER_SEQUENCY)
        k ^= k >> 1;
    if (spec->order != ORDER_NATURAL)
        k = reversed(k, length);
    return __builtin_parityll((uint64_t)(k & n)) ? -1 : 1;
}

// How many rows have the same width as row k.
static int64_t haar_level(int64_t k) {
    return (int64_t)1 << (63 - __builtin_clzll((uint64_t)k | 1));
}

static int haar_sign(int64_t length, int64_t k, int64_t n) {
    if (k == 0)
        return 1;
    int64_t half = 2 * haar_level(k) * n >> __builtin_ctzll((uint64_t)length);
    return half / 2 != k - haar_level(k) ? 0 : half % 2 ? -1 : 1;
}

static long double haar(const Spec *spec, int64_t length, int64_t k, int64_t n) {
    (void)spec;
    return haar_sign(length, k, n) * sqrtl((long double)haar_level(k));
}

// For the inverse, each row is weighed so that the two matrices multiply to the length.
static long double rhaar(const Spec *spec, int64_t length, int64_t k, int64_t n) {
    return haar_sign(length, k, n) * (long double)(spec->inverse ? haar_level(k) : 1);
}

static long double ramp(int64_t length, int64_t n) {
    return (long double)(length - 1 - 2 * n) * sqrtl(3 / ((long double)length * (long double)length - 1));
}

// Apart from the ramp and row 3, a row is one of the half-size matrix and then that again, or its negative.
static long double slant(const Spec *spec, int64_t length, int64_t k, int64_t n) {
    if (k < 2)
        return k ? ramp(length, n) : 1;
    int64_t half = length / 2;
    bool is_second = n >= half;
    long double entry = slant(spec, half, k / 2, is_second ? n - half : n);
    if (k != 3)
        return is_second && (k ^ k >> 1) & 1 ? -entry : entry;
    long double square = (long double)half * (long double)half;
    return (sqrtl(3 * square) * entry + sqrtl(square - 1) * (is_second ? 1 : -1)) / sqrtl(4 * square - 1);
}

// Follows the one path from input n to output k through the stages.
static Polar generalized(const Spec *spec, int64_t k, int64_t n, bool is_modified) {
    int64_t points = spec->points;
    Polar entry = {1, 0};
    for (int bit = __builtin_ctzll((uint64_t)points) - 1; bit >= 0; bit--) {
        int64_t block = k >> (bit + 1);
        int64_t from = n >> bit & 1, to = k >> bit & 1;
        bool is_twiddled = block >> spec->r == 0;
        if (is_modified && !is_twiddled)
            entry.magnitude *= from == to ? sqrtl(2) : 0;
        else if (from)
            entry.exponent += to * points / 2 + (is_twiddled ? reversed(block, points / 2) : 0);
    }
    entry.exponent %= points;
    return entry;
}

static Polar gt(const Spec *spec, int64_t k, int64_t n) {
    return generalized(spec, k, n, false);
}

static Polar mgt(const Spec *spec, int64_t k, int64_t n) {
    return generalized(spec, k, n, true);
}

static Polar fgt(const Spec *spec, int64_t k, int64_t n) {
    int64_t points = spec->points, grain = points / spec->radix, exponent = 0;
    for (int i = 0; i < spec->r; i++)
        grain /= spec->radix;
    for (; n > 0; n /= spec->radix, k = k * spec->radix % points)
        exponent += n % spec->radix * (k - k % grain);
    return (Polar){1, exponent % points};
}

static void rapid(long double *values, int64_t length) {
    for (int64_t distance = length / 2; distance > 0; distance /= 2) {
        for (int64_t i = 0; i < length; i++) {
            if (i & distance)
                continue;
            long double a = values[i], b = values[i + distance];
            values[i] = fabsl(a + b);
            values[i + distance] = fabsl(a - b);
        }
    }
}

Orthogonal orthogonal_of(const char *kind) {
    static const Orthogonal KINDS[] = {
        {"wht", .along_axis = walsh},   {"haar", .along_axis = haar},  {"rhaar", .along_axis = rhaar},
        {"slant", .along_axis = slant}, {"rapid", .transform = rapid}, {"gt", .polar = gt},
        {"mgt", .polar = mgt},          {"fgt", .polar = fgt},
    };
    for (int i = 0; i < COUNT_OF(KINDS); i++)
        if (strcmp(KINDS[i].kind, kind) == 0)
            return KINDS[i];
    return (Orthogonal){0};
}
