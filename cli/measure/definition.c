#include "cli/measure/definition.h"

#include "gen/math/integer.h"
#include "gen/window.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const long double TWO_PI = 6.283185307179586476925286766559L;

// ---- What several kinds share ----

static const Exact *root_table(Job *job, int64_t order, int64_t count, int64_t step) {
    Exact *table = NEW(job, Exact, count);
    for (int64_t i = 0; i < count; i++) {
        long double angle = TWO_PI * (long double)(i * step) / (long double)order;
        table[i] = (Exact){cosl(angle), -sinl(angle)};
    }
    return table;
}

static Roots roots_of_order(Job *job, int64_t order) {
    int bits = 0;
    while ((int64_t)1 << 2 * bits < order)
        bits++;
    int64_t split = (int64_t)1 << bits;
    return (Roots){order, bits, root_table(job, order, int_ceil_divide(order, split), split),
                   root_table(job, order, split, 1)};
}

static Exact root(const Roots *roots, int64_t exponent) {
    int64_t fine = exponent & (((int64_t)1 << roots->fine_bits) - 1);
    return exact_multiply(roots->coarse[exponent >> roots->fine_bits], roots->fine[fine]);
}

// The scale for a kind whose forward and inverse matrices multiply to `whole` times the identity.
static long double norm_scale(const Spec *spec, long double whole) {
    if (spec->norm == NORM_ORTHO)
        return 1 / sqrtl(whole);
    return spec->norm == (spec->inverse ? NORM_BACKWARD : NORM_FORWARD) ? 1 / whole : 1;
}

// exp(-2 pi i k' inverse(N) n)
static Exact character(const Definition *definition, const int64_t *k, const int64_t *n) {
    const Matrix *phases = &definition->phases;
    uint64_t order = (uint64_t)definition->roots.order;
    unsigned __int128 exponent = 0; // at most 64 terms of 120 bits
    for (int i = 0; i < phases->rank; i++)
        for (int j = 0; j < phases->rank; j++)
            exponent += (unsigned __int128)k[i] * (uint64_t)phases->at[i][j] * (uint64_t)n[j];
    return root(&definition->roots, (int64_t)(exponent % order));
}

static void prepare_characters(Job *job, Definition *definition) {
    Lattice lattice = lattice_of(&definition->spec->shape);
    definition->phases = lattice.phases;
    definition->roots = roots_of_order(job, lattice.order);
    definition->scale = norm_scale(definition->spec, (long double)definition->spec->points);
}

static void prepare_fourier(Job *job, Definition *definition) {
    const Spec *spec = definition->spec;
    prepare_characters(job, definition);
    for (int axis = 0; spec->window && axis < spec->shape.rank; axis++)
        definition->windows[axis] = window_samples(job, NULL, spec->window, spec->shape.at[axis][axis]);
}

static Exact windowed(const Definition *definition, Exact entry, const int64_t *n) {
    for (int axis = 0; definition->spec->window && axis < definition->in.rank; axis++)
        entry = exact_multiply(entry, (Exact){definition->windows[axis][n[axis]], 0});
    return entry;
}

static void prepare_orthogonal(Job *job, Definition *definition) {
    prepare_characters(job, definition);
    definition->orthogonal = orthogonal_of(definition->spec->kind);
}

// ---- The kinds ----

static Exact dft_entry(const Definition *definition, const int64_t *to, const int64_t *from) {
    if (!definition->spec->inverse)
        return windowed(definition, character(definition, to, from), from);
    Exact forward = character(definition, from, to);
    return (Exact){forward.re, -forward.im};
}

// A stored frequency also stands for its conjugate, unless that is stored too.
static Exact rdft_entry(const Definition *definition, const int64_t *to, const int64_t *from) {
    const Side *in = &definition->in;
    Exact entry = dft_entry(definition, to, from);
    bool counts_twice = in->halved_axis >= 0 && 2 * from[in->halved_axis] % in->whole_length != 0;
    return counts_twice ? (Exact){2 * entry.re, 2 * entry.im} : entry;
}

static void prepare_filter(Job *job, Definition *definition) {
    const Spec *spec = definition->spec;
    definition->filter = side_of_filter(spec);
    void *taps = NEW(job, char, definition->filter.bytes);
    side_fill_filter(&definition->filter, taps);
    definition->taps = taps;
    definition->periods =
        spec->taps.rank ? box_of(&spec->taps, definition->filter.points) : box_of(&spec->shape, spec->points);
    definition->scale = 1;
}

