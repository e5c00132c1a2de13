// hexagon: dft(hex(2))
//
// Written by fftsmith. You may use, change and share this file for any purpose, free of any condition.
// To make it again:
//
//     fftsmith emit 'dft(hex(2))' --name hexagon --isa avx2
//
// Factorization:
//     avx2    {smith(rowcol(pfa:2(small,small),small))}
//     scalar  {smith(rowcol(pfa:2(small,small),small))}
//
// Arithmetic of one call in plain C: 96 additions, 8 multiplications, and 8 more by a power of two.

#include "hexagon.h"

#include <stddef.h>
#include <stdint.h>

// The variants that this compiler builds.
#if defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2__) && (defined(__clang__) || !defined(_WIN32))
#define HEXAGON_WITH_AVX2
#else
#define HEXAGON_WITH_SCALAR
#endif

#ifdef __GNUC__

// GNU vectors of any alignment, and the moves between their lanes.
#define HEXAGON_VECTOR(T, lanes) T __attribute__((vector_size((lanes) * sizeof(T)), aligned(sizeof(T))))
#define HEXAGON_BITS(a) __typeof__(_Generic((a)[0], float: 0, unsigned: 0, default: 0LL)) __attribute__((vector_size(sizeof(a))))
#define HEXAGON_ABS(a) (__typeof__(a))((HEXAGON_BITS(a))(a) & (HEXAGON_BITS(a))-(a))
#define HEXAGON_HALF(V, a, which) ((union { __typeof__(a) whole; V halves[2]; }){a}).halves[which]
#define HEXAGON_JOIN(V, a, b) ((union { __typeof__(a) halves[2]; V whole; }){{a, b}}).whole

// The place may lie past the end of its buffer, where no pointer may point.
#define HEXAGON_PREFETCH(p, offset) __builtin_prefetch((const void *)((uintptr_t)(p) + (offset) * sizeof *(p)))

#ifdef __clang__
#define HEXAGON_SPLAT(V, a) (V)(__typeof__((V){0}[0]) __attribute__((ext_vector_type(sizeof(V) / sizeof(a)))))(a)
#define HEXAGON_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#define HEXAGON_TUNED __attribute__((min_vector_width(512)))
#if __clang_major__ < 14
#pragma STDC FP_CONTRACT ON
#endif
#else
#define HEXAGON_SPLAT(V, a) ((a) - (V){0})
#define HEXAGON_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (HEXAGON_BITS(a)){__VA_ARGS__})
// Fuse a * b + c even under -std=c11, keep the vectors as written, and spill few of them.
#define HEXAGON_TUNED \
    __attribute__((optimize("fp-contract=fast", "no-tree-vectorize", "no-tree-pre", "live-range-shrinkage")))
#endif

// Unless told to align its stack, clang spills wide vectors across cache lines.
#if !defined(__x86_64__) || defined(HEXAGON_ANY_PROCESSOR)
#define HEXAGON_TARGET(features)
#elif defined(__clang__)
#define HEXAGON_TARGET(features) __attribute__((target(features), force_align_arg_pointer))
#else
#define HEXAGON_TARGET(features) __attribute__((target(features)))
#endif

// Statements come in an order that needs few registers. With these two, clang keeps to it.
#if defined(__x86_64__) && defined(__clang__) && __clang_major__ >= 14
#define HEXAGON_IN_ORDER _Pragma("clang fp exceptions(strict)")
#define HEXAGON_IN_MEMORY volatile
#else
#define HEXAGON_IN_ORDER
#define HEXAGON_IN_MEMORY
#endif

// gcc joins two halves in one instruction only if they are spelled as single elements, or by its built-in.
#if defined(__x86_64__) && !defined(HEXAGON_ANY_PROCESSOR) && !defined(__clang__)
#define HEXAGON_AS(T, a) (__extension__(union { __typeof__(a) from; T to; }){a}).to
#define HEXAGON_PAIR(T, a, b) \
    (__extension__(T __attribute__((vector_size(2 * sizeof(T))))){HEXAGON_AS(T, a), HEXAGON_AS(T, b)})
#define HEXAGON_DOUBLES(lanes) double __attribute__((vector_size(8 * (lanes))))
#define HEXAGON_JOIN128(V, a, b) (V)HEXAGON_PAIR(double, a, b)
#define HEXAGON_JOIN256(V, a, b) (V)HEXAGON_PAIR(__int128, a, b)
#define HEXAGON_JOIN512(V, a, b) (V)__builtin_ia32_insertf64x4_mask( \
    __builtin_ia32_pd512_256pd((HEXAGON_DOUBLES(4))(a)), (HEXAGON_DOUBLES(4))(b), 1, (HEXAGON_DOUBLES(8)){0}, 255)
