#include "cli/base/side.h"

#include "cli/base/noise.h"
#include "gen/math/normal_form.h"

#include <string.h>

typedef enum { HOLDS_REAL, HOLDS_COMPLEX, HOLDS_HALF_SPECTRUM } Holding;

// A kind that is not listed is real on both sides.
static const struct {
    const char *kind;
    Holding samples, frequencies;
} KINDS[] = {
    {"dft", HOLDS_COMPLEX, HOLDS_COMPLEX}, {"rdft", HOLDS_REAL, HOLDS_HALF_SPECTRUM},
    {"gt", HOLDS_COMPLEX, HOLDS_COMPLEX},  {"mgt", HOLDS_COMPLEX, HOLDS_COMPLEX},
    {"fgt", HOLDS_COMPLEX, HOLDS_COMPLEX},
};

static Holding holding_of(const Spec *spec, bool of_frequencies) {
    for (int i = 0; i < COUNT_OF(KINDS); i++)
        if (strcmp(KINDS[i].kind, spec->kind) == 0)
            return of_frequencies ? KINDS[i].frequencies : KINDS[i].samples;
    return spec->is_complex ? HOLDS_COMPLEX : HOLDS_REAL;
}

// The last axis of an array; on any other lattice, the first that is longer than 1.
static int halved_axis(const Spec *spec, const Side *side) {
    int axis = matrix_is_lengths(&spec->shape) ? side->rank - 1 : 0;
    while (axis < side->rank - 1 && side->lengths[axis] == 1)
        axis++;
    return axis;
}

static Side counted(const Spec *spec, Side side) {
    side.points = 1;
    for (int axis = 0; axis < side.rank; axis++)
        side.points *= side.lengths[axis];
    side.values = side.batch * side.points * side.inner;
    side.scalars = side.values * (side.is_complex ? 2 : 1);
    side.bytes = (size_t)side.scalars * (size_t)spec_scalar_bytes(spec);
    return side;
}

static bool is_convolution(const Spec *spec) {
    return strcmp(spec->kind, "conv") == 0;
}

static Side side_of(const Spec *spec, bool of_frequencies) {
    Holding holding = holding_of(spec, of_frequencies);
    Side side = {.precision = spec->precision,
                 .modulus = spec->modulus,
                 .is_complex = holding != HOLDS_REAL,
                 .rank = spec->shape.rank,
                 .batch = spec->batch,
                 .inner = spec->inner,
                 .halved_axis = -1};
    Matrix periods = of_frequencies ? matrix_transpose(&spec->shape) : spec->shape;
    Matrix hermite = hermite_form(&periods, spec->points);
    for (int axis = 0; axis < side.rank; axis++)
        side.lengths[axis] = hermite.at[axis][axis];
    if (holding == HOLDS_HALF_SPECTRUM) {
        side.halved_axis = halved_axis(spec, &side);
        side.whole_length = side.lengths[side.halved_axis];
        side.lengths[side.halved_axis] = side.whole_length / 2 + 1;
    }
    return counted(spec, side);
}

Side side_of_input(const Spec *spec) {
    return side_of(spec, spec->inverse);
}

Side side_of_output(const Spec *spec) {
    Side side = side_of(spec, !spec->inverse && !is_convolution(spec));
    for (int axis = 0; axis < spec->taps.rank; axis++)
        side.lengths[axis] += spec->taps.at[axis][axis] - 1;
    return counted(spec, side);
}

Side side_of_filter(const Spec *spec) {
    Side side = side_of(spec, false);
    side.batch = is_convolution(spec);
    side.inner = 1;
    for (int axis = 0; axis < spec->taps.rank; axis++)
        side.lengths[axis] = spec->taps.at[axis][axis];
    return counted(spec, side);
}

void side_fill_filter(const Side *filter, void *data) {
    side_fill_random(filter, data, 0xF117E5);
}

void side_fill_random(const Side *side, void *data, uint64_t seed) {
    for (int64_t i = 0; i < side->scalars; i++)
        if (side->modulus)
            side_set_residue(side, data, i, noise_bits(&seed) % side->modulus);
        else
            side_set(side, data, i, noise_signed(&seed));
}
