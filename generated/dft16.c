// dft16: dft(16)
//
// Written by fftsmith. You may use, change and share this file for any purpose, free of any condition.
// To make it again:
//
//     fftsmith emit 'dft(16)' --name dft16 --isa avx2
//
// Factorization:
//     avx2    ct:4({small},{small})
//     scalar  {ct:4(small,small)}
//
// Arithmetic of one call in plain C: 144 additions, 24 multiplications.

#include "dft16.h"

#include <stddef.h>
#include <stdint.h>

// The variants that this compiler builds.
#if defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2__) && (defined(__clang__) || !defined(_WIN32))
#define DFT16_WITH_AVX2
#else
#define DFT16_WITH_SCALAR
#endif

#ifdef __GNUC__

// GNU vectors of any alignment, and the moves between their lanes.
#define DFT16_VECTOR(T, lanes) T __attribute__((vector_size((lanes) * sizeof(T)), aligned(sizeof(T))))
#define DFT16_BITS(a) __typeof__(_Generic((a)[0], float: 0, unsigned: 0, default: 0LL)) __attribute__((vector_size(sizeof(a))))
#define DFT16_ABS(a) (__typeof__(a))((DFT16_BITS(a))(a) & (DFT16_BITS(a))-(a))
#define DFT16_HALF(V, a, which) ((union { __typeof__(a) whole; V halves[2]; }){a}).halves[which]
#define DFT16_JOIN(V, a, b) ((union { __typeof__(a) halves[2]; V whole; }){{a, b}}).whole

// The place may lie past the end of its buffer, where no pointer may point.
#define DFT16_PREFETCH(p, offset) __builtin_prefetch((const void *)((uintptr_t)(p) + (offset) * sizeof *(p)))

#ifdef __clang__
#define DFT16_SPLAT(V, a) (V)(__typeof__((V){0}[0]) __attribute__((ext_vector_type(sizeof(V) / sizeof(a)))))(a)
#define DFT16_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#define DFT16_TUNED __attribute__((min_vector_width(512)))
#if __clang_major__ < 14
#pragma STDC FP_CONTRACT ON
#endif
#else
#define DFT16_SPLAT(V, a) ((a) - (V){0})
#define DFT16_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (DFT16_BITS(a)){__VA_ARGS__})
// Fuse a * b + c even under -std=c11, keep the vectors as written, and spill few of them.
#define DFT16_TUNED \
    __attribute__((optimize("fp-contract=fast", "no-tree-vectorize", "no-tree-pre", "live-range-shrinkage")))
#endif

// Unless told to align its stack, clang spills wide vectors across cache lines.
#if !defined(__x86_64__) || defined(DFT16_ANY_PROCESSOR)
#define DFT16_TARGET(features)
#elif defined(__clang__)
#define DFT16_TARGET(features) __attribute__((target(features), force_align_arg_pointer))
#else
#define DFT16_TARGET(features) __attribute__((target(features)))
#endif

// Statements come in an order that needs few registers. With these two, clang keeps to it.
#if defined(__x86_64__) && defined(__clang__) && __clang_major__ >= 14
#define DFT16_IN_ORDER _Pragma("clang fp exceptions(strict)")
#define DFT16_IN_MEMORY volatile
#else
#define DFT16_IN_ORDER
#define DFT16_IN_MEMORY
#endif

// gcc joins two halves in one instruction only if they are spelled as single elements, or by its built-in.
#if defined(__x86_64__) && !defined(DFT16_ANY_PROCESSOR) && !defined(__clang__)
#define DFT16_AS(T, a) (__extension__(union { __typeof__(a) from; T to; }){a}).to
#define DFT16_PAIR(T, a, b) \
    (__extension__(T __attribute__((vector_size(2 * sizeof(T))))){DFT16_AS(T, a), DFT16_AS(T, b)})
#define DFT16_DOUBLES(lanes) double __attribute__((vector_size(8 * (lanes))))
#define DFT16_JOIN128(V, a, b) (V)DFT16_PAIR(double, a, b)
#define DFT16_JOIN256(V, a, b) (V)DFT16_PAIR(__int128, a, b)
#define DFT16_JOIN512(V, a, b) (V)__builtin_ia32_insertf64x4_mask( \
    __builtin_ia32_pd512_256pd((DFT16_DOUBLES(4))(a)), (DFT16_DOUBLES(4))(b), 1, (DFT16_DOUBLES(8)){0}, 255)
#else
#define DFT16_JOIN128 DFT16_JOIN
#define DFT16_JOIN256 DFT16_JOIN
#define DFT16_JOIN512 DFT16_JOIN
#endif