#else
#define HEXAGON_JOIN128 HEXAGON_JOIN
#define HEXAGON_JOIN256 HEXAGON_JOIN
#define HEXAGON_JOIN512 HEXAGON_JOIN
#endif

#endif

// ---- avx2 ----
#ifdef HEXAGON_WITH_AVX2

// dft(hex(2))
HEXAGON_TARGET("avx2,fma") HEXAGON_TUNED
static void hexagon_avx2_stage1(const double *x, double *y) {
    typedef HEXAGON_VECTOR(double, 2) v2;
    const double c0 = 0.5; // 1/2
    const double c1 = 0.8660254037844386; // sqrt(3/4)
    v2 t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13;
    t0 = *(const v2 *)&x[4];
    t1 = *(const v2 *)&x[8];
    t2 = t0 + t1;
    t0 = t0 - t1;
    t1 = *(const v2 *)&x[0];
    t3 = t1 + t2;
    t1 = t1 - t2 * c0;
    t2 = *(const v2 *)&x[2];
    t4 = *(const v2 *)&x[10];
    t5 = t2 + t4;
    t2 = t2 - t4;
    t4 = *(const v2 *)&x[6];
    t6 = t5 + t4;
    t4 = t4 - t5 * c0;
    t5 = t3 + t6;
    t3 = t3 - t6;
    t6 = t1 + t4;
    t7 = t2 - t0;
    t1 = t1 - t4;
    t0 = t2 + t0;
    t2 = *(const v2 *)&x[12];
    t4 = *(const v2 *)&x[20];
    t8 = t2 + t4;
    t2 = t2 - t4;
    t4 = *(const v2 *)&x[16];
    t9 = t8 + t4;
    t4 = t4 - t8 * c0;
    t8 = *(const v2 *)&x[14];
    t10 = *(const v2 *)&x[18];
    t11 = t8 + t10;
    t8 = t8 - t10;
    t10 = *(const v2 *)&x[22];
    t12 = t11 + t10;
    t10 = t10 - t11 * c0;
    t11 = t9 + t12;
    t9 = t9 - t12;
    t12 = t4 + t10;
    t13 = t2 - t8;
    t4 = t4 - t10;
    t2 = t2 + t8;
    *(v2 *)&y[0] = t5 + t11;
    *(v2 *)&y[6] = t5 - t11;
    t5 = t1 + t4;
    t8 = t0 - t2;
    t8 = HEXAGON_SHUFFLE(t8, t8, 1, 0);
    t10 = (v2){-c1, c1};
    *(v2 *)&y[12] = t8 * t10 + t5;
    *(v2 *)&y[20] = t5 - t8 * t10;
    t1 = t1 - t4;
    t0 = t0 + t2;
    t0 = HEXAGON_SHUFFLE(t0, t0, 1, 0);
    *(v2 *)&y[14] = t1 - t0 * t10;
    *(v2 *)&y[18] = t0 * t10 + t1;
    t0 = t6 + t12;
    t1 = t7 + t13;
    t1 = HEXAGON_SHUFFLE(t1, t1, 1, 0);
    *(v2 *)&y[4] = t1 * t10 + t0;
    *(v2 *)&y[8] = t0 - t1 * t10;
    t0 = t6 - t12;
    t1 = t7 - t13;
    t1 = HEXAGON_SHUFFLE(t1, t1, 1, 0);
    *(v2 *)&y[2] = t0 - t1 * t10;
    *(v2 *)&y[10] = t1 * t10 + t0;
    *(v2 *)&y[16] = t3 + t9;
    *(v2 *)&y[22] = t3 - t9;
}

HEXAGON_TARGET("avx2,fma") HEXAGON_TUNED
static void hexagon_avx2_run(const double *in, double *out, void *work) {
    (void)work;
    hexagon_avx2_stage1(in, out);
}
#endif

// ---- scalar ----
#ifdef HEXAGON_WITH_SCALAR

