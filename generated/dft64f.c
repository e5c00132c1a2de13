// dft64f: dft(64, f32)
//
// Written by fftsmith. You may use, change and share this file for any purpose, free of any condition.
// To make it again:
//
//     fftsmith emit 'dft(64, f32)' --name dft64f --isa avx2
//
// Factorization:
//     avx2    ct:8({ct:2(small,small)},{ct:2(small,small)})
//     scalar  ct:8({ct:2(small,small)},{ct:2(small,small)})
//
// Arithmetic of one call in plain C: 944 additions, 256 multiplications, and 32 more by a power of two.

#include "dft64f.h"

#include <stddef.h>
#include <stdint.h>

// The variants that this compiler builds.
#if defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2__) && (defined(__clang__) || !defined(_WIN32))
#define DFT64F_WITH_AVX2
#else
#define DFT64F_WITH_SCALAR
#endif

#ifdef __GNUC__

// GNU vectors of any alignment, and the moves between their lanes.
#define DFT64F_VECTOR(T, lanes) T __attribute__((vector_size((lanes) * sizeof(T)), aligned(sizeof(T))))
#define DFT64F_BITS(a) __typeof__(_Generic((a)[0], float: 0, unsigned: 0, default: 0LL)) __attribute__((vector_size(sizeof(a))))
#define DFT64F_ABS(a) (__typeof__(a))((DFT64F_BITS(a))(a) & (DFT64F_BITS(a))-(a))
#define DFT64F_HALF(V, a, which) ((union { __typeof__(a) whole; V halves[2]; }){a}).halves[which]
#define DFT64F_JOIN(V, a, b) ((union { __typeof__(a) halves[2]; V whole; }){{a, b}}).whole

// The place may lie past the end of its buffer, where no pointer may point.
#define DFT64F_PREFETCH(p, offset) __builtin_prefetch((const void *)((uintptr_t)(p) + (offset) * sizeof *(p)))

#ifdef __clang__
#define DFT64F_SPLAT(V, a) (V)(__typeof__((V){0}[0]) __attribute__((ext_vector_type(sizeof(V) / sizeof(a)))))(a)
#define DFT64F_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#define DFT64F_TUNED __attribute__((min_vector_width(512)))
#if __clang_major__ < 14
#pragma STDC FP_CONTRACT ON
#endif
#else
#define DFT64F_SPLAT(V, a) ((a) - (V){0})
#define DFT64F_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (DFT64F_BITS(a)){__VA_ARGS__})
// Fuse a * b + c even under -std=c11, keep the vectors as written, and spill few of them.
#define DFT64F_TUNED \
    __attribute__((optimize("fp-contract=fast", "no-tree-vectorize", "no-tree-pre", "live-range-shrinkage")))
#endif

// Unless told to align its stack, clang spills wide vectors across cache lines.
#if !defined(__x86_64__) || defined(DFT64F_ANY_PROCESSOR)
#define DFT64F_TARGET(features)
#elif defined(__clang__)
#define DFT64F_TARGET(features) __attribute__((target(features), force_align_arg_pointer))
#else
#define DFT64F_TARGET(features) __attribute__((target(features)))
#endif

// Statements come in an order that needs few registers. With these two, clang keeps to it.
#if defined(__x86_64__) && defined(__clang__) && __clang_major__ >= 14
#define DFT64F_IN_ORDER _Pragma("clang fp exceptions(strict)")
#define DFT64F_IN_MEMORY volatile
#else
#define DFT64F_IN_ORDER
#define DFT64F_IN_MEMORY
#endif

// gcc joins two halves in one instruction only if they are spelled as single elements, or by its built-in.
#if defined(__x86_64__) && !defined(DFT64F_ANY_PROCESSOR) && !defined(__clang__)
#define DFT64F_AS(T, a) (__extension__(union { __typeof__(a) from; T to; }){a}).to
#define DFT64F_PAIR(T, a, b) \
    (__extension__(T __attribute__((vector_size(2 * sizeof(T))))){DFT64F_AS(T, a), DFT64F_AS(T, b)})
