#include "gen/plan/weights.h"

// In the order of Weight, as bench/fit.c prints them.
static const double ZEN_3_AVX2[WEIGHT_COUNT] = {0.36, 0.45, 0.5, 1.4,  3,    0.36, 0.4, 0.4, 1,
                                                0.54, 1,    0.8, 1e-4, 0.03, 0.08, 0.1, 0.1, 0.9,
                                                0,    2,    0,   3,    0,    0,    0};
static const double ZEN_5_AVX512[WEIGHT_COUNT] = {0.36, 0.45, 1.2,  5.2,  6,    0.36, 0.43, 1,   1.4,
                                                  1.4,  1.4,  0.32, 5e-4, 0.01, 0.02, 0.05, 0.1, 1.3,
                                                  45,   3,    1.5,  2,    0.01, 1,    0.05};

const double *weights_for(Isa isa) {
    return isa == ISA_AVX512 ? ZEN_5_AVX512 : ZEN_3_AVX2;
}
