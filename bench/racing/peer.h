// The other side of the race: FFTW, doing the same job or the nearest one that it can.
#ifndef BENCH_RACING_PEER_H
#define BENCH_RACING_PEER_H

#include "cli/base/jit.h"

typedef enum { WIDTH_F32, WIDTH_F64, WIDTH_LONG } Width;

typedef struct {
    Transform transform;     // unscaled, and only for the buffers that it was planned on
    double planning_seconds; // NAN where the plan was remembered
    bool spoils_input;       // as FFTW may, on its way from a half spectrum
} Peer;

// A lattice becomes the rectangular array of its Smith form; any other spec stays as it is, though
// it is a copy where the peer computes other values.
const Spec *peer_spec(Job *job, const Spec *spec);

// Plans by measuring, which overwrites the buffers. WIDTH_LONG is the reference, and is only estimated.
Peer peer_plan(Job *job, const Spec *spec, Width width, void *in, void *out);

// Keeps FFTW's measurements in the build folder, so that a second race starts at once.
void peer_recall(void);
void peer_remember(void);

const char *peer_version(void);

#endif