#define DFT64F_DOUBLES(lanes) double __attribute__((vector_size(8 * (lanes))))
#define DFT64F_JOIN128(V, a, b) (V)DFT64F_PAIR(double, a, b)
#define DFT64F_JOIN256(V, a, b) (V)DFT64F_PAIR(__int128, a, b)
#define DFT64F_JOIN512(V, a, b) (V)__builtin_ia32_insertf64x4_mask( \
    __builtin_ia32_pd512_256pd((DFT64F_DOUBLES(4))(a)), (DFT64F_DOUBLES(4))(b), 1, (DFT64F_DOUBLES(8)){0}, 255)
#else
#define DFT64F_JOIN128 DFT64F_JOIN
#define DFT64F_JOIN256 DFT64F_JOIN
#define DFT64F_JOIN512 DFT64F_JOIN
#endif

#endif

// ---- avx2 ----
#ifdef DFT64F_WITH_AVX2

// [2][7 factors][re, im][8 lanes]
static _Alignas(64) const float dft64f_avx2_table1[224] = {
    1.0f, 1.0f, 0.99518472f, 0.99518472f, 0.980785251f, 0.980785251f, 0.956940353f, 0.956940353f, -0.0f,
    0.0f, 0.0980171412f, -0.0980171412f, 0.195090324f, -0.195090324f, 0.290284663f, -0.290284663f, 1.0f,
    1.0f, 0.980785251f, 0.980785251f, 0.923879504f, 0.923879504f, 0.831469595f, 0.831469595f, -0.0f, 0.0f,
    0.195090324f, -0.195090324f, 0.382683426f, -0.382683426f, 0.555570245f, -0.555570245f, 1.0f, 1.0f,
    0.956940353f, 0.956940353f, 0.831469595f, 0.831469595f, 0.634393275f, 0.634393275f, -0.0f, 0.0f,
    0.290284663f, -0.290284663f, 0.555570245f, -0.555570245f, 0.773010433f, -0.773010433f, 1.0f, 1.0f,
    0.923879504f, 0.923879504f, 0.707106769f, 0.707106769f, 0.382683426f, 0.382683426f, -0.0f, 0.0f,
    0.382683426f, -0.382683426f, 0.707106769f, -0.707106769f, 0.923879504f, -0.923879504f, 1.0f, 1.0f,
    0.881921291f, 0.881921291f, 0.555570245f, 0.555570245f, 0.0980171412f, 0.0980171412f, -0.0f, 0.0f,
    0.471396744f, -0.471396744f, 0.831469595f, -0.831469595f, 0.99518472f, -0.99518472f, 1.0f, 1.0f,
    0.831469595f, 0.831469595f, 0.382683426f, 0.382683426f, -0.195090324f, -0.195090324f, -0.0f, 0.0f,
    0.555570245f, -0.555570245f, 0.923879504f, -0.923879504f, 0.980785251f, -0.980785251f, 1.0f, 1.0f,
    0.773010433f, 0.773010433f, 0.195090324f, 0.195090324f, -0.471396744f, -0.471396744f, -0.0f, 0.0f,
    0.634393275f, -0.634393275f, 0.980785251f, -0.980785251f, 0.881921291f, -0.881921291f, 0.923879504f,
    0.923879504f, 0.881921291f, 0.881921291f, 0.831469595f, 0.831469595f, 0.773010433f, 0.773010433f,
    0.382683426f, -0.382683426f, 0.471396744f, -0.471396744f, 0.555570245f, -0.555570245f, 0.634393275f,
    -0.634393275f, 0.707106769f, 0.707106769f, 0.555570245f, 0.555570245f, 0.382683426f, 0.382683426f,
    0.195090324f, 0.195090324f, 0.707106769f, -0.707106769f, 0.831469595f, -0.831469595f, 0.923879504f,
    -0.923879504f, 0.980785251f, -0.980785251f, 0.382683426f, 0.382683426f, 0.0980171412f, 0.0980171412f,
    -0.195090324f, -0.195090324f, -0.471396744f, -0.471396744f, 0.923879504f, -0.923879504f, 0.99518472f,
    -0.99518472f, 0.980785251f, -0.980785251f, 0.881921291f, -0.881921291f, 0.0f, 0.0f, -0.382683426f,
    -0.382683426f, -0.707106769f, -0.707106769f, -0.923879504f, -0.923879504f, 1.0f, -1.0f, 0.923879504f,
    -0.923879504f, 0.707106769f, -0.707106769f, 0.382683426f, -0.382683426f, -0.382683426f, -0.382683426f,
    -0.773010433f, -0.773010433f, -0.980785251f, -0.980785251f, -0.956940353f, -0.956940353f, 0.923879504f,
    -0.923879504f, 0.634393275f, -0.634393275f, 0.195090324f, -0.195090324f, -0.290284663f, 0.290284663f,
    -0.707106769f, -0.707106769f, -0.980785251f, -0.980785251f, -0.923879504f, -0.923879504f, -0.555570245f,
    -0.555570245f, 0.707106769f, -0.707106769f, 0.195090324f, -0.195090324f, -0.382683426f, 0.382683426f,
    -0.831469595f, 0.831469595f, -0.923879504f, -0.923879504f, -0.956940353f, -0.956940353f, -0.555570245f,
    -0.555570245f, 0.0980171412f, 0.0980171412f, 0.382683426f, -0.382683426f, -0.290284663f, 0.290284663f,
    -0.831469595f, 0.831469595f, -0.99518472f, 0.99518472f,
};

