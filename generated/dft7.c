// dft7: dft(7)
//
// Written by fftsmith. You may use, change and share this file for any purpose, free of any condition.
// To make it again:
//
//     fftsmith emit 'dft(7)' --name dft7 --isa avx2
//
// Factorization:
//     avx2    direct
//     scalar  {small}
//
// Arithmetic of one call in plain C: 60 additions, 36 multiplications.

#include "dft7.h"

#include <stddef.h>
#include <stdint.h>

// The variants that this compiler builds.
#if defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2__) && (defined(__clang__) || !defined(_WIN32))
#define DFT7_WITH_AVX2
#else
#define DFT7_WITH_SCALAR
#endif

#ifdef __GNUC__

// GNU vectors of any alignment, and the moves between their lanes.
#define DFT7_VECTOR(T, lanes) T __attribute__((vector_size((lanes) * sizeof(T)), aligned(sizeof(T))))
#define DFT7_BITS(a) __typeof__(_Generic((a)[0], float: 0, unsigned: 0, default: 0LL)) __attribute__((vector_size(sizeof(a))))
#define DFT7_ABS(a) (__typeof__(a))((DFT7_BITS(a))(a) & (DFT7_BITS(a))-(a))
#define DFT7_HALF(V, a, which) ((union { __typeof__(a) whole; V halves[2]; }){a}).halves[which]
#define DFT7_JOIN(V, a, b) ((union { __typeof__(a) halves[2]; V whole; }){{a, b}}).whole

// The place may lie past the end of its buffer, where no pointer may point.
#define DFT7_PREFETCH(p, offset) __builtin_prefetch((const void *)((uintptr_t)(p) + (offset) * sizeof *(p)))

#ifdef __clang__
#define DFT7_SPLAT(V, a) (V)(__typeof__((V){0}[0]) __attribute__((ext_vector_type(sizeof(V) / sizeof(a)))))(a)
#define DFT7_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#define DFT7_TUNED __attribute__((min_vector_width(512)))
#if __clang_major__ < 14
#pragma STDC FP_CONTRACT ON
#endif
#else
#define DFT7_SPLAT(V, a) ((a) - (V){0})
#define DFT7_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (DFT7_BITS(a)){__VA_ARGS__})
// Fuse a * b + c even under -std=c11, keep the vectors as written, and spill few of them.
#define DFT7_TUNED \
    __attribute__((optimize("fp-contract=fast", "no-tree-vectorize", "no-tree-pre", "live-range-shrinkage")))
#endif

// Unless told to align its stack, clang spills wide vectors across cache lines.
#if !defined(__x86_64__) || defined(DFT7_ANY_PROCESSOR)
#define DFT7_TARGET(features)
#elif defined(__clang__)
#define DFT7_TARGET(features) __attribute__((target(features), force_align_arg_pointer))
#else
#define DFT7_TARGET(features) __attribute__((target(features)))
#endif

// Statements come in an order that needs few registers. With these two, clang keeps to it.
#if defined(__x86_64__) && defined(__clang__) && __clang_major__ >= 14
#define DFT7_IN_ORDER _Pragma("clang fp exceptions(strict)")
#define DFT7_IN_MEMORY volatile
#else
#define DFT7_IN_ORDER
#define DFT7_IN_MEMORY
#endif

// gcc joins two halves in one instruction only if they are spelled as single elements, or by its built-in.
#if defined(__x86_64__) && !defined(DFT7_ANY_PROCESSOR) && !defined(__clang__)
#define DFT7_AS(T, a) (__extension__(union { __typeof__(a) from; T to; }){a}).to
#define DFT7_PAIR(T, a, b) \
    (__extension__(T __attribute__((vector_size(2 * sizeof(T))))){DFT7_AS(T, a), DFT7_AS(T, b)})
#define DFT7_DOUBLES(lanes) double __attribute__((vector_size(8 * (lanes))))
#define DFT7_JOIN128(V, a, b) (V)DFT7_PAIR(double, a, b)
#define DFT7_JOIN256(V, a, b) (V)DFT7_PAIR(__int128, a, b)
#define DFT7_JOIN512(V, a, b) (V)__builtin_ia32_insertf64x4_mask( \
    __builtin_ia32_pd512_256pd((DFT7_DOUBLES(4))(a)), (DFT7_DOUBLES(4))(b), 1, (DFT7_DOUBLES(8)){0}, 255)
#else
#define DFT7_JOIN128 DFT7_JOIN
#define DFT7_JOIN256 DFT7_JOIN
#define DFT7_JOIN512 DFT7_JOIN
#endif

#endif

