#include "gen/plan/weights.h"

// In the order of Weight, as bench/fit.c prints them. They suit a Zen 3 core with AVX2.
const double FITTED_WEIGHTS[WEIGHT_COUNT] = {0.36, 0.45, 0.5, 1.4,  3,    0.36, 0.4, 0.4, 1,
                                             0.54, 1,    0.8, 1e-4, 0.03, 0.08, 0.1, 0.1, 0.9};
