#include "gen/spec/arrangement.h"

#include <string.h>

static bool is_kind(const Spec *spec, const char *kind) {
    return strcmp(spec->kind, kind) == 0;
}

static Arrangement whole_box(const Matrix *periods, int64_t points) {
    Arrangement arrangement = {.whole = box_of(periods, points), .points = points, .halved_axis = -1};
    for (int axis = 0; axis < periods->rank; axis++)
        arrangement.lengths[axis] = arrangement.whole.hermite.at[axis][axis];
    return arrangement;
}

// Cuts the last axis of an array; on any other lattice, the first that is longer than 1.
static void halve(const Matrix *shape, Arrangement *spectrum) {
    int axis = matrix_is_lengths(shape) ? shape->rank - 1 : 0;
    while (axis < shape->rank - 1 && spectrum->lengths[axis] == 1)
        axis++;
    int64_t length = spectrum->lengths[axis];
    spectrum->halved_axis = axis;
    spectrum->lengths[axis] = length / 2 + 1;
    spectrum->points = spectrum->points / length * spectrum->lengths[axis];
}

static Arrangement convolved_samples(const Spec *spec) {
    Matrix shape = spec->shape;
    int64_t points = spec->points;
    for (int axis = 0; axis < spec->taps.rank; axis++) {
        points /= shape.at[axis][axis];
        shape.at[axis][axis] += spec->taps.at[axis][axis] - 1;
        points *= shape.at[axis][axis];
    }
    return whole_box(&shape, points);
}

Arrangement arrangement_of_samples(const Spec *spec) {
    return whole_box(&spec->shape, spec->points);
}

Arrangement arrangement_of_results(const Spec *spec) {
    if (is_kind(spec, "conv"))
        return convolved_samples(spec);
    Matrix transposed = matrix_transpose(&spec->shape);
    Arrangement results = whole_box(&transposed, spec->points);
    results.is_bit_reversed = spec->order == ORDER_BITREV;
    if (is_kind(spec, "rdft"))
        halve(&spec->shape, &results);
    return results;
}

bool arrangement_has_frequencies(const Spec *spec) {
    return is_kind(spec, "dft") || is_kind(spec, "rdft") || (is_kind(spec, "dht") && !spec->separable) ||
           (is_kind(spec, "ntt") && !spec->negacyclic);
}

// The reordering is its own inverse.
static int64_t reordered(const Arrangement *arrangement, int64_t position) {
    if (!arrangement->is_bit_reversed)
        return position;
    int64_t reversed = 0;
    for (int64_t bit = 1; bit < arrangement->points; bit *= 2)
        reversed = 2 * reversed + position / bit % 2;
    return reversed;
}

int64_t arrangement_position(const Arrangement *arrangement, const int64_t *vector) {
    int64_t reduced[MAX_RANK], position = 0;
    box_vector(&arrangement->whole, box_position(&arrangement->whole, vector), reduced);
    for (int axis = 0; axis < arrangement->whole.hermite.rank; axis++) {
        if (reduced[axis] >= arrangement->lengths[axis])
            return -1;
        position = position * arrangement->lengths[axis] + reduced[axis];
    }
    return reordered(arrangement, position);
}

void arrangement_vector(const Arrangement *arrangement, int64_t position, int64_t *vector) {
    position = reordered(arrangement, position);
    for (int axis = arrangement->whole.hermite.rank - 1; axis >= 0; axis--) {
        vector[axis] = position % arrangement->lengths[axis];
        position /= arrangement->lengths[axis];
    }
}
