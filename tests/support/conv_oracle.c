#include "tests/support/conv_oracle.h"

#include "gen/math/integer.h"
#include "gen/math/lattice.h"
#include "gen/spec/spec.h"
#include "tests/support/random.h"

#include <string.h>

enum { MOST_PRODUCTS = 1 << 18, LEAST_TAPS = 4 };

typedef struct {
    const Spec *spec;
    int parts;
    Box signal, filter, result;
    const long double *x;
    long double *h, *y;
} Sum;

static Box box_of_lengths(const Matrix *lengths) {
    int64_t points = 1;
    for (int axis = 0; axis < lengths->rank; axis++)
        points *= lengths->at[axis][axis];
    return box_of(lengths, points);
}

static void add_product(const Sum *sum, int64_t sample, int64_t tap, int64_t output, int sign) {
    const Spec *spec = sum->spec;
    const long double *h = sum->h + tap * sum->parts;
    for (int64_t batch = 0; batch < spec->batch; batch++) {
        for (int64_t inner = 0; inner < spec->inner; inner++) {
            const long double *x =
                sum->x + ((batch * sum->signal.points + sample) * spec->inner + inner) * sum->parts;
            long double *y =
                sum->y + ((batch * sum->result.points + output) * spec->inner + inner) * sum->parts;
            y[0] += sign * x[0] * h[0];
            if (sum->parts == 2) {
                y[0] -= sign * x[1] * h[1];
                y[1] += sign * (x[0] * h[1] + x[1] * h[0]);
            }
        }
    }
}

static void add_tap(const Sum *sum, int64_t tap) {
    int64_t lag[MAX_RANK], n[MAX_RANK];
    box_vector(&sum->filter, tap, lag);
    for (int64_t sample = 0; sample < sum->signal.points; sample++) {
        box_vector(&sum->signal, sample, n);
        for (int axis = 0; axis < sum->spec->shape.rank; axis++)
            n[axis] += lag[axis];
        int sign = sum->spec->negacyclic && n[0] >= sum->signal.points ? -1 : 1;
        add_product(sum, sample, tap, box_position(&sum->result, n), sign);
    }
}

// The first and the last taps are always among them.
static void add_random_taps(const Sum *sum, int scalar_bytes) {
    Random random = {(uint64_t)sum->filter.points + 1};
    int64_t taps = sum->filter.points;
    int64_t wanted = int_max(LEAST_TAPS, MOST_PRODUCTS / sum->signal.points);
    for (int64_t tap = 0; tap < taps; tap++) {
        if (tap > 0 && tap < taps - 1 && random_below(&random, taps) >= wanted)
            continue;
        for (int part = 0; part < sum->parts; part++)
            sum->h[tap * sum->parts + part] = random_scalar(&random, scalar_bytes);
        add_tap(sum, tap);
    }
}

Reference conv_reference(Job *job, const char *text) {
    const Spec *spec = spec_parse(job, text);
    Sum sum = {.spec = spec, .parts = spec->is_complex ? 2 : 1};
    sum.signal = sum.filter = sum.result = box_of(&spec->shape, spec->points);
    if (spec->taps.rank) {
        Matrix whole = spec->shape;
        for (int axis = 0; axis < whole.rank; axis++)
            whole.at[axis][axis] += spec->taps.at[axis][axis] - 1;
        sum.filter = box_of_lengths(&spec->taps);
        sum.result = box_of_lengths(&whole);
    }
    int64_t scalars_a_point = spec->batch * spec->inner * sum.parts;
    Reference reference = {.spec = text,
                           .scalar_bytes = spec_scalar_bytes(spec),
                           .in_count = (size_t)(sum.signal.points * scalars_a_point),
                           .out_count = (size_t)(sum.result.points * scalars_a_point),
                           .filter_count = (size_t)(sum.filter.points * sum.parts)};
    reference.in = sum.x = reference_random_input(job, reference.in_count, reference.scalar_bytes);
    reference.filter = sum.h = NEW(job, long double, reference.filter_count);
    reference.out = sum.y = NEW(job, long double, reference.out_count);
    add_random_taps(&sum, reference.scalar_bytes);

    bool saves_operations =
        spec->goal != GOAL_SPEED || strstr(text, "winograd") || strstr(text, "polytransform");
    reference.tolerance =
        (saves_operations ? 200 : 2) * reference_ceiling(reference.scalar_bytes, spec->points);
    return reference;
}
