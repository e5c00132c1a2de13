#include "gen/plan/weights.h"

// Fitted to AVX2 on a Zen 3 core, which stands for every narrower set too, and to AVX-512 on a Zen 5 core.
static const double FITTED[WEIGHT_COUNT][2] = {
    [WEIGHT_ARITHMETIC] = {0.36, 0.36},   [WEIGHT_TWIDDLE] = {0.36, 0.36},
    [WEIGHT_MOVE] = {0.45, 0.45},         [WEIGHT_MISALIGNED_MOVE] = {0.5, 1.2},
    [WEIGHT_NARROW_MOVE] = {0, 1.5},      [WEIGHT_PAIR_MOVE] = {0, 0.05},
    [WEIGHT_FEW_PAIRS] = {0.1, 0.1},      [WEIGHT_MANY_PAIRS] = {0.9, 1.3},
    [WEIGHT_STORE_SHUFFLE] = {0.4, 0.43}, [WEIGHT_LOAD_SHUFFLE] = {0.4, 1},
    [WEIGHT_LEFT_OVER] = {1, 1.4},        [WEIGHT_GATHER] = {2, 3},
    [WEIGHT_LOOKUP] = {0.8, 0.32},        [WEIGHT_FOLD] = {0, 45},
    [WEIGHT_NARROW_FOLD] = {0, 1},        [WEIGHT_SPILL] = {0.54, 1.4},
    [WEIGHT_ITERATION] = {1, 1.4},        [WEIGHT_CODE_SIZE] = {1e-4, 5e-4},
    [WEIGHT_EVICTION] = {1.4, 5.2},       [WEIGHT_SINGLE_EVICTION] = {3, 6},
    [WEIGHT_LOAD_EVICTION] = {3, 2},      [WEIGHT_COLUMNS] = {0, 0.01},
    [WEIGHT_BEYOND_L1] = {0.03, 0.01},    [WEIGHT_BEYOND_L2] = {0.08, 0.02},
    [WEIGHT_BEYOND_L3] = {0.1, 0.05},
};

void weights_for(Isa isa, double weights[WEIGHT_COUNT]) {
    for (int w = 0; w < WEIGHT_COUNT; w++)
        weights[w] = FITTED[w][isa == ISA_AVX512];
}