// ---- avx2 ----
#ifdef DFT7_WITH_AVX2

// [6 factors][4 lanes]
static _Alignas(64) const double dft7_avx2_table1[24] = {
    1.0, -0.22252093395631439, 0.62348980185873348, -0.90096886790241915, 1.0, -0.90096886790241915,
    -0.22252093395631439, 0.62348980185873348, 1.0, 0.62348980185873348, -0.90096886790241915,
    -0.22252093395631439, 0.0, -0.97492791218182362, -0.7818314824680298, -0.43388373911755812, 0.0,
    0.43388373911755812, -0.97492791218182362, 0.7818314824680298, 0.0, 0.7818314824680298,
    -0.43388373911755812, -0.97492791218182362,
};

// [1 offset]
static _Alignas(64) const int32_t dft7_avx2_table2[1] = {
    0,
};

// a block, 4 times
DFT7_TARGET("avx2,fma") DFT7_TUNED
static void dft7_avx2_stage1(const double *x, const double *w, double *y0, double *y1, const int32_t *at) {
    DFT7_IN_ORDER
    typedef DFT7_VECTOR(double, 4) v4;
    typedef DFT7_IN_MEMORY v4 m4;
    typedef DFT7_VECTOR(double, 2) v2;
    typedef DFT7_IN_MEMORY v2 m2;
    v4 t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13;
    t0 = DFT7_SPLAT(v4, x[2]);
    t1 = DFT7_SPLAT(v4, x[12]);
    t2 = t0 + t1;
    t3 = DFT7_SPLAT(v4, x[3]);
    t4 = DFT7_SPLAT(v4, x[13]);
    t5 = t3 + t4;
    t0 = t0 - t1;
    t1 = t3 - t4;
    t3 = DFT7_SPLAT(v4, x[4]);
    t4 = DFT7_SPLAT(v4, x[10]);
    t6 = t3 + t4;
    t7 = DFT7_SPLAT(v4, x[5]);
    t8 = DFT7_SPLAT(v4, x[11]);
    t9 = t7 + t8;
    t3 = t3 - t4;
    t4 = t7 - t8;
    t7 = DFT7_SPLAT(v4, x[6]);
    t8 = DFT7_SPLAT(v4, x[8]);
    t10 = t7 + t8;
    t11 = DFT7_SPLAT(v4, x[7]);
    t12 = DFT7_SPLAT(v4, x[9]);
    t13 = t11 + t12;
    t7 = t7 - t8;
    t8 = t11 - t12;
    t11 = DFT7_SPLAT(v4, x[0]);
    t12 = *(const m4 *)&w[0];
    t2 = t2 * t12 + t11;
    t11 = DFT7_SPLAT(v4, x[1]);
    t5 = t5 * t12 + t11;
    t11 = *(const m4 *)&w[4];
    t2 = t6 * t11 + t2;
    t5 = t9 * t11 + t5;
    t6 = *(const m4 *)&w[12];
    t1 = t1 * t6;
    t9 = *(const m4 *)&w[16];
    t1 = t4 * t9 + t1;
    t0 = t0 * t6;
    t0 = t3 * t9 + t0;
    t3 = *(const m4 *)&w[8];
    t2 = t10 * t3 + t2;
    t3 = t13 * t3 + t5;
    t4 = *(const m4 *)&w[20];
    t1 = t8 * t4 + t1;
    t0 = t7 * t4 + t0;
    t4 = t2 - t1;
    t5 = t3 + t0;
    *(m4 *)&y0[0] = DFT7_SHUFFLE(t4, t5, 0, 4, 2, 6);
    *(m4 *)&y0[4] = DFT7_SHUFFLE(t4, t5, 1, 5, 3, 7);
    t1 = t2 + t1;
    t0 = t3 - t0;
    t2 = DFT7_SHUFFLE(t1, t0, 0, 4, 2, 6);
    *(m2 *)&y1[at[0]] = DFT7_HALF(v2, t2, 0);
    *(m2 *)&(y1 + at[0])[12] = DFT7_HALF(v2, t2, 1);
    t0 = DFT7_SHUFFLE(t1, t0, 1, 5, 3, 7);
    *(m4 *)&(y1 + at[0])[8] = DFT7_SHUFFLE(t0, t0, 2, 3, 0, 1);
}

DFT7_TARGET("avx2,fma") DFT7_TUNED
static void dft7_avx2_run(const double *in, double *out, void *work) {
    (void)work;
    dft7_avx2_stage1(in, dft7_avx2_table1, out, out, dft7_avx2_table2);
}
#endif

// ---- scalar ----
#ifdef DFT7_WITH_SCALAR