#endif

// ---- avx2 ----
#ifdef DFT16_WITH_AVX2

// [2][3 factors][re, im][4 lanes]
static _Alignas(64) const double dft16_avx2_table1[48] = {
    1.0, 1.0, 0.92387953251128674, 0.92387953251128674, -0.0, 0.0, 0.38268343236508978,
    -0.38268343236508978, 1.0, 1.0, 0.70710678118654757, 0.70710678118654757, -0.0, 0.0,
    0.70710678118654757, -0.70710678118654757, 1.0, 1.0, 0.38268343236508978, 0.38268343236508978, -0.0,
    0.0, 0.92387953251128674, -0.92387953251128674, 0.70710678118654757, 0.70710678118654757,
    0.38268343236508978, 0.38268343236508978, 0.70710678118654757, -0.70710678118654757,
    0.92387953251128674, -0.92387953251128674, 0.0, 0.0, -0.70710678118654757, -0.70710678118654757, 1.0,
    -1.0, 0.70710678118654757, -0.70710678118654757, -0.70710678118654757, -0.70710678118654757,
    -0.92387953251128674, -0.92387953251128674, 0.70710678118654757, -0.70710678118654757,
    -0.38268343236508978, 0.38268343236508978,
};

// dft(4), 4 times, then dft(4), 4 times
DFT16_TARGET("avx2,fma") DFT16_TUNED
static void dft16_avx2_stage1(const double *x, const double *w, double *y) {
    typedef DFT16_VECTOR(double, 4) v4;
    const double c0 = 1.0;
    v4 t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11;
    t0 = *(const v4 *)&x[0];
    t1 = *(const v4 *)&x[16];
    t2 = t0 + t1;
    t0 = t0 - t1;
    t1 = *(const v4 *)&x[8];
    t3 = *(const v4 *)&x[24];
    t4 = t1 + t3;
    t1 = t1 - t3;
    t3 = t2 + t4;
    t2 = t2 - t4;
    t1 = DFT16_SHUFFLE(t1, t1, 1, 0, 3, 2);
    t4 = (v4){-c0, c0, -c0, c0};
    t5 = t0 - t1 * t4;
    t0 = t1 * t4 + t0;
    t1 = *(const v4 *)&x[4];
    t4 = *(const v4 *)&x[20];
    t6 = t1 + t4;
    t1 = t1 - t4;
    t4 = *(const v4 *)&x[12];
    t7 = *(const v4 *)&x[28];
    t8 = t4 + t7;
    t4 = t4 - t7;
    t7 = t6 + t8;
    t6 = t6 - t8;
    t4 = DFT16_SHUFFLE(t4, t4, 1, 0, 3, 2);
    t8 = (v4){-c0, c0, -c0, c0};
    t9 = t1 - t4 * t8;
    t1 = t4 * t8 + t1;
    t4 = DFT16_SHUFFLE(t3, t5, 0, 1, 4, 5);
    t8 = DFT16_SHUFFLE(t7, t9, 0, 1, 4, 5);
    t10 = *(const v4 *)&w[12];
    t10 = t8 * t10;
    t10 = DFT16_SHUFFLE(t10, t10, 1, 0, 3, 2);
    t11 = *(const v4 *)&w[8];
    t8 = t10 - t8 * t11;
    t10 = t4 - t8;
    t4 = t4 + t8;
    t3 = DFT16_SHUFFLE(t3, t5, 2, 3, 6, 7);
    t5 = *(const v4 *)&w[4];
    t5 = t3 * t5;
    t5 = DFT16_SHUFFLE(t5, t5, 1, 0, 3, 2);
    t8 = *(const v4 *)&w[0];
    t3 = t5 - t3 * t8;
    t5 = DFT16_SHUFFLE(t7, t9, 2, 3, 6, 7);
    t7 = *(const v4 *)&w[20];
    t7 = t5 * t7;
    t7 = DFT16_SHUFFLE(t7, t7, 1, 0, 3, 2);
    t8 = *(const v4 *)&w[16];
    t5 = t7 - t5 * t8;
    t7 = t3 + t5;
    t3 = t3 - t5;
    *(v4 *)&y[0] = t10 - t7;
    *(v4 *)&y[16] = t10 + t7;
    t3 = DFT16_SHUFFLE(t3, t3, 1, 0, 3, 2);
    t5 = (v4){-c0, c0, -c0, c0};
    *(v4 *)&y[8] = t3 * t5 + t4;
    *(v4 *)&y[24] = t4 - t3 * t5;
    t3 = DFT16_SHUFFLE(t2, t0, 0, 1, 4, 5);
    t4 = DFT16_SHUFFLE(t6, t1, 0, 1, 4, 5);
    t5 = *(const v4 *)&w[36];
    t5 = t4 * t5;
    t5 = DFT16_SHUFFLE(t5, t5, 1, 0, 3, 2);
    t7 = *(const v4 *)&w[32];
    t4 = t5 - t4 * t7;
    t5 = t3 - t4;
    t3 = t3 + t4;
    t0 = DFT16_SHUFFLE(t2, t0, 2, 3, 6, 7);
    t2 = *(const v4 *)&w[28];
    t2 = t0 * t2;
    t2 = DFT16_SHUFFLE(t2, t2, 1, 0, 3, 2);
    t4 = *(const v4 *)&w[24];
    t0 = t2 - t0 * t4;
    t1 = DFT16_SHUFFLE(t6, t1, 2, 3, 6, 7);
    t2 = *(const v4 *)&w[44];
    t2 = t1 * t2;
    t2 = DFT16_SHUFFLE(t2, t2, 1, 0, 3, 2);
    t4 = *(const v4 *)&w[40];
    t1 = t2 - t1 * t4;
    t2 = t0 + t1;
    t0 = t0 - t1;
    *(v4 *)&y[4] = t5 - t2;
    *(v4 *)&y[20] = t5 + t2;
    t0 = DFT16_SHUFFLE(t0, t0, 1, 0, 3, 2);
    t1 = (v4){-c0, c0, -c0, c0};
    *(v4 *)&y[12] = t0 * t1 + t3;
    *(v4 *)&y[28] = t3 - t0 * t1;
}