// dft(hex(2))
static void hexagon_scalar_stage1(const double *x, double *y) {
    const double c0 = 0.5; // 1/2
    const double c1 = 0.8660254037844386; // sqrt(3/4)
    double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, t16, t17, t18, t19, t20,
        t21, t22, t23, t24, t25;
    t0 = x[4];
    t1 = x[8];
    t2 = t0 + t1;
    t3 = x[5];
    t4 = x[9];
    t5 = t3 + t4;
    t0 = t0 - t1;
    t1 = t3 - t4;
    t3 = x[0];
    t4 = t3 + t2;
    t6 = x[1];
    t7 = t6 + t5;
    t2 = t2 * c0;
    t2 = t3 - t2;
    t3 = t5 * c0;
    t3 = t6 - t3;
    t1 = t1 * c1;
    t5 = t2 + t1;
    t0 = t0 * c1;
    t6 = t3 - t0;
    t1 = t2 - t1;
    t0 = t3 + t0;
    t2 = x[2];
    t3 = x[10];
    t8 = t2 + t3;
    t9 = x[3];
    t10 = x[11];
    t11 = t9 + t10;
    t2 = t2 - t3;
    t3 = t9 - t10;
    t9 = x[6];
    t10 = t9 + t8;
    t12 = x[7];
    t13 = t12 + t11;
    t8 = t8 * c0;
    t8 = t9 - t8;
    t9 = t11 * c0;
    t9 = t12 - t9;
    t3 = t3 * c1;
    t11 = t8 - t3;
    t2 = t2 * c1;
    t12 = t9 + t2;
    t3 = t8 + t3;
    t2 = t9 - t2;
    t8 = t4 + t10;
    t9 = t7 + t13;
    t4 = t4 - t10;
    t7 = t7 - t13;
    t10 = t5 + t11;
    t13 = t6 + t12;
    t5 = t5 - t11;
    t6 = t6 - t12;
    t11 = t1 + t3;
    t12 = t0 + t2;
    t1 = t1 - t3;
    t0 = t0 - t2;
    t2 = x[12];
    t3 = x[20];
    t14 = t2 + t3;
    t15 = x[13];
    t16 = x[21];
    t17 = t15 + t16;
    t2 = t2 - t3;
    t3 = t15 - t16;
    t15 = x[16];
    t16 = t15 + t14;
    t18 = x[17];
    t19 = t18 + t17;
    t14 = t14 * c0;
    t14 = t15 - t14;
    t15 = t17 * c0;
    t15 = t18 - t15;
    t3 = t3 * c1;
    t17 = t14 - t3;
    t2 = t2 * c1;
    t18 = t15 + t2;
    t3 = t14 + t3;
    t2 = t15 - t2;
    t14 = x[14];
    t15 = x[18];
    t20 = t14 + t15;
    t21 = x[15];
    t22 = x[19];
    t23 = t21 + t22;
    t14 = t14 - t15;
    t15 = t21 - t22;
    t21 = x[22];
    t22 = t21 + t20;
    t24 = x[23];
    t25 = t24 + t23;
    t20 = t20 * c0;
    t20 = t21 - t20;
    t21 = t23 * c0;
    t21 = t24 - t21;
    t15 = t15 * c1;
    t23 = t20 + t15;
    t14 = t14 * c1;
    t24 = t21 - t14;
    t15 = t20 - t15;
    t14 = t21 + t14;
    t20 = t16 + t22;
    t21 = t19 + t25;
    t16 = t16 - t22;
    t19 = t19 - t25;
    t22 = t17 + t23;
    t25 = t18 + t24;
    t17 = t17 - t23;
    t18 = t18 - t24;
    t23 = t3 + t15;
    t24 = t2 + t14;
    t3 = t3 - t15;
    t2 = t2 - t14;
    y[0] = t8 + t20;
    y[1] = t9 + t21;
    y[6] = t8 - t20;
    y[7] = t9 - t21;
    y[20] = t5 + t17;
    y[21] = t6 + t18;
    y[14] = t5 - t17;
    y[15] = t6 - t18;
    y[8] = t11 + t23;
    y[9] = t12 + t24;
    y[2] = t11 - t23;
    y[3] = t12 - t24;
    y[16] = t4 + t16;
    y[17] = t7 + t19;
    y[22] = t4 - t16;
    y[23] = t7 - t19;
    y[4] = t10 + t22;
    y[5] = t13 + t25;
    y[10] = t10 - t22;
    y[11] = t13 - t25;
    y[12] = t1 + t3;
    y[13] = t0 + t2;
    y[18] = t1 - t3;
    y[19] = t0 - t2;
}

static void hexagon_scalar_run(const double *in, double *out, void *work) {
    (void)work;
    hexagon_scalar_stage1(in, out);
}
#endif

void hexagon_prepare(void) {
    // Every table is constant.
}

void hexagon(const double *in, double *out, void *work) {
#ifdef HEXAGON_WITH_AVX2
    hexagon_avx2_run(in, out, work);
#endif
#ifdef HEXAGON_WITH_SCALAR
    hexagon_scalar_run(in, out, work);
#endif
}
