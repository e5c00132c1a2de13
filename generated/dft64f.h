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

#ifndef DFT64F_H_INCLUDED
#define DFT64F_H_INCLUDED

// Scalars of type float in each buffer; a complex value counts two, re and then im.
#define DFT64F_IN_COUNT 128
#define DFT64F_OUT_COUNT 128
// Bytes of scratch space for one call. Where this is 0, work may be NULL.
#define DFT64F_WORK_BYTES 576

#ifdef __cplusplus
extern "C" {
#endif

// The buffers need only the alignment of float, and in may be out where the two counts are equal.
// Any number of threads may call this at once, each with its own work.
void dft64f(const float *in, float *out, void *work);

// Optional: does now whatever building of tables the first call would do.
void dft64f_prepare(void);

#ifdef __cplusplus
}
#endif

#endif
