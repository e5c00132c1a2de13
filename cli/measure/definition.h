// Each kind's defining matrix, entry by entry, in long double.
#ifndef CLI_MEASURE_DEFINITION_H
#define CLI_MEASURE_DEFINITION_H

#include "cli/base/side.h"
#include "cli/measure/orthogonal.h"
#include "gen/math/lattice.h"

typedef struct {
    long double re, im;
} Exact;

static inline Exact exact_multiply(Exact a, Exact b) {
    return (Exact){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

// exp(-2 pi i e / order), as the product of an entry from each of two short tables.
typedef struct {
    int64_t order;
    int fine_bits;
    const Exact *coarse, *fine;
} Roots;

typedef struct Definition Definition;

struct Definition {
    const Spec *spec;
    Side in, out;

    // The output at index vector `to` is scale times the sum over `from` of entry(to, from) * input(from).
    // A real output is the real part of that.
    Exact (*entry)(const Definition *definition, const int64_t *to, const int64_t *from);
    long double scale;

    Orthogonal orthogonal;
    const double *windows[MAX_RANK];
    Roots roots;
    Roots axis_roots[MAX_RANK]; // of a kind that works along each axis in turn
    Matrix phases;              // roots.order times the inverse of the shape, modulo roots.order

    Side filter;
    const void *taps;
    Box periods;
};

const Definition *definition_of(Job *job, const Spec *spec);

// The largest relative L2 error that a kernel may have on random data.
double definition_ceiling(const Spec *spec);

#endif
