#include "tests/support/random.h"

// SplitMix64.
uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

int64_t random_below(Random *random, int64_t limit) {
    return (int64_t)(random_bits(random) % (uint64_t)limit);
}

double random_scalar(Random *random, int scalar_bytes) {
    double value = (double)(random_bits(random) >> 11) * 0x1p-52 - 1;
    return scalar_bytes == sizeof(float) ? (float)value : value;
}
