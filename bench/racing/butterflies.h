// The peer of the Walsh transform, which FFTW lacks: the plain loop, built with -O3 -march=native.
#ifndef BENCH_RACING_BUTTERFLIES_H
#define BENCH_RACING_BUTTERFLIES_H

#include "bench/racing/peer.h"

Peer butterflies_peer(Job *job, const Spec *spec, Width width);

#endif
