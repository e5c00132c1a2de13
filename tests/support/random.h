// Random numbers that are the same on every run and machine.
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <stdint.h>

// Starts as {seed}, with any seed.
typedef struct {
    uint64_t state;
} Random;

uint64_t random_bits(Random *random);
int64_t random_below(Random *random, int64_t limit);

// Uniform in [-1, 1), and exact in a scalar of that size.
double random_scalar(Random *random, int scalar_bytes);

#endif
