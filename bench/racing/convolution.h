// What a careful user of FFTW would write for a real convolution.
#ifndef BENCH_RACING_CONVOLUTION_H
#define BENCH_RACING_CONVOLUTION_H

#include "bench/racing/peer.h"

// A cyclic one is three transforms and a product. A linear one is whichever is fastest here: a plain loop, or
// overlap-save with sections of one of several lengths. The filter is side_fill_filter's.
Peer convolution_peer(Job *job, const Spec *spec, Width width, void *in, void *out);

#endif
