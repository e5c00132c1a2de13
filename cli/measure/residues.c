#include "cli/measure/residues.h"

#include "cli/base/cleanup.h"
#include "cli/base/noise.h"
#include "gen/math/lattice.h"
#include "gen/math/ring.h"

#include <string.h>

enum { LEAST_COMPARED = 8, DIGIT_BITS = 16, DIGITS = 1 << DIGIT_BITS };

typedef struct {
    const Spec *spec;
    Side in, out;
    Transform transform;
    void *input, *output;
    Lattice lattice;
    Side filter;
    void *taps;
    Residue *low_powers, *high_powers; // of the root, by the two digits of an exponent
    Residue scale;
    uint64_t seed;
    int64_t wrong;
} Trial;

static Residue *powers_of(Job *job, Residue base, int64_t count, uint64_t modulus) {
    Residue *powers = NEW(job, Residue, count);
    for (int64_t i = 0; i < count; i++)
        powers[i] = i ? residue_multiply(powers[i - 1], base, modulus) : (Residue){1, 0};
    return powers;
}

static void prepare(Job *job, Trial *trial) {
    const Spec *spec = trial->spec;
    trial->lattice = lattice_of(&spec->shape);
    trial->scale = (Residue){1, 0};
    trial->filter = side_of_filter(spec);
    if (trial->filter.values) {
        trial->taps = cleanup_buffer(job, trial->filter.bytes);
        side_fill_filter(&trial->filter, trial->taps);
        return;
    }
    Residue root = ring_root(spec_ring(job, spec), spec->root_order, spec->inverse ? -1 : 1);
    trial->low_powers = powers_of(job, root, int_min(spec->root_order, DIGITS), spec->modulus);
    trial->high_powers = powers_of(job, residue_power(root, DIGITS, spec->modulus),
                                   spec->root_order / DIGITS + 1, spec->modulus);
    bool is_scaled = spec->norm == (spec->inverse ? NORM_BACKWARD : NORM_FORWARD);
    trial->scale = (Residue){is_scaled ? mod_inverse((uint64_t)spec->points, spec->modulus) : 1, 0};
}

static int64_t reversed(int64_t position, int64_t points) {
    int64_t result = 0;
    for (; points > 1; points /= 2, position /= 2)
        result = 2 * result + position % 2;
    return result;
}

static Residue tap_between(const Trial *trial, int64_t to, int64_t from) {
    const Spec *spec = trial->spec;
    int64_t lag[MAX_RANK] = {0}, tap = 0, stride = 1;
    for (int axis = trial->in.rank - 1; axis >= 0; axis--) {
        lag[axis] = to % trial->out.lengths[axis] - from % trial->in.lengths[axis];
        to /= trial->out.lengths[axis];
        from /= trial->in.lengths[axis];
        if (spec->taps.rank && (lag[axis] < 0 || lag[axis] >= trial->filter.lengths[axis]))
            return (Residue){0, 0};
        tap += lag[axis] * stride;
        stride *= trial->filter.lengths[axis];
    }
    tap = spec->taps.rank ? tap : box_position(&trial->lattice.samples, lag);
    Int128 value = side_get_residue(&trial->filter, trial->taps, tap);
    return residue_of(spec->negacyclic && lag[0] < 0 ? -value : value, spec->modulus);
}

// Of the unscaled matrix, between two positions in one transform.
static Residue entry(const Trial *trial, int64_t to, int64_t from) {
    const Spec *spec = trial->spec;
    if (trial->taps)
        return tap_between(trial, to, from);
    int64_t frequency = spec->inverse ? from : to, sample = spec->inverse ? to : from;
    int64_t k[MAX_RANK], n[MAX_RANK];
    box_vector(&trial->lattice.frequencies,
               spec->order == ORDER_BITREV ? reversed(frequency, spec->points) : frequency, k);
    box_vector(&trial->lattice.samples, sample, n);
    int64_t exponent = lattice_phase(&trial->lattice, k, n);
    if (spec->negacyclic)
        exponent = (2 * exponent + sample) % spec->root_order;
    return residue_multiply(trial->low_powers[exponent % DIGITS], trial->high_powers[exponent / DIGITS],
                            spec->modulus);
}

static int64_t first_scalar(const Side *side, int64_t transform, int64_t point) {
    int64_t position =
        (transform / side->inner * side->points + point) * side->inner + transform % side->inner;
    return side->is_complex ? 2 * position : position;
}

static Residue value_at(const Side *side, const void *data, int64_t transform, int64_t point) {
    int64_t at = first_scalar(side, transform, point);
    return (Residue){side_get_residue(side, data, at),
                     side->is_complex ? side_get_residue(side, data, at + 1) : 0};
}

// Only the inputs from `first` up to `end` may be other than zero.
static void compare(Trial *trial, int64_t transform, int64_t point, int64_t first, int64_t end) {
    uint64_t modulus = trial->spec->modulus;
    Residue sum = {0, 0};
    for (int64_t from = first; from < end; from++) {
        Residue value = value_at(&trial->in, trial->input, transform, from);
        sum = residue_add(sum, residue_multiply(entry(trial, point, from), value, modulus), modulus);
    }
    sum = residue_multiply(sum, trial->scale, modulus);
    Residue got = value_at(&trial->out, trial->output, transform, point);
    trial->wrong += got.re != sum.re || got.im != sum.im;
}

static void run(const Trial *trial) {
    memset(trial->output, 0xFF, trial->out.bytes); // no residue, wherever nothing is written
    trial->transform.run(trial->transform.state, trial->input, trial->output);
}

// One output is drawn from each of `count` equal runs of them.
static void try_data(Trial *trial, int64_t count) {
    const Side *out = &trial->out;
    run(trial);
    for (int64_t start = 0; count > 0; count--) {
        int64_t length = (out->values - start) / count;
        int64_t output = start + noise_below(&trial->seed, length);
        compare(trial, output / out->points, output % out->points, 0, trial->in.points);
        start += length;
    }
}

// The last two samples of each transform keep their values.
static void try_impulses(Trial *trial) {
    const Side *in = &trial->in;
    int64_t first = int_max(in->points - 2, 0);
    side_fill_random(in, trial->input, noise_bits(&trial->seed));
    for (int64_t transform = 0; transform < in->batch * in->inner; transform++)
        for (int64_t point = 0; point < first; point++)
            for (int part = 0; part <= in->is_complex; part++)
                side_set_residue(in, trial->input, first_scalar(in, transform, point) + part, 0);
    run(trial);
    for (int64_t output = 0; output < trial->out.values; output++)
        compare(trial, output / trial->out.points, output % trial->out.points, first, in->points);
}

ResidueVerdict residues_verify(Job *job, const Spec *spec, Transform transform, int64_t effort) {
    Trial trial = {spec, side_of_input(spec), side_of_output(spec), transform, .seed = 1};
    trial.input = cleanup_buffer(job, trial.in.bytes);
    trial.output = cleanup_buffer(job, trial.out.bytes);
    prepare(job, &trial);
    int64_t compared = int_min(trial.out.values, int_max(LEAST_COMPARED, effort / 2 / trial.in.points));
    side_fill_random(&trial.in, trial.input, noise_bits(&trial.seed));
    try_data(&trial, compared);
    for (int64_t i = 0; i < trial.in.scalars; i++)
        side_set_residue(&trial.in, trial.input, i, spec->modulus - 1);
    try_data(&trial, compared);
    try_impulses(&trial);
    return (ResidueVerdict){compared, trial.out.values, trial.wrong};
}