DFT16_TARGET("avx2,fma") DFT16_TUNED
static void dft16_avx2_run(const double *in, double *out, void *work) {
    (void)work;
    dft16_avx2_stage1(in, dft16_avx2_table1, out);
}
#endif

// ---- scalar ----
#ifdef DFT16_WITH_SCALAR

// dft(16)
static void dft16_scalar_stage1(const double *x, double *y) {
    const double c0 = 0.70710678118654757; // sqrt(1/2)
    const double c1 = 0.92387953251128674; // cos(2*pi/16)
    const double c2 = 0.38268343236508978; // sin(2*pi/16)
    double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, t16, t17, t18, t19, t20,
        t21, t22, t23, t24, t25, t26, t27, t28, t29, t30, t31, t32, t33;
    t0 = x[0];
    t1 = x[16];
    t2 = t0 + t1;
    t3 = x[1];
    t4 = x[17];
    t5 = t3 + t4;
    t0 = t0 - t1;
    t1 = t3 - t4;
    t3 = x[8];
    t4 = x[24];
    t6 = t3 + t4;
    t7 = x[9];
    t8 = x[25];
    t9 = t7 + t8;
    t3 = t3 - t4;
    t4 = t7 - t8;
    t7 = t2 + t6;
    t8 = t5 + t9;
    t2 = t2 - t6;
    t5 = t5 - t9;
    t6 = t0 + t4;
    t9 = t1 - t3;
    t0 = t0 - t4;
    t1 = t1 + t3;
    t3 = x[2];
    t4 = x[18];
    t10 = t3 + t4;
    t11 = x[3];
    t12 = x[19];
    t13 = t11 + t12;
    t3 = t3 - t4;
    t4 = t11 - t12;
    t11 = x[10];
    t12 = x[26];
    t14 = t11 + t12;
    t15 = x[11];
    t16 = x[27];
    t17 = t15 + t16;
    t11 = t11 - t12;
    t12 = t15 - t16;
    t15 = t10 + t14;
    t16 = t13 + t17;
    t10 = t10 - t14;
    t13 = t13 - t17;
    t14 = t3 + t12;
    t17 = t4 - t11;
    t3 = t3 - t12;
    t4 = t4 + t11;
    t11 = x[4];
    t12 = x[20];
    t18 = t11 + t12;
    t19 = x[5];
    t20 = x[21];
    t21 = t19 + t20;
    t11 = t11 - t12;
    t12 = t19 - t20;
    t19 = x[12];
    t20 = x[28];
    t22 = t19 + t20;
    t23 = x[13];
    t24 = x[29];
    t25 = t23 + t24;
    t19 = t19 - t20;
    t20 = t23 - t24;
    t23 = t18 + t22;
    t24 = t21 + t25;
    t18 = t18 - t22;
    t21 = t21 - t25;
    t22 = t11 + t20;
    t25 = t12 - t19;
    t11 = t11 - t20;
    t12 = t12 + t19;
    t19 = x[6];
    t20 = x[22];
    t26 = t19 + t20;
    t27 = x[7];
    t28 = x[23];
    t29 = t27 + t28;
    t19 = t19 - t20;
    t20 = t27 - t28;
    t27 = x[14];
    t28 = x[30];
    t30 = t27 + t28;
    t31 = x[15];
    t32 = x[31];
    t33 = t31 + t32;
    t27 = t27 - t28;
    t28 = t31 - t32;
    t31 = t26 + t30;
    t32 = t29 + t33;
    t26 = t26 - t30;
    t29 = t29 - t33;
    t30 = t19 + t28;
    t33 = t20 - t27;
    t19 = t19 - t28;
    t20 = t20 + t27;
    t27 = t7 + t23;
    t28 = t8 + t24;
    t7 = t7 - t23;
    t8 = t8 - t24;
    t23 = t15 + t31;
    t24 = t16 + t32;
    t15 = t15 - t31;
    t16 = t16 - t32;
    y[0] = t27 + t23;
    y[1] = t28 + t24;
    y[16] = t27 - t23;
    y[17] = t28 - t24;
    y[8] = t7 + t16;
    y[9] = t8 - t15;
    y[24] = t7 - t16;
    y[25] = t8 + t15;
    t7 = t22 + t25;
    t7 = t7 * c0;
    t8 = t6 + t7;
    t15 = t22 - t25;
    t15 = t15 * c0;
    t16 = t9 - t15;
    t6 = t6 - t7;
    t7 = t9 + t15;
    t9 = t14 * c1;
    t15 = t17 * c2;
    t9 = t9 + t15;
    t15 = t30 * c2;
    t22 = t33 * c1;
    t15 = t15 + t22;
    t22 = t9 + t15;
    t17 = t17 * c1;
    t14 = t14 * c2;
    t14 = t17 - t14;
    t17 = t33 * c2;
    t23 = t30 * c1;
    t17 = t17 - t23;
    t23 = t14 + t17;
    t9 = t9 - t15;
    t14 = t14 - t17;
    y[2] = t8 + t22;
    y[3] = t16 + t23;
    y[18] = t8 - t22;
    y[19] = t16 - t23;
    y[10] = t6 + t14;
    y[11] = t7 - t9;
    y[26] = t6 - t14;
    y[27] = t7 + t9;
    t6 = t2 + t21;
    t7 = t5 - t18;
    t2 = t2 - t21;
    t5 = t5 + t18;
    t8 = t10 + t13;
    t9 = t26 - t29;
    t14 = t8 - t9;
    t10 = t10 - t13;
    t13 = t26 + t29;
    t15 = t10 + t13;
    t8 = t8 + t9;
    t9 = t10 - t13;
    t10 = t14 * c0;
    y[4] = t6 + t10;
    t13 = t15 * c0;
    y[5] = t7 - t13;
    y[20] = t6 - t10;
    y[21] = t7 + t13;
    t6 = t9 * c0;
    y[12] = t2 - t6;
    t7 = t8 * c0;
    y[13] = t5 - t7;
    y[28] = t2 + t6;
    y[29] = t5 + t7;
    t2 = t11 - t12;
    t2 = t2 * c0;
    t5 = t0 - t2;
    t6 = t11 + t12;
    t6 = t6 * c0;
    t7 = t1 - t6;
    t0 = t0 + t2;
    t1 = t1 + t6;
    t2 = t3 * c2;
    t6 = t4 * c1;
    t2 = t2 + t6;
    t6 = t19 * c1;
    t8 = t20 * c2;
    t6 = t6 + t8;
    t8 = t2 - t6;
    t4 = t4 * c2;
    t3 = t3 * c1;
    t3 = t4 - t3;
    t4 = t20 * c1;
    t9 = t19 * c2;
    t4 = t4 - t9;
    t9 = t3 - t4;
    t2 = t2 + t6;
    t3 = t3 + t4;
    y[6] = t5 + t8;
    y[7] = t7 + t9;
    y[22] = t5 - t8;
    y[23] = t7 - t9;
    y[14] = t0 + t3;
    y[15] = t1 - t2;
    y[30] = t0 - t3;
    y[31] = t1 + t2;
}

static void dft16_scalar_run(const double *in, double *out, void *work) {
    (void)work;
    dft16_scalar_stage1(in, out);
}
#endif

void dft16_prepare(void) {
    // Every table is constant.
}

void dft16(const double *in, double *out, void *work) {
#ifdef DFT16_WITH_AVX2
    dft16_avx2_run(in, out, work);
#endif
#ifdef DFT16_WITH_SCALAR
    dft16_scalar_run(in, out, work);
#endif
}
