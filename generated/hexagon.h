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

#ifndef HEXAGON_H_INCLUDED
#define HEXAGON_H_INCLUDED

#include <stdint.h>

// Scalars of type double in each buffer; a complex value counts two, re and then im.
#define HEXAGON_IN_COUNT 24
#define HEXAGON_OUT_COUNT 24
// Bytes of scratch space for one call. Where this is 0, work may be NULL.
#define HEXAGON_WORK_BYTES 0

#ifdef __cplusplus
extern "C" {
#endif

// The buffers need only the alignment of double, and in may be out where the two counts are equal.
// Any number of threads may call this at once, each with its own work.
void hexagon(const double *in, double *out, void *work);

// Optional: does now whatever building of tables the first call would do.
void hexagon_prepare(void);

// Positions below count the points of one transform, from 0.
#define HEXAGON_RANK 2

// The sample that is stored at a position: a vector in the box 2 x 6, row-major.
static inline void hexagon_sample_at(int64_t position, int64_t vector[HEXAGON_RANK]) {
    vector[0] = position / 6 % 2;
    vector[1] = position % 6;
}

// Where the sample of any integer vector is stored, once whole periods are taken off.
static inline int64_t hexagon_sample_position(const int64_t vector[HEXAGON_RANK]) {
    int64_t r0 = ((vector[0] % 12) % 12 + 12) % 12;
    int64_t r1 = ((vector[1] % 12 - r0 / 2 * 4) % 12 + 12) % 12;
    return r0 % 2 * 6 + r1 % 6;
}

// The frequency that is stored at a position: a vector in the box 2 x 6, row-major.
static inline void hexagon_frequency_at(int64_t position, int64_t vector[HEXAGON_RANK]) {
    vector[0] = position / 6 % 2;
    vector[1] = position % 6;
}

// Where the frequency of any integer vector is stored, once whole periods are taken off.
static inline int64_t hexagon_frequency_position(const int64_t vector[HEXAGON_RANK]) {
    int64_t r0 = ((vector[0] % 12) % 12 + 12) % 12;
    int64_t r1 = ((vector[1] % 12 - r0 / 2 * 4) % 12 + 12) % 12;
    return r0 % 2 * 6 + r1 % 6;
}

#ifdef __cplusplus
}
#endif

#endif
