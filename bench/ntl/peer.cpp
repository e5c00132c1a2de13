#include "bench/ntl/peer.h"

#include <NTL/lzz_pX.h>

static NTL::zz_pX first, second, product;

void ntl_prepare(uint64_t prime, bool has_roots, const uint64_t *a, const uint64_t *b, int64_t count) {
    if (has_roots)
        NTL::zz_p::UserFFTInit(static_cast<long>(prime));
    else
        NTL::zz_p::init(static_cast<long>(prime));
    first.kill();
    second.kill();
    for (long i = 0; i < count; i++) {
        NTL::SetCoeff(first, i, static_cast<long>(a[i]));
        NTL::SetCoeff(second, i, static_cast<long>(b[i]));
    }
}

void ntl_multiply(void) {
    NTL::mul(product, first, second);
}

uint64_t ntl_coefficient(int64_t index) {
    return static_cast<uint64_t>(NTL::rep(NTL::coeff(product, index)));
}
