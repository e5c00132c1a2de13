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

#ifndef DFT16_H_INCLUDED
#define DFT16_H_INCLUDED

// Scalars of type double in each buffer; a complex value counts two, re and then im.
#define DFT16_IN_COUNT 32
#define DFT16_OUT_COUNT 32
// Bytes of scratch space for one call. Where this is 0, work may be NULL.
#define DFT16_WORK_BYTES 0

#ifdef __cplusplus
extern "C" {
#endif

// The buffers need only the alignment of double, and in may be out where the two counts are equal.
// Any number of threads may call this at once, each with its own work.
void dft16(const double *in, double *out, void *work);

// Optional: does now whatever building of tables the first call would do.
void dft16_prepare(void);

#ifdef __cplusplus
}
#endif

#endif