// dft(8), 8 times, then dft(8), 8 times
DFT64F_TARGET("avx2,fma") DFT64F_TUNED
static void dft64f_avx2_stage1(const float *x, const float *w, float *y) {
    DFT64F_IN_ORDER
    typedef DFT64F_VECTOR(float, 8) v8;
    typedef DFT64F_IN_MEMORY v8 m8;
    const float c0 = 0.707106769f; // sqrt(1/2)
    const float c1 = 1.0f;
    v8 t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, t16, t17, t18, t19, t20, t21,
        t22, t23, t24, t25, t26, t27, t28, t29, t30, t31;
    t0 = *(const m8 *)&x[0];
    t1 = *(const m8 *)&x[64];
    t2 = t0 + t1;
    t0 = t0 - t1;
    t1 = *(const m8 *)&x[32];
    t3 = *(const m8 *)&x[96];
    t4 = t1 + t3;
    t1 = t1 - t3;
    t3 = t2 + t4;
    t2 = t2 - t4;
    t4 = *(const m8 *)&x[16];
    t5 = *(const m8 *)&x[80];
    t6 = t4 + t5;
    t4 = t4 - t5;
    t5 = *(const m8 *)&x[48];
    t7 = *(const m8 *)&x[112];
    t8 = t5 + t7;
    t5 = t5 - t7;
    t7 = t6 + t8;
    t6 = t6 - t8;
    t8 = t3 + t7;
    t3 = t3 - t7;
    t7 = t4 - t5;
    t9 = t7 * c0 + t0;
    t4 = t4 + t5;
    t5 = t4 * c0 + t1;
    t0 = t0 - t7 * c0;
    t1 = t1 - t4 * c0;
    t4 = *(const m8 *)&x[8];
    t7 = *(const m8 *)&x[72];
    t10 = t4 + t7;
    t4 = t4 - t7;
    t7 = *(const m8 *)&x[40];
    t11 = *(const m8 *)&x[104];
    t12 = t7 + t11;
    t7 = t7 - t11;
    t11 = t10 + t12;
    t10 = t10 - t12;
    t12 = *(const m8 *)&x[24];
    t13 = *(const m8 *)&x[88];
    t14 = t12 + t13;
    t12 = t12 - t13;
    t13 = *(const m8 *)&x[56];
    t15 = *(const m8 *)&x[120];
    t16 = t13 + t15;
    t13 = t13 - t15;
    t15 = t14 + t16;
    t14 = t14 - t16;
    t16 = t11 + t15;
    t11 = t11 - t15;
    t15 = t12 - t13;
    t17 = t15 * c0 + t4;
    t12 = t12 + t13;
    t13 = t12 * c0 + t7;
    t4 = t4 - t15 * c0;
    t7 = t7 - t12 * c0;
    t5 = DFT64F_SHUFFLE(t5, t5, 1, 0, 3, 2, 5, 4, 7, 6);
    t12 = (v8){-c1, c1, -c1, c1, -c1, c1, -c1, c1};
    t15 = t9 - t5 * t12;
    t18 = DFT64F_SHUFFLE(t8, t15, 0, 1, 8, 9, 4, 5, 12, 13);
    t6 = DFT64F_SHUFFLE(t6, t6, 1, 0, 3, 2, 5, 4, 7, 6);
    t19 = t2 - t6 * t12;
    t1 = DFT64F_SHUFFLE(t1, t1, 1, 0, 3, 2, 5, 4, 7, 6);
    t20 = t1 * t12 + t0;
    t21 = DFT64F_SHUFFLE(t19, t20, 0, 1, 8, 9, 4, 5, 12, 13);
    t22 = DFT64F_SHUFFLE(t18, t21, 0, 1, 2, 3, 8, 9, 10, 11);
    t13 = DFT64F_SHUFFLE(t13, t13, 1, 0, 3, 2, 5, 4, 7, 6);
    t23 = (v8){-c1, c1, -c1, c1, -c1, c1, -c1, c1};
    t24 = t17 - t13 * t23;
    t25 = DFT64F_SHUFFLE(t16, t24, 0, 1, 8, 9, 4, 5, 12, 13);
    t14 = DFT64F_SHUFFLE(t14, t14, 1, 0, 3, 2, 5, 4, 7, 6);
    t26 = t10 - t14 * t23;
    t7 = DFT64F_SHUFFLE(t7, t7, 1, 0, 3, 2, 5, 4, 7, 6);
    t27 = t7 * t23 + t4;
    t28 = DFT64F_SHUFFLE(t26, t27, 0, 1, 8, 9, 4, 5, 12, 13);
    t29 = DFT64F_SHUFFLE(t25, t28, 0, 1, 2, 3, 8, 9, 10, 11);
    t30 = *(const m8 *)&w[56];
    t30 = t29 * t30;
    t30 = DFT64F_SHUFFLE(t30, t30, 1, 0, 3, 2, 5, 4, 7, 6);
    t31 = *(const m8 *)&w[48];
    t29 = t30 - t29 * t31;
    t30 = t22 - t29;
    t22 = t22 + t29;
    t18 = DFT64F_SHUFFLE(t18, t21, 4, 5, 6, 7, 12, 13, 14, 15);
    t21 = *(const m8 *)&w[24];
    t21 = t18 * t21;
    t21 = DFT64F_SHUFFLE(t21, t21, 1, 0, 3, 2, 5, 4, 7, 6);
    t29 = *(const m8 *)&w[16];
    t18 = t21 - t18 * t29;
    t21 = DFT64F_SHUFFLE(t25, t28, 4, 5, 6, 7, 12, 13, 14, 15);
    t25 = *(const m8 *)&w[88];
    t25 = t21 * t25;
    t25 = DFT64F_SHUFFLE(t25, t25, 1, 0, 3, 2, 5, 4, 7, 6);
    t28 = *(const m8 *)&w[80];
    t21 = t25 - t21 * t28;
    t25 = t18 + t21;
    t18 = t18 - t21;
    t21 = t30 - t25;
    t25 = t30 + t25;
    t8 = DFT64F_SHUFFLE(t8, t15, 2, 3, 10, 11, 6, 7, 14, 15);
    t15 = DFT64F_SHUFFLE(t19, t20, 2, 3, 10, 11, 6, 7, 14, 15);
    t19 = DFT64F_SHUFFLE(t8, t15, 0, 1, 2, 3, 8, 9, 10, 11);
    t20 = *(const m8 *)&w[8];
    t20 = t19 * t20;
    t20 = DFT64F_SHUFFLE(t20, t20, 1, 0, 3, 2, 5, 4, 7, 6);
    t28 = *(const m8 *)&w[0];
    t19 = t20 - t19 * t28;
    t16 = DFT64F_SHUFFLE(t16, t24, 2, 3, 10, 11, 6, 7, 14, 15);
    t20 = DFT64F_SHUFFLE(t26, t27, 2, 3, 10, 11, 6, 7, 14, 15);
    t24 = DFT64F_SHUFFLE(t16, t20, 0, 1, 2, 3, 8, 9, 10, 11);
    t26 = *(const m8 *)&w[72];
    t26 = t24 * t26;
    t26 = DFT64F_SHUFFLE(t26, t26, 1, 0, 3, 2, 5, 4, 7, 6);
    t27 = *(const m8 *)&w[64];
    t24 = t26 - t24 * t27;
    t26 = t19 + t24;
    t19 = t19 - t24;
    t8 = DFT64F_SHUFFLE(t8, t15, 4, 5, 6, 7, 12, 13, 14, 15);
    t15 = *(const m8 *)&w[40];
    t15 = t8 * t15;
    t15 = DFT64F_SHUFFLE(t15, t15, 1, 0, 3, 2, 5, 4, 7, 6);
    t24 = *(const m8 *)&w[32];
    t8 = t15 - t8 * t24;
    t15 = DFT64F_SHUFFLE(t16, t20, 4, 5, 6, 7, 12, 13, 14, 15);
    t16 = *(const m8 *)&w[104];
    t16 = t15 * t16;
    t16 = DFT64F_SHUFFLE(t16, t16, 1, 0, 3, 2, 5, 4, 7, 6);
    t20 = *(const m8 *)&w[96];
    t15 = t16 - t15 * t20;
    t16 = t8 + t15;
    t8 = t8 - t15;
    t15 = t26 + t16;
    t16 = t26 - t16;
    t16 = DFT64F_SHUFFLE(t16, t16, 1, 0, 3, 2, 5, 4, 7, 6);
    t20 = (v8){-c1, c1, -c1, c1, -c1, c1, -c1, c1};
    *(m8 *)&y[32] = t16 * t20 + t25;
    *(m8 *)&y[96] = t25 - t16 * t20;
    *(m8 *)&y[0] = t21 - t15;
    *(m8 *)&y[64] = t21 + t15;
    t15 = t19 - t8;
    t16 = t22 - t15 * c0;
    t8 = t19 + t8;
    t19 = t8 * c0 + t18;
    t19 = DFT64F_SHUFFLE(t19, t19, 1, 0, 3, 2, 5, 4, 7, 6);
    *(m8 *)&y[16] = t19 * t20 + t16;
    *(m8 *)&y[112] = t16 - t19 * t20;
    t15 = t15 * c0 + t22;
    t8 = t18 - t8 * c0;
    t8 = DFT64F_SHUFFLE(t8, t8, 1, 0, 3, 2, 5, 4, 7, 6);
    *(m8 *)&y[48] = t15 - t8 * t20;
    *(m8 *)&y[80] = t8 * t20 + t15;
    t0 = t0 - t1 * t12;
    t1 = DFT64F_SHUFFLE(t3, t0, 0, 1, 8, 9, 4, 5, 12, 13);
    t2 = t6 * t12 + t2;
    t5 = t5 * t12 + t9;
    t6 = DFT64F_SHUFFLE(t2, t5, 0, 1, 8, 9, 4, 5, 12, 13);
    t8 = DFT64F_SHUFFLE(t1, t6, 0, 1, 2, 3, 8, 9, 10, 11);
    t4 = t4 - t7 * t23;
    t7 = DFT64F_SHUFFLE(t11, t4, 0, 1, 8, 9, 4, 5, 12, 13);
    t9 = t14 * t23 + t10;
    t10 = t13 * t23 + t17;
    t12 = DFT64F_SHUFFLE(t9, t10, 0, 1, 8, 9, 4, 5, 12, 13);
    t13 = DFT64F_SHUFFLE(t7, t12, 0, 1, 2, 3, 8, 9, 10, 11);
    t14 = *(const m8 *)&w[168];
    t14 = t13 * t14;
    t14 = DFT64F_SHUFFLE(t14, t14, 1, 0, 3, 2, 5, 4, 7, 6);
    t15 = *(const m8 *)&w[160];
    t13 = t14 - t13 * t15;
    t14 = t8 - t13;
    t8 = t8 + t13;
    t1 = DFT64F_SHUFFLE(t1, t6, 4, 5, 6, 7, 12, 13, 14, 15);
    t6 = *(const m8 *)&w[136];
    t6 = t1 * t6;
    t6 = DFT64F_SHUFFLE(t6, t6, 1, 0, 3, 2, 5, 4, 7, 6);
    t13 = *(const m8 *)&w[128];
    t1 = t6 - t1 * t13;
    t6 = DFT64F_SHUFFLE(t7, t12, 4, 5, 6, 7, 12, 13, 14, 15);
    t7 = *(const m8 *)&w[200];
    t7 = t6 * t7;
    t7 = DFT64F_SHUFFLE(t7, t7, 1, 0, 3, 2, 5, 4, 7, 6);
    t12 = *(const m8 *)&w[192];
    t6 = t7 - t6 * t12;
    t7 = t1 + t6;
    t1 = t1 - t6;
    t6 = t14 - t7;
    t7 = t14 + t7;
    t0 = DFT64F_SHUFFLE(t3, t0, 2, 3, 10, 11, 6, 7, 14, 15);
    t2 = DFT64F_SHUFFLE(t2, t5, 2, 3, 10, 11, 6, 7, 14, 15);
    t3 = DFT64F_SHUFFLE(t0, t2, 0, 1, 2, 3, 8, 9, 10, 11);
    t5 = *(const m8 *)&w[120];
    t5 = t3 * t5;
    t5 = DFT64F_SHUFFLE(t5, t5, 1, 0, 3, 2, 5, 4, 7, 6);
    t12 = *(const m8 *)&w[112];
    t3 = t5 - t3 * t12;
    t4 = DFT64F_SHUFFLE(t11, t4, 2, 3, 10, 11, 6, 7, 14, 15);
    t5 = DFT64F_SHUFFLE(t9, t10, 2, 3, 10, 11, 6, 7, 14, 15);
    t9 = DFT64F_SHUFFLE(t4, t5, 0, 1, 2, 3, 8, 9, 10, 11);
    t10 = *(const m8 *)&w[184];
    t10 = t9 * t10;
    t10 = DFT64F_SHUFFLE(t10, t10, 1, 0, 3, 2, 5, 4, 7, 6);
    t11 = *(const m8 *)&w[176];
    t9 = t10 - t9 * t11;
    t10 = t3 + t9;
    t3 = t3 - t9;
    t0 = DFT64F_SHUFFLE(t0, t2, 4, 5, 6, 7, 12, 13, 14, 15);
    t2 = *(const m8 *)&w[152];
    t2 = t0 * t2;
    t2 = DFT64F_SHUFFLE(t2, t2, 1, 0, 3, 2, 5, 4, 7, 6);
    t9 = *(const m8 *)&w[144];
    t0 = t2 - t0 * t9;
    t2 = DFT64F_SHUFFLE(t4, t5, 4, 5, 6, 7, 12, 13, 14, 15);
    t4 = *(const m8 *)&w[216];
    t4 = t2 * t4;
    t4 = DFT64F_SHUFFLE(t4, t4, 1, 0, 3, 2, 5, 4, 7, 6);
    t5 = *(const m8 *)&w[208];
    t2 = t4 - t2 * t5;
    t4 = t0 + t2;
    t0 = t0 - t2;
    t2 = t10 + t4;
    t4 = t10 - t4;
    t4 = DFT64F_SHUFFLE(t4, t4, 1, 0, 3, 2, 5, 4, 7, 6);
    t5 = (v8){-c1, c1, -c1, c1, -c1, c1, -c1, c1};
    *(m8 *)&y[40] = t4 * t5 + t7;
    *(m8 *)&y[104] = t7 - t4 * t5;
    *(m8 *)&y[8] = t6 - t2;
    *(m8 *)&y[72] = t6 + t2;
    t2 = t3 - t0;
    t4 = t8 - t2 * c0;
    t0 = t3 + t0;
    t3 = t0 * c0 + t1;
    t3 = DFT64F_SHUFFLE(t3, t3, 1, 0, 3, 2, 5, 4, 7, 6);
    *(m8 *)&y[24] = t3 * t5 + t4;
    *(m8 *)&y[120] = t4 - t3 * t5;
    t2 = t2 * c0 + t8;
    t0 = t1 - t0 * c0;
    t0 = DFT64F_SHUFFLE(t0, t0, 1, 0, 3, 2, 5, 4, 7, 6);
    *(m8 *)&y[56] = t2 - t0 * t5;
    *(m8 *)&y[88] = t0 * t5 + t2;
}

