#include "cli/base/side.h"

#include "cli/base/noise.h"
#include "gen/spec/arrangement.h"

#include <string.h>

static bool holds_complex(const Spec *spec) {
    static const char *const kinds[] = {"dft", "gt", "mgt", "fgt"};
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (strcmp(kinds[i], spec->kind) == 0)
            return true;
    return spec->is_complex;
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

static Side side_of(const Spec *spec, bool of_results) {
    Arrangement stored = of_results ? arrangement_of_results(spec) : arrangement_of_samples(spec);
    int halved = stored.halved_axis;
    Side side = {.precision = spec->precision,
                 .modulus = spec->modulus,
                 .is_complex = halved >= 0 || holds_complex(spec),
                 .rank = spec->shape.rank,
                 .batch = spec->batch,
                 .inner = spec->inner,
                 .halved_axis = halved,
                 .whole_length = halved >= 0 ? stored.whole.hermite.at[halved][halved] : 0};
    memcpy(side.lengths, stored.lengths, sizeof side.lengths);
    return counted(spec, side);
}

Side side_of_input(const Spec *spec) {
    return side_of(spec, spec->inverse);
}

Side side_of_output(const Spec *spec) {
    return side_of(spec, !spec->inverse);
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
