#include "bench/racing/peer.h"

#include "bench/racing/butterflies.h"
#include "bench/racing/convolution.h"
#include "cli/base/cleanup.h"
#include "cli/base/clock.h"
#include "gen/math/normal_form.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

// Calls a planning function of the library for that width.
#define FFTW_PLAN(width, function, ...)                             \
    ((width) == WIDTH_F32   ? (void *)fftwf_##function(__VA_ARGS__) \
     : (width) == WIDTH_F64 ? (void *)fftw_##function(__VA_ARGS__)  \
                            : (void *)fftwl_##function(__VA_ARGS__))

// A job in the terms of FFTW's guru interface.
typedef struct {
    const Spec *spec;
    Width width;
    void *in, *out;
    fftw_iodim64 axes[MAX_RANK], loops[2];
} Problem;

// ---- The kinds ----

static void *plan_dft(const Problem *problem, unsigned flags) {
    return FFTW_PLAN(problem->width, plan_guru64_dft, problem->spec->shape.rank, problem->axes, 2,
                     problem->loops, problem->in, problem->out,
                     problem->spec->inverse ? FFTW_BACKWARD : FFTW_FORWARD, flags);
}

static void *plan_rdft(const Problem *problem, unsigned flags) {
    int rank = problem->spec->shape.rank;
    if (problem->spec->inverse)
        return FFTW_PLAN(problem->width, plan_guru64_dft_c2r, rank, problem->axes, 2, problem->loops,
                         problem->in, problem->out, flags);
    return FFTW_PLAN(problem->width, plan_guru64_dft_r2c, rank, problem->axes, 2, problem->loops, problem->in,
                     problem->out, flags);
}

static const struct {
    const char *kind;
    fftw_r2r_kind forward, inverse;
} REAL_KINDS[] = {
    {"dht", FFTW_DHT, FFTW_DHT},          {"dct1", FFTW_REDFT00, FFTW_REDFT00},
    {"dct2", FFTW_REDFT10, FFTW_REDFT01}, {"dct3", FFTW_REDFT01, FFTW_REDFT10},
    {"dct4", FFTW_REDFT11, FFTW_REDFT11}, {"dst1", FFTW_RODFT00, FFTW_RODFT00},
    {"dst2", FFTW_RODFT10, FFTW_RODFT01}, {"dst3", FFTW_RODFT01, FFTW_RODFT10},
    {"dst4", FFTW_RODFT11, FFTW_RODFT11},
};

// Its row in REAL_KINDS, or -1.
static int real_kind_of(const Spec *spec) {
    int row = COUNT_OF(REAL_KINDS) - 1;
    while (row >= 0 && strcmp(REAL_KINDS[row].kind, spec->kind) != 0)
        row--;
    return row;
}

static void *plan_real_to_real(const Problem *problem, unsigned flags) {
    const Spec *spec = problem->spec;
    int row = real_kind_of(spec);
    fftw_r2r_kind kinds[MAX_RANK];
    for (int axis = 0; axis < spec->shape.rank; axis++)
        kinds[axis] = spec->inverse ? REAL_KINDS[row].inverse : REAL_KINDS[row].forward;
    return FFTW_PLAN(problem->width, plan_guru64_r2r, spec->shape.rank, problem->axes, 2, problem->loops,
                     problem->in, problem->out, kinds, flags);
}

// FFTW's Hartley transform is the separable one, and its cosines and sines have no orthogonal form.
static bool is_only_similar(const Spec *spec) {
    if (strcmp(spec->kind, "dht") == 0)
        return spec->shape.rank > 1 && !spec->separable;
    return real_kind_of(spec) >= 0 && spec->norm == NORM_ORTHO;
}

typedef void *Planner(const Problem *problem, unsigned flags);

static const struct {
    const char *kind;
    Planner *plan;
} PLANNERS[] = {
    {"dft", plan_dft},
    {"rdft", plan_rdft},
};

// ---- What they share ----

#define DEFINE_WIDTH(prefix)                                                \
    static void prefix##_run(const void *plan, const void *in, void *out) { \
        (void)in, (void)out;                                                \
        prefix##_execute((prefix##_plan)plan);                              \
    }                                                                       \
    static void prefix##_release(void *plan) {                              \
        prefix##_destroy_plan(plan);                                        \
    }
