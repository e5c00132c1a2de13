// What a kernel's input and output hold. Whatever reads, writes or checks data asks here.
#ifndef CLI_BASE_SIDE_H
#define CLI_BASE_SIDE_H

#include "gen/spec/spec.h"

// Stored as [batch][lengths][inner].
typedef struct {
    Precision precision;
    uint64_t modulus; // if not 0, the scalars are residues
    bool is_complex;
    int rank;
    int64_t lengths[MAX_RANK]; // the stored box of one transform
    int64_t batch, inner;
    int halved_axis;      // of a half spectrum; else -1
    int64_t whole_length; // of that axis, before it was cut

    int64_t points; // the product of the lengths
    int64_t values; // batch * points * inner
    int64_t scalars;
    size_t bytes;
} Side;

Side side_of_input(const Spec *spec);
Side side_of_output(const Spec *spec);
// Empty unless the spec is a convolution.
Side side_of_filter(const Spec *spec);

static inline double side_get(const Side *side, const void *data, int64_t scalar) {
    return side->precision == PRECISION_F32 ? ((const float *)data)[scalar] : ((const double *)data)[scalar];
}

static inline void side_set(const Side *side, void *data, int64_t scalar, double value) {
    if (side->precision == PRECISION_F32)
        ((float *)data)[scalar] = (float)value;
    else
        ((double *)data)[scalar] = value;
}

static inline uint64_t side_get_residue(const Side *side, const void *data, int64_t scalar) {
    return side->modulus > UINT32_MAX ? ((const uint64_t *)data)[scalar] : ((const uint32_t *)data)[scalar];
}

static inline void side_set_residue(const Side *side, void *data, int64_t scalar, uint64_t value) {
    if (side->modulus > UINT32_MAX)
        ((uint64_t *)data)[scalar] = value;
    else
        ((uint32_t *)data)[scalar] = (uint32_t)value;
}

// The same values, in [-1, 1) or residues, for the same seed, on every machine.
void side_fill_random(const Side *side, void *data, uint64_t seed);

// The filter that kernels are checked and timed with.
void side_fill_filter(const Side *filter, void *data);

#endif
