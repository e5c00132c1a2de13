#include "cli/measure/verify.h"

#include "cli/base/cleanup.h"
#include "cli/base/noise.h"
#include "cli/measure/definition.h"
#include "gen/math/integer.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    IMPULSES = 2,
    LEAST_COMPARED = 8,
    LEAST_POOLED = 256, // a tiny transform is run several times, since one draw may be unlucky
    IMPULSE_SLACK = 4,  // the ceiling is stated for random data only
};

typedef struct {
    const Definition *definition;
    Transform transform;
    void *in, *out;
    long double *line; // one transform's values, where the definition is not a sum
    uint64_t seed;
    long double error_energy, energy;
} Trial;

// Where a point of one of the batch * inner transforms is stored.
static int64_t position_of(const Side *side, int64_t transform, int64_t point) {
    return (transform / side->inner * side->points + point) * side->inner + transform % side->inner;
}

static void index_of(const Side *side, int64_t point, int64_t *index) {
    for (int axis = side->rank - 1; axis >= 0; axis--) {
        index[axis] = point % side->lengths[axis];
        point /= side->lengths[axis];
    }
}

static void advance(const Side *side, int64_t *index) {
    for (int axis = side->rank - 1; axis >= 0 && ++index[axis] == side->lengths[axis]; axis--)
        index[axis] = 0;
}

static Exact value_at(const Side *side, const void *data, int64_t position) {
    if (!side->is_complex)
        return (Exact){side_get(side, data, position), 0};
    return (Exact){side_get(side, data, 2 * position), side_get(side, data, 2 * position + 1)};
}

static void run(const Trial *trial) {
    memset(trial->out, 0xFF, trial->definition->out.bytes); // NaN, wherever nothing is written
    trial->transform.run(trial->transform.state, trial->in, trial->out);
}

static void compare(Trial *trial, int64_t position, Exact sum) {
    const Definition *definition = trial->definition;
    Exact want = {sum.re * definition->scale, definition->out.is_complex ? sum.im * definition->scale : 0};
    Exact got = value_at(&definition->out, trial->out, position);
    trial->error_energy += (got.re - want.re) * (got.re - want.re) + (got.im - want.im) * (got.im - want.im);
    trial->energy += want.re * want.re + want.im * want.im;
}

static double take_error(Trial *trial) {
    double error = trial->error_energy == 0 ? 0 : (double)sqrtl(trial->error_energy / trial->energy);
    trial->error_energy = trial->energy = 0;
    return error;
}

// Summed by halves: a running sum of millions of terms would be less accurate than the kernel.
static Exact sum_terms(const Trial *trial, const int64_t *to, int64_t *from, int64_t position,
                       int64_t count) {
    const Definition *definition = trial->definition;
    const Side *in = &definition->in;
    if (count > 64) {
        Exact first = sum_terms(trial, to, from, position, count / 2);
        Exact second = sum_terms(trial, to, from, position + count / 2 * in->inner, count - count / 2);
        return (Exact){first.re + second.re, first.im + second.im};
    }
    Exact sum = {0, 0};
    for (int64_t i = 0; i < count; i++, advance(in, from)) {
        Exact entry = definition->entry(definition, to, from);
        Exact term = exact_multiply(entry, value_at(in, trial->in, position + i * in->inner));
        sum = (Exact){sum.re + term.re, sum.im + term.im};
    }
    return sum;
}

static void compare_whole(Trial *trial, int64_t transform) {
    const Side *in = &trial->definition->in;
    for (int64_t point = 0; point < in->points; point++)
        trial->line[point] = value_at(in, trial->in, position_of(in, transform, point)).re;
    trial->definition->orthogonal.transform(trial->line, in->points);
    for (int64_t point = 0; point < in->points; point++)
        compare(trial, position_of(in, transform, point), (Exact){trial->line[point], 0});
}