DEFINE_WIDTH(fftwf)
DEFINE_WIDTH(fftw)
DEFINE_WIDTH(fftwl)

static const struct {
    void (*run)(const void *plan, const void *in, void *out);
    void (*release)(void *plan);
} WIDTHS[] = {
    [WIDTH_F32] = {fftwf_run, fftwf_release},
    [WIDTH_F64] = {fftw_run, fftw_release},
    [WIDTH_LONG] = {fftwl_run, fftwl_release},
};

static Planner *planner_of(Job *job, const Spec *spec) {
    if (real_kind_of(spec) >= 0)
        return plan_real_to_real;
    for (int i = 0; i < COUNT_OF(PLANNERS); i++)
        if (strcmp(PLANNERS[i].kind, spec->kind) == 0)
            return PLANNERS[i].plan;
    job_fail(job, FAILURE_SPEC, "the race has no peer for %s", spec->kind);
}

static void lay_out(Problem *problem) {
    const Spec *spec = problem->spec;
    Side in = side_of_input(spec);
    Side out = side_of_output(spec);
    ptrdiff_t in_stride = spec->inner;
    ptrdiff_t out_stride = spec->inner;
    for (int axis = spec->shape.rank - 1; axis >= 0; axis--) {
        problem->axes[axis] = (fftw_iodim64){spec->shape.at[axis][axis], in_stride, out_stride};
        in_stride *= in.lengths[axis];
        out_stride *= out.lengths[axis];
    }
    problem->loops[0] = (fftw_iodim64){spec->batch, in_stride, out_stride};
    problem->loops[1] = (fftw_iodim64){spec->inner, 1, 1};
}

Peer peer_plan(Job *job, const Spec *spec, Width width, void *in, void *out) {
    if (side_of_filter(spec).values)
        return convolution_peer(job, spec, width, in, out);
    if (strcmp(spec->kind, "wht") == 0)
        return butterflies_peer(job, spec, width);
    Problem problem = {.spec = spec, .width = width, .in = in, .out = out};
    lay_out(&problem);
    Planner *planner = planner_of(job, spec);
    Peer peer = {.planning_seconds = NAN, .spoils_input = side_of_input(spec).halved_axis >= 0};
    void *plan = planner(&problem, width == WIDTH_LONG ? FFTW_ESTIMATE : FFTW_MEASURE | FFTW_WISDOM_ONLY);
    if (!plan) {
        double start = clock_seconds();
        plan = planner(&problem, FFTW_MEASURE);
        peer.planning_seconds = clock_seconds() - start;
    }
    if (!plan)
        job_fail(job, FAILURE_SYSTEM, "FFTW has no plan for %s", spec->canonical);
    cleanup_add(job, WIDTHS[width].release, plan);
    peer.transform = (Transform){WIDTHS[width].run, plan};
    return peer;
}

const Spec *peer_spec(Job *job, const Spec *spec) {
    if (matrix_is_lengths(&spec->shape))
        return is_only_similar(spec) ? COPY(job, Spec, spec, 1) : spec;
    SmithForm smith = smith_form(&spec->shape, spec->points);
    Spec *array = COPY(job, Spec, spec, 1);
    array->shape = (Matrix){0};
    for (int axis = 0; axis < spec->shape.rank; axis++) {
        if (smith.lengths[axis] == 1 && axis < spec->shape.rank - 1)
            continue;
        array->shape.at[array->shape.rank][array->shape.rank] = smith.lengths[axis];
        array->shape.rank++;
    }
    return array;
}

static const char WISDOM_F64[] = BUILD_DIR "/fftw-f64.wisdom";
static const char WISDOM_F32[] = BUILD_DIR "/fftw-f32.wisdom";

void peer_recall(void) {
    fftw_import_wisdom_from_filename(WISDOM_F64);
    fftwf_import_wisdom_from_filename(WISDOM_F32);
}

void peer_remember(void) {
    fftw_export_wisdom_to_filename(WISDOM_F64);
    fftwf_export_wisdom_to_filename(WISDOM_F32);
}

const char *peer_version(void) {
    return fftw_version;
}
