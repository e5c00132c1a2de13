// References for the one-dimensional complex DFT, which share nothing with the generator.
#ifndef TESTS_SUPPORT_DFT_ORACLE_H
#define TESTS_SUPPORT_DFT_ORACLE_H

#include "tests/support/reference.h"

// A field that is left out has the spec's default.
typedef struct {
    int64_t length;
    bool f32, inverse;
    const char *norm;
    int64_t batch, inner;
    const char *options; // those that leave the result as it is, such as "via=rader"
} DftCase;

// From the defining sum for a short length, and from FFTW in long double for a long one.
Reference dft_reference(Job *job, DftCase request);

// Exercises the case on the test's route, if that route takes it.
void dft_check(void **state, int cc_takes_one_in, DftCase request);

#endif