DFT64F_TARGET("avx2,fma") DFT64F_TUNED
static void dft64f_avx2_run(const float *in, float *out, void *work) {
    (void)work;
    dft64f_avx2_stage1(in, dft64f_avx2_table1, out);
}
#endif

// ---- scalar ----
#ifdef DFT64F_WITH_SCALAR

// [8][7 factors][re, im]
static _Alignas(64) const float dft64f_scalar_table1[112] = {
    1.0f, 0.0f, 1.0f, 0.0f, 1.0f, 0.0f, 1.0f, 0.0f, 1.0f, 0.0f, 1.0f, 0.0f, 1.0f, 0.0f, 0.99518472f,
    -0.0980171412f, 0.980785251f, -0.195090324f, 0.956940353f, -0.290284663f, 0.923879504f, -0.382683426f,
    0.881921291f, -0.471396744f, 0.831469595f, -0.555570245f, 0.773010433f, -0.634393275f, 0.980785251f,
    -0.195090324f, 0.923879504f, -0.382683426f, 0.831469595f, -0.555570245f, 0.707106769f, -0.707106769f,
    0.555570245f, -0.831469595f, 0.382683426f, -0.923879504f, 0.195090324f, -0.980785251f, 0.956940353f,
    -0.290284663f, 0.831469595f, -0.555570245f, 0.634393275f, -0.773010433f, 0.382683426f, -0.923879504f,
    0.0980171412f, -0.99518472f, -0.195090324f, -0.980785251f, -0.471396744f, -0.881921291f, 0.923879504f,
    -0.382683426f, 0.707106769f, -0.707106769f, 0.382683426f, -0.923879504f, 0.0f, -1.0f, -0.382683426f,
    -0.923879504f, -0.707106769f, -0.707106769f, -0.923879504f, -0.382683426f, 0.881921291f, -0.471396744f,
    0.555570245f, -0.831469595f, 0.0980171412f, -0.99518472f, -0.382683426f, -0.923879504f, -0.773010433f,
    -0.634393275f, -0.980785251f, -0.195090324f, -0.956940353f, 0.290284663f, 0.831469595f, -0.555570245f,
    0.382683426f, -0.923879504f, -0.195090324f, -0.980785251f, -0.707106769f, -0.707106769f, -0.980785251f,
    -0.195090324f, -0.923879504f, 0.382683426f, -0.555570245f, 0.831469595f, 0.773010433f, -0.634393275f,
    0.195090324f, -0.980785251f, -0.471396744f, -0.881921291f, -0.923879504f, -0.382683426f, -0.956940353f,
    0.290284663f, -0.555570245f, 0.831469595f, 0.0980171412f, 0.99518472f,
};

