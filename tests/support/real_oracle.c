#include "tests/support/real_oracle.h"

#include "cli/measure/definition.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

enum { LOOPS = 2 };

// A spec in the terms of FFTW's guru interface.
typedef struct {
    const Spec *spec;
    Side in, out;
    int rank;
    fftwl_iodim64 axes[MAX_RANK], loops[LOOPS];
} Layout;

static Layout layout_of(Job *job, const char *text) {
    const Spec *spec = spec_parse(job, text);
    Layout layout = {spec, side_of_input(spec), side_of_output(spec), .rank = spec->shape.rank};
    ptrdiff_t in_stride = spec->inner, out_stride = spec->inner;
    for (int axis = layout.rank - 1; axis >= 0; axis--) {
        layout.axes[axis] = (fftwl_iodim64){spec->shape.at[axis][axis], in_stride, out_stride};
        in_stride *= layout.in.lengths[axis];
        out_stride *= layout.out.lengths[axis];
    }
    layout.loops[0] = (fftwl_iodim64){spec->batch, in_stride, out_stride};
    layout.loops[1] = (fftwl_iodim64){spec->inner, 1, 1};
    return layout;
}

static Reference reference_for(Job *job, const Layout *layout, const long double *out) {
    const Spec *spec = layout->spec;
    int scalar_bytes = spec->precision == PRECISION_F32 ? sizeof(float) : sizeof(double);
    return (Reference){.spec = spec->text,
                       .scalar_bytes = scalar_bytes,
                       .in_count = (size_t)layout->in.scalars,
                       .out_count = (size_t)layout->out.scalars,
                       .in = reference_random_input(job, (size_t)layout->in.scalars, scalar_bytes),
                       .out = out,
                       .tolerance = definition_ceiling(spec)};
}

// ---- FFTW; each of these returns the gain of a round trip ----

static void run_once(fftwl_plan plan) {
    fftwl_execute(plan);
    fftwl_destroy_plan(plan);
}

static long double fourier(const Layout *at, long double *in, long double *out) {
    if (at->spec->inverse)
        run_once(fftwl_plan_guru64_dft_c2r(at->rank, at->axes, LOOPS, at->loops, (fftwl_complex *)in, out,
                                           FFTW_ESTIMATE));
    else
        run_once(fftwl_plan_guru64_dft_r2c(at->rank, at->axes, LOOPS, at->loops, in, (fftwl_complex *)out,
                                           FFTW_ESTIMATE));
    return (long double)at->spec->points;
}

static long double hartley(Job *job, const Layout *at, long double *in, long double *out) {
    long double *zeros = NEW(job, long double, at->in.scalars),
                *imaginary = NEW(job, long double, at->in.scalars);
    run_once(fftwl_plan_guru64_split_dft(at->rank, at->axes, LOOPS, at->loops, in, zeros, out, imaginary,
                                         FFTW_ESTIMATE));
    for (int64_t i = 0; i < at->in.scalars; i++)
        out[i] -= imaginary[i];
    return (long double)at->spec->points;
}

static long double along_each_axis(const Layout *at, long double *in, long double *out) {
    static const struct {
        const char *name;
        fftwl_r2r_kind forward, inverse;
        int factor, extra; // the gain is factor * (length + extra)
    } KINDS[] = {
        {"dht", FFTW_DHT, FFTW_DHT, 1, 0},          {"dct1", FFTW_REDFT00, FFTW_REDFT00, 2, -1},
        {"dst1", FFTW_RODFT00, FFTW_RODFT00, 2, 1}, {"dct2", FFTW_REDFT10, FFTW_REDFT01, 2, 0},
        {"dst2", FFTW_RODFT10, FFTW_RODFT01, 2, 0}, {"dct3", FFTW_REDFT01, FFTW_REDFT10, 2, 0},
        {"dst3", FFTW_RODFT01, FFTW_RODFT10, 2, 0}, {"dct4", FFTW_REDFT11, FFTW_REDFT11, 2, 0},
        {"dst4", FFTW_RODFT11, FFTW_RODFT11, 2, 0},
    };
    int row = 0;
    while (row < COUNT_OF(KINDS) - 1 && strcmp(KINDS[row].name, at->spec->kind) != 0)
        row++;
    fftwl_r2r_kind kinds[MAX_RANK];
    long double gain = 1;
    for (int axis = 0; axis < at->rank; axis++) {
        kinds[axis] = at->spec->inverse ? KINDS[row].inverse : KINDS[row].forward;
        gain *= (long double)(KINDS[row].factor * (at->axes[axis].n + KINDS[row].extra));
    }
    run_once(fftwl_plan_guru64_r2r(at->rank, at->axes, LOOPS, at->loops, in, out, kinds, FFTW_ESTIMATE));
    return gain;
}

Reference real_reference_by_fftw(Job *job, const char *text) {
    Layout layout = layout_of(job, text);
    const Spec *spec = layout.spec;
    long double *out = NEW(job, long double, layout.out.scalars);
    Reference reference = reference_for(job, &layout, out);
    long double *in = COPY(job, long double, reference.in, layout.in.scalars);
    long double gain = strcmp(spec->kind, "rdft") == 0 ? fourier(&layout, in, out)
                       : strcmp(spec->kind, "dht") == 0 && !spec->separable
                           ? hartley(job, &layout, in, out)
                           : along_each_axis(&layout, in, out);
    bool is_scaled = spec->norm == (spec->inverse ? NORM_BACKWARD : NORM_FORWARD);
    for (int64_t i = 0; i < layout.out.scalars; i++)
        out[i] /= spec->norm == NORM_ORTHO ? sqrtl(gain) : is_scaled ? gain : 1;
    return reference;
}

// ---- The definition ----

static void index_of(const Side *side, int64_t point, int64_t *index) {
    for (int axis = side->rank - 1; axis >= 0; point /= side->lengths[axis--])
        index[axis] = point % side->lengths[axis];
}

static Exact defining_sum(const Definition *definition, const long double *data, int64_t output) {
    const Side *in = &definition->in, *out = &definition->out;
    int64_t first = output / out->inner / out->points * in->points * in->inner + output % out->inner;
    int64_t to[MAX_RANK], from[MAX_RANK];
    index_of(out, output / out->inner % out->points, to);
    Exact sum = {0, 0};
    for (int64_t point = 0; point < in->points; point++) {
        int64_t at = first + point * in->inner;
        index_of(in, point, from);
        Exact value = in->is_complex ? (Exact){data[2 * at], data[2 * at + 1]} : (Exact){data[at], 0};
        Exact term = exact_multiply(definition->entry(definition, to, from), value);
        sum = (Exact){sum.re + definition->scale * term.re, sum.im + definition->scale * term.im};
    }
    return sum;
}

Reference real_reference_by_definition(Job *job, const char *text) {
    Layout layout = layout_of(job, text);
    const Definition *definition = definition_of(job, layout.spec);
    long double *out = NEW(job, long double, layout.out.scalars);
    Reference reference = reference_for(job, &layout, out);
    for (int64_t i = 0; i < layout.out.values; i++) {
        Exact sum = defining_sum(definition, reference.in, i);
        *out++ = sum.re;
        if (layout.out.is_complex)
            *out++ = sum.im;
    }
    return reference;
}
