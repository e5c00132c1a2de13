// References for the real DFT and the Hartley, cosine and sine transforms.
#ifndef TESTS_SUPPORT_REAL_ORACLE_H
#define TESTS_SUPPORT_REAL_ORACLE_H

#include "tests/support/reference.h"

// From FFTW in long double: for arrays, and not for the orthogonal cosines and sines, which it lacks.
Reference real_reference_by_fftw(Job *job, const char *text);

// From the defining sum that `fftsmith check` uses: for any small spec.
Reference real_reference_by_definition(Job *job, const char *text);

#endif