// One output is drawn from each of `count` equal runs of them.
static void try_random_data(Trial *trial, int64_t count) {
    const Side *in = &trial->definition->in;
    const Side *out = &trial->definition->out;
    side_fill_random(in, trial->in, noise_bits(&trial->seed));
    run(trial);
    for (int64_t transform = 0; trial->line && transform < in->batch * in->inner; transform++)
        compare_whole(trial, transform);
    int64_t start = 0;
    for (int64_t left = count; !trial->line && left > 0; left--) {
        int64_t length = (out->values - start) / left;
        int64_t output = start + noise_below(&trial->seed, length);
        int64_t transform = output / out->points;
        int64_t to[MAX_RANK];
        int64_t from[MAX_RANK] = {0};
        index_of(out, output % out->points, to);
        Exact sum = sum_terms(trial, to, from, position_of(in, transform, 0), in->points);
        compare(trial, position_of(out, transform, output % out->points), sum);
        start += length;
    }
}

// One in each of `count` equal runs of the points, and the same each time that it is asked for.
static int64_t impulse_point(const Side *in, int64_t transform, int impulse, int count) {
    uint64_t seed = (uint64_t)(transform * IMPULSES + impulse);
    int64_t length = in->points / count;
    return in->points - 1 - impulse * length - noise_below(&seed, length);
}

static void compare_impulse_response(Trial *trial, int64_t transform, int count) {
    const Definition *definition = trial->definition;
    int64_t from[IMPULSES][MAX_RANK];
    Exact heights[IMPULSES];
    for (int i = 0; i < count; i++) {
        int64_t point = impulse_point(&definition->in, transform, i, count);
        index_of(&definition->in, point, from[i]);
        heights[i] = value_at(&definition->in, trial->in, position_of(&definition->in, transform, point));
    }
    int64_t to[MAX_RANK] = {0};
    int64_t first = position_of(&definition->out, transform, 0);
    for (int64_t point = 0; point < definition->out.points; point++, advance(&definition->out, to)) {
        Exact sum = {0, 0};
        for (int i = 0; i < count; i++) {
            Exact term = exact_multiply(definition->entry(definition, to, from[i]), heights[i]);
            sum = (Exact){sum.re + term.re, sum.im + term.im};
        }
        compare(trial, first + point * definition->out.inner, sum);
    }
}

static void try_impulses(Trial *trial) {
    const Side *in = &trial->definition->in;
    int count = (int)int_min(IMPULSES, in->points);
    int parts = in->is_complex ? 2 : 1;
    memset(trial->in, 0, in->bytes);
    for (int64_t transform = 0; transform < in->batch * in->inner; transform++) {
        for (int i = 0; i < count; i++) {
            int64_t position = position_of(in, transform, impulse_point(in, transform, i, count));
            for (int part = 0; part < parts; part++)
                side_set(in, trial->in, position * parts + part, 2 + noise_signed(&trial->seed));
        }
    }
    run(trial);
    for (int64_t transform = 0; transform < in->batch * in->inner; transform++) {
        if (trial->line)
            compare_whole(trial, transform);
        else
            compare_impulse_response(trial, transform, count);
    }
    // The impulses may all fall on a window's zeros, whose rounding noise is no measure of anything.
    if (trial->definition->spec->window)
        trial->energy += powl(DBL_EPSILON * trial->definition->scale, 2);
}

Verdict verify_transform(Job *job, const Spec *spec, Transform transform, int64_t effort) {
    const Definition *definition = definition_of(job, spec);
    Trial trial = {.definition = definition, .transform = transform, .seed = 1};
    trial.in = cleanup_buffer(job, definition->in.bytes);
    trial.out = cleanup_buffer(job, definition->out.bytes);

    Verdict verdict = {.outputs = definition->out.values, .ceiling = definition_ceiling(spec)};
    verdict.impulse_ceiling = IMPULSE_SLACK * verdict.ceiling;
    verdict.compared = int_min(verdict.outputs, int_max(LEAST_COMPARED, effort / definition->in.points));
    if (definition->orthogonal.transform) {
        trial.line = cleanup_buffer(job, (size_t)definition->in.points * sizeof *trial.line);
        verdict.compared = verdict.outputs;
    }
    for (int64_t pooled = 0; pooled < LEAST_POOLED; pooled += verdict.outputs)
        try_random_data(&trial, verdict.compared);
    verdict.random_error = take_error(&trial);
    try_impulses(&trial);
    verdict.impulse_error = take_error(&trial);
    verdict.passed =
        verdict.random_error <= verdict.ceiling && verdict.impulse_error <= verdict.impulse_ceiling;
    return verdict;
}
