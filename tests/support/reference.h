// A spec, an input for it, and the right answer in long double.
#ifndef TESTS_SUPPORT_REFERENCE_H
#define TESTS_SUPPORT_REFERENCE_H

#include "gen/base/job.h"
#include "runtime/fftsmith.h"

typedef struct {
    const char *spec;
    int scalar_bytes;
    size_t in_count, out_count;
    const long double *in; // exact in the kernel's precision
    const long double *out;
    double tolerance; // of the relative L2 error
    size_t filter_count;
    const long double *filter; // of a convolution
} Reference;

// The manual's ceiling on the error, 3 u sqrt(log2 P + 1).
double reference_ceiling(int scalar_bytes, int64_t points);

// Seeded by the count.
long double *reference_random_input(Job *job, size_t count, int scalar_bytes);

void reference_write_input(const Reference *reference, void *in);

void reference_write_filter(const Reference *reference, void *filter);

// NaN if the output holds one.
double reference_error(const Reference *reference, const void *out);

// Runs the plan once, with no work buffer. It never fails a test, so any thread or child may call it.
bool reference_agrees(const Reference *reference, const fftsmith_plan *plan);

#endif
