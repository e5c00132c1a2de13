// Holds a kernel to its reference, and to every promise about buffers.
#ifndef TESTS_SUPPORT_EXERCISE_H
#define TESTS_SUPPORT_EXERCISE_H

#include "tests/support/reference.h"

// Runs with guarded buffers, a read-only input and junk in the work space: aligned, unaligned, in place
// and without work. Fails the test unless every run is right.
void exercise_plan(const fftsmith_plan *plan, const Reference *reference);

// Plans the reference's spec, and exercises it.
void exercise(fftsmith_context *context, const Reference *reference);

#endif
