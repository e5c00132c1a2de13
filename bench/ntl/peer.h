// Products of polynomials by NTL's zz_pX, behind a C interface.
#ifndef BENCH_NTL_PEER_H
#define BENCH_NTL_PEER_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Takes the two factors of the products that follow. Where the prime has roots of its own, NTL is told so.
void ntl_prepare(uint64_t prime, bool has_roots, const uint64_t *a, const uint64_t *b, int64_t count);
void ntl_multiply(void);
uint64_t ntl_coefficient(int64_t index);

#ifdef __cplusplus
}
#endif

#endif