// dft(8), 8 times
static void dft64f_scalar_stage1(const float *input, float *output) {
    const float c0 = 0.707106769f; // sqrt(1/2)
    float t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, t16, t17;
    for (ptrdiff_t i0 = 0; i0 < 8; i0++) {
        const float *x = input + 2 * i0;
        float *y = output + 16 * i0;
        t0 = x[0];
        t1 = x[64];
        t2 = t0 + t1;
        t3 = x[1];
        t4 = x[65];
        t5 = t3 + t4;
        t0 = t0 - t1;
        t1 = t3 - t4;
        t3 = x[32];
        t4 = x[96];
        t6 = t3 + t4;
        t7 = x[33];
        t8 = x[97];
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
        t3 = x[16];
        t4 = x[80];
        t10 = t3 + t4;
        t11 = x[17];
        t12 = x[81];
        t13 = t11 + t12;
        t3 = t3 - t4;
        t4 = t11 - t12;
        t11 = x[48];
        t12 = x[112];
        t14 = t11 + t12;
        t15 = x[49];
        t16 = x[113];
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
        y[0] = t7 + t15;
        y[1] = t8 + t16;
        y[8] = t7 - t15;
        y[9] = t8 - t16;
        t7 = t14 + t17;
        t7 = t7 * c0;
        y[2] = t6 + t7;
        t8 = t14 - t17;
        t8 = t8 * c0;
        y[3] = t9 - t8;
        y[10] = t6 - t7;
        y[11] = t9 + t8;
        y[4] = t2 + t13;
        y[5] = t5 - t10;
        y[12] = t2 - t13;
        y[13] = t5 + t10;
        t2 = t3 - t4;
        t2 = t2 * c0;
        y[6] = t0 - t2;
        t3 = t3 + t4;
        t3 = t3 * c0;
        y[7] = t1 - t3;
        y[14] = t0 + t2;
        y[15] = t1 + t3;
    }
}

