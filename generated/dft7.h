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

#ifndef DFT7_H_INCLUDED
#define DFT7_H_INCLUDED

// Scalars of type double in each buffer; a complex value counts two, re and then im.
#define DFT7_IN_COUNT 14
#define DFT7_OUT_COUNT 14
// Bytes of scratch space for one call. Where this is 0, work may be NULL.
#define DFT7_WORK_BYTES 0

#ifdef __cplusplus
extern "C" {
#endif

// The buffers need only the alignment of double, and in may be out where the two counts are equal.
// Any number of threads may call this at once, each with its own work.
void dft7(const double *in, double *out, void *work);

// Optional: does now whatever building of tables the first call would do.
void dft7_prepare(void);

#ifdef __cplusplus
}
#endif

#endif