static Exact conv_entry(const Definition *definition, const int64_t *to, const int64_t *from) {
    const Side *filter = &definition->filter;
    int64_t lag[MAX_RANK] = {0};
    for (int axis = 0; axis < filter->rank; axis++) {
        lag[axis] = to[axis] - from[axis];
        if (definition->spec->taps.rank && (lag[axis] < 0 || lag[axis] >= filter->lengths[axis]))
            return (Exact){0, 0};
    }
    int64_t tap = box_position(&definition->periods, lag);
    long double sign = definition->spec->negacyclic && lag[0] < 0 ? -1 : 1;
    if (!filter->is_complex)
        return (Exact){sign * side_get(filter, definition->taps, tap), 0};
    return (Exact){sign * side_get(filter, definition->taps, 2 * tap),
                   sign * side_get(filter, definition->taps, 2 * tap + 1)};
}

// The inverse of an orthogonal matrix is its conjugate transpose, here and below.
static Exact separable_entry(const Definition *definition, const int64_t *to, const int64_t *from) {
    const Spec *spec = definition->spec;
    const int64_t *k = spec->inverse ? from : to, *n = spec->inverse ? to : from;
    Exact entry = {1, 0};
    for (int axis = 0; axis < spec->shape.rank; axis++)
        entry.re *= definition->orthogonal.along_axis(spec, spec->shape.at[axis][axis], k[axis], n[axis]);
    return entry;
}

static Exact generalized_entry(const Definition *definition, const int64_t *to, const int64_t *from) {
    const Spec *spec = definition->spec;
    Polar entry =
        definition->orthogonal.polar(spec, spec->inverse ? *from : *to, spec->inverse ? *to : *from);
    Exact unit = root(&definition->roots, entry.exponent);
    return (Exact){entry.magnitude * unit.re, entry.magnitude * (spec->inverse ? -unit.im : unit.im)};
}

typedef struct {
    const char *name;
    void (*prepare)(Job *job, Definition *definition); // sets the scale, and whatever the entries need
    Exact (*entry)(const Definition *definition, const int64_t *to, const int64_t *from);
    double ceiling_factor;
} Kind;

static const Kind KINDS[] = {
    {"dft", prepare_fourier, dft_entry, 1},
    {"rdft", prepare_fourier, rdft_entry, 1},
    {"wht", prepare_orthogonal, separable_entry, 1},
    {"haar", prepare_orthogonal, separable_entry, 1},
    {"rhaar", prepare_orthogonal, separable_entry, 1},
    {"slant", prepare_orthogonal, separable_entry, 1},
    {"rapid", prepare_orthogonal, NULL, 1},
    {"gt", prepare_orthogonal, generalized_entry, 1},
    {"mgt", prepare_orthogonal, generalized_entry, 1},
    {"fgt", prepare_orthogonal, generalized_entry, 1},
    {"conv", prepare_filter, conv_entry, 2},
};

static const Kind *kind_of(const Spec *spec) {
    for (int i = 0; i < COUNT_OF(KINDS); i++)
        if (strcmp(KINDS[i].name, spec->kind) == 0)
            return &KINDS[i];
    return NULL;
}

const Definition *definition_of(Job *job, const Spec *spec) {
    const Kind *kind = kind_of(spec);
    if (!kind)
        job_fail(job, FAILURE_INTERNAL, "there is no definition of %s to check against", spec->kind);
    Definition *definition = NEW(job, Definition, 1);
    *definition = (Definition){
        .spec = spec, .in = side_of_input(spec), .out = side_of_output(spec), .entry = kind->entry};
    kind->prepare(job, definition);
    return definition;
}

static bool asks_for_few_operations(const Spec *spec) {
    static const char *const RULES[] = {"winograd", "wfta", "polytransform"};
    for (int i = 0; i < COUNT_OF(RULES); i++)
        if ((spec->via && strcmp(spec->via, RULES[i]) == 0) ||
            (spec->plan && strcasestr(spec->plan, RULES[i])))
            return true;
    return spec->goal != GOAL_SPEED;
}

double definition_ceiling(const Spec *spec) {
    const Kind *kind = kind_of(spec);
    double roundoff = (spec->precision == PRECISION_F32 ? FLT_EPSILON : DBL_EPSILON) / 2;
    double factor = (kind ? kind->ceiling_factor : 1) * (asks_for_few_operations(spec) ? 100 : 1);
    return 3 * roundoff * sqrt(log2((double)spec->points) + 1) * factor;
}