// dft(7)
static void dft7_scalar_stage1(const double *x, double *y) {
    const double c0 = 0.62348980185873348; // sin(2*pi*3/28)
    const double c1 = 0.22252093395631439; // sin(2*pi/28)
    const double c2 = 0.7818314824680298; // cos(2*pi*3/28)
    const double c3 = 0.97492791218182362; // cos(2*pi/28)
    const double c4 = 0.90096886790241915; // cos(2*pi/14)
    const double c5 = 0.43388373911755812; // sin(2*pi/14)
    double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, t16, t17, t18;
    t0 = x[2];
    t1 = x[12];
    t2 = t0 + t1;
    t3 = x[3];
    t4 = x[13];
    t5 = t3 + t4;
    t0 = t0 - t1;
    t1 = t3 - t4;
    t3 = x[4];
    t4 = x[10];
    t6 = t3 + t4;
    t7 = x[5];
    t8 = x[11];
    t9 = t7 + t8;
    t3 = t3 - t4;
    t4 = t7 - t8;
    t7 = x[6];
    t8 = x[8];
    t10 = t7 + t8;
    t11 = x[7];
    t12 = x[9];
    t13 = t11 + t12;
    t7 = t7 - t8;
    t8 = t11 - t12;
    t11 = x[0];
    t12 = t11 + t2;
    t14 = x[1];
    t15 = t14 + t5;
    t12 = t6 + t12;
    t15 = t9 + t15;
    y[0] = t10 + t12;
    y[1] = t13 + t15;
    t12 = t2 * c0;
    t12 = t11 + t12;
    t15 = t5 * c0;
    t15 = t14 + t15;
    t16 = t6 * c1;
    t12 = t12 - t16;
    t16 = t9 * c1;
    t15 = t15 - t16;
    t16 = t1 * c2;
    t17 = t4 * c3;
    t16 = t16 + t17;
    t17 = t0 * c2;
    t18 = t3 * c3;
    t17 = t17 + t18;
    t18 = t10 * c4;
    t12 = t12 - t18;
    t18 = t13 * c4;
    t15 = t15 - t18;
    t18 = t8 * c5;
    t16 = t16 + t18;
    t18 = t7 * c5;
    t17 = t17 + t18;
    y[2] = t12 + t16;
    y[3] = t15 - t17;
    y[12] = t12 - t16;
    y[13] = t15 + t17;
    t12 = t2 * c1;
    t12 = t11 - t12;
    t15 = t5 * c1;
    t15 = t14 - t15;
    t16 = t6 * c4;
    t12 = t12 - t16;
    t16 = t9 * c4;
    t15 = t15 - t16;
    t16 = t1 * c3;
    t17 = t4 * c5;
    t16 = t16 - t17;
    t17 = t0 * c3;
    t18 = t3 * c5;
    t17 = t17 - t18;
    t18 = t10 * c0;
    t12 = t12 + t18;
    t18 = t13 * c0;
    t15 = t15 + t18;
    t18 = t8 * c2;
    t16 = t16 - t18;
    t18 = t7 * c2;
    t17 = t17 - t18;
    y[4] = t12 + t16;
    y[5] = t15 - t17;
    y[10] = t12 - t16;
    y[11] = t15 + t17;
    t2 = t2 * c4;
    t2 = t11 - t2;
    t5 = t5 * c4;
    t5 = t14 - t5;
    t6 = t6 * c0;
    t2 = t2 + t6;
    t6 = t9 * c0;
    t5 = t5 + t6;
    t1 = t1 * c5;
    t4 = t4 * c2;
    t1 = t1 - t4;
    t0 = t0 * c5;
    t3 = t3 * c2;
    t0 = t0 - t3;
    t3 = t10 * c1;
    t2 = t2 - t3;
    t3 = t13 * c1;
    t3 = t5 - t3;
    t4 = t8 * c3;
    t1 = t1 + t4;
    t4 = t7 * c3;
    t0 = t0 + t4;
    y[6] = t2 + t1;
    y[7] = t3 - t0;
    y[8] = t2 - t1;
    y[9] = t3 + t0;
}

static void dft7_scalar_run(const double *in, double *out, void *work) {
    (void)work;
    dft7_scalar_stage1(in, out);
}
#endif

void dft7_prepare(void) {
    // Every table is constant.
}

void dft7(const double *in, double *out, void *work) {
#ifdef DFT7_WITH_AVX2
    dft7_avx2_run(in, out, work);
#endif
#ifdef DFT7_WITH_SCALAR
    dft7_scalar_run(in, out, work);
#endif
}
