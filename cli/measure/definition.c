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

static void prepare_hartley(Job *job, Definition *definition) {
    prepare_characters(job, definition);
    for (int axis = 0; definition->spec->separable && axis < definition->in.rank; axis++)
        definition->axis_roots[axis] = roots_of_order(job, definition->in.lengths[axis]);
}

static Exact dht_entry(const Definition *definition, const int64_t *to, const int64_t *from) {
    const Spec *spec = definition->spec;
    if (!spec->separable) {
        Exact wave = spec->inverse ? character(definition, from, to) : character(definition, to, from);
        return (Exact){wave.re - wave.im, 0};
    }
    long double product = 1;
    for (int axis = 0; axis < definition->in.rank; axis++) {
        const Roots *roots = &definition->axis_roots[axis];
        Exact wave = root(roots, to[axis] * from[axis] % roots->order);
        product *= wave.re - wave.im;
    }
    return (Exact){product, 0};
}

// A cosine or sine transform samples waves between two mirrors, which are `span` apart. Index i lies at
// 2i + offset half steps from the first mirror.
typedef struct {
    int extra_span; // over the length
    int sample_offset, frequency_offset;
} Mirrors;

static bool is_sine(const Spec *spec) {
    return spec->kind[1] == 's';
}

static Mirrors mirrors_of(const Spec *spec) {
    static const Mirrors cosines_then_sines[2][4] = {{{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 1, 1}},
                                                     {{1, 2, 2}, {0, 1, 2}, {0, 2, 1}, {0, 1, 1}}};
    size_t type = strcspn("1234", spec->kind + strlen("dct"));
    return cosines_then_sines[is_sine(spec)][type];
}

static void prepare_mirrors(Job *job, Definition *definition) {
    long double whole = 1;
    for (int axis = 0; axis < definition->in.rank; axis++) {
        int64_t span = definition->in.lengths[axis] + mirrors_of(definition->spec).extra_span;
        definition->axis_roots[axis] = roots_of_order(job, 8 * span);
        whole *= 2 * (long double)span;
    }
    definition->scale = norm_scale(definition->spec, whole);
}

// An input on a mirror counts half; norm=ortho shares that half with the outputs there.
static Exact mirrored_entry(const Definition *definition, const int64_t *to, const int64_t *from) {
    const Spec *spec = definition->spec;
    Mirrors mirrors = mirrors_of(spec);
    long double out_weight = spec->norm == NORM_ORTHO ? sqrtl(0.5L) : 1;
    long double product = 1;
    for (int axis = 0; axis < definition->in.rank; axis++) {
        const Roots *roots = &definition->axis_roots[axis];
        int64_t in = 2 * from[axis] + (spec->inverse ? mirrors.frequency_offset : mirrors.sample_offset);
        int64_t out = 2 * to[axis] + (spec->inverse ? mirrors.sample_offset : mirrors.frequency_offset);
        Exact wave = root(roots, in * out % roots->order);
        product *= is_sine(spec) ? -2 * wave.im : 2 * wave.re;
        product *= in % (roots->order / 4) == 0 ? 0.5L / out_weight : 1;
        product *= out % (roots->order / 4) == 0 ? out_weight : 1;
    }
    return (Exact){product, 0};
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
    {"dht", prepare_hartley, dht_entry, 1},
    {"dct1", prepare_mirrors, mirrored_entry, 2},
    {"dct2", prepare_mirrors, mirrored_entry, 2},
    {"dct3", prepare_mirrors, mirrored_entry, 2},
    {"dct4", prepare_mirrors, mirrored_entry, 2},
    {"dst1", prepare_mirrors, mirrored_entry, 2},
    {"dst2", prepare_mirrors, mirrored_entry, 2},
    {"dst3", prepare_mirrors, mirrored_entry, 2},
    {"dst4", prepare_mirrors, mirrored_entry, 2},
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