// dft(8), 8 times
static void dft64f_scalar_stage2(const float *input, const float *table, float *output) {
    const float c0 = 0.707106769f; // sqrt(1/2)
    float t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, t16, t17, t18, t19, t20,
        t21, t22;
    for (ptrdiff_t i0 = 0; i0 < 8; i0++) {
        const float *x = input + 2 * i0;
        const float *w = table + 14 * i0;
        float *y = output + 2 * i0;
        t0 = x[0];
        t1 = x[65];
        t2 = w[7];
        t3 = t1 * t2;
        t4 = x[64];
        t5 = w[6];
        t6 = t4 * t5;
        t3 = t3 - t6;
        t6 = t0 - t3;
        t7 = x[1];
        t2 = t4 * t2;
        t1 = t1 * t5;
        t1 = t2 + t1;
        t2 = t7 + t1;
        t0 = t0 + t3;
        t1 = t7 - t1;
        t3 = x[33];
        t4 = w[3];
        t5 = t3 * t4;
        t7 = x[32];
        t8 = w[2];
        t9 = t7 * t8;
        t5 = t5 - t9;
        t9 = x[97];
        t10 = w[11];
        t11 = t9 * t10;
        t12 = x[96];
        t13 = w[10];
        t14 = t12 * t13;
        t11 = t11 - t14;
        t14 = t5 + t11;
        t4 = t7 * t4;
        t3 = t3 * t8;
        t3 = t4 + t3;
        t4 = t12 * t10;
        t7 = t9 * t13;
        t4 = t4 + t7;
        t7 = t3 + t4;
        t5 = t5 - t11;
        t3 = t3 - t4;
        t4 = t6 - t14;
        t8 = t2 + t7;
        t6 = t6 + t14;
        t2 = t2 - t7;
        t7 = t0 + t3;
        t9 = t1 + t5;
        t0 = t0 - t3;
        t1 = t1 - t5;
        t3 = x[17];
        t5 = w[1];
        t10 = t3 * t5;
        t11 = x[16];
        t12 = w[0];
        t13 = t11 * t12;
        t10 = t10 - t13;
        t13 = x[81];
        t14 = w[9];
        t15 = t13 * t14;
        t16 = x[80];
        t17 = w[8];
        t18 = t16 * t17;
        t15 = t15 - t18;
        t18 = t10 + t15;
        t5 = t11 * t5;
        t3 = t3 * t12;
        t3 = t5 + t3;
        t5 = t16 * t14;
        t11 = t13 * t17;
        t5 = t5 + t11;
        t11 = t3 + t5;
        t10 = t10 - t15;
        t3 = t3 - t5;
        t5 = x[49];
        t12 = w[5];
        t13 = t5 * t12;
        t14 = x[48];
        t15 = w[4];
        t16 = t14 * t15;
        t13 = t13 - t16;
        t16 = x[113];
        t17 = w[13];
        t19 = t16 * t17;
        t20 = x[112];
        t21 = w[12];
        t22 = t20 * t21;
        t19 = t19 - t22;
        t22 = t13 + t19;
        t12 = t14 * t12;
        t5 = t5 * t15;
        t5 = t12 + t5;
        t12 = t20 * t17;
        t14 = t16 * t21;
        t12 = t12 + t14;
        t14 = t5 + t12;
        t13 = t13 - t19;
        t5 = t5 - t12;
        t12 = t18 + t22;
        t15 = t11 + t14;
        t16 = t18 - t22;
        t11 = t11 - t14;
        t14 = t10 - t5;
        t17 = t3 + t13;
        t5 = t10 + t5;
        t3 = t3 - t13;
        y[0] = t4 - t12;
        y[1] = t8 + t15;
        y[64] = t4 + t12;
        y[65] = t8 - t15;
        t4 = t14 - t17;
        t4 = t4 * c0;
        y[16] = t7 - t4;
        t8 = t14 + t17;
        t8 = t8 * c0;
        y[17] = t9 + t8;
        y[80] = t7 + t4;
        y[81] = t9 - t8;
        y[32] = t6 + t11;
        y[33] = t2 + t16;
        y[96] = t6 - t11;
        y[97] = t2 - t16;
        t2 = t5 + t3;
        t2 = t2 * c0;
        y[48] = t0 + t2;
        t3 = t5 - t3;
        t3 = t3 * c0;
        y[49] = t1 + t3;
        y[112] = t0 - t2;
        y[113] = t1 - t3;
    }
}

static void dft64f_scalar_run(const float *in, float *out, void *work) {
    float *scratch = (void *)((char *)work + (0 - (uintptr_t)work) % 64);
    float *mid = in != out ? out : scratch;
    dft64f_scalar_stage1(in, mid);
    dft64f_scalar_stage2(mid, dft64f_scalar_table1, out);
}
#endif

void dft64f_prepare(void) {
    // Every table is constant.
}

void dft64f(const float *in, float *out, void *work) {
#ifdef DFT64F_WITH_AVX2
    dft64f_avx2_run(in, out, work);
#endif
#ifdef DFT64F_WITH_SCALAR
    dft64f_scalar_run(in, out, work);
#endif
}
