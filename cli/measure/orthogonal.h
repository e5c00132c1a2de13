// The definitions of the Walsh, Haar, slant, rapid and generalized transforms, unscaled.
#ifndef CLI_MEASURE_ORTHOGONAL_H
#define CLI_MEASURE_ORTHOGONAL_H

#include "gen/spec/spec.h"

// magnitude * exp(-2 pi i exponent / P)
typedef struct {
    long double magnitude;
    int64_t exponent;
} Polar;

// A kind has one of the three functions. The first two give the entry in row k and column n.
typedef struct {
    const char *kind;
    long double (*along_axis)(const Spec *spec, int64_t length, int64_t k, int64_t n);
    Polar (*polar)(const Spec *spec, int64_t k, int64_t n);
    void (*transform)(long double *values, int64_t length); // in place, for a kind with no matrix
} Orthogonal;

Orthogonal orthogonal_of(const char *kind);

#endif
