// Seeded random numbers for test signals (SplitMix64).
#ifndef CLI_BASE_NOISE_H
#define CLI_BASE_NOISE_H

#include <stdint.h>

static inline uint64_t noise_bits(uint64_t *state) {
    uint64_t bits = *state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

static inline int64_t noise_below(uint64_t *state, int64_t limit) {
    return (int64_t)(noise_bits(state) % (uint64_t)limit);
}

// In [-1, 1).
static inline double noise_signed(uint64_t *state) {
    return (double)(noise_bits(state) >> 11) * 0x1p-52 - 1;
}

#endif
