// Random valid specs of every kind and option, and a check that suits any of them.
#ifndef TESTS_SUPPORT_ANY_SPEC_H
#define TESTS_SUPPORT_ANY_SPEC_H

#include "cli/base/jit.h"
#include "tests/support/random.h"

// One that the parser accepts, of fewer than 2^bits values; only a rule named by via= may yet refuse it.
// `kind` is from kind_name.
const Spec *any_spec(Job *job, Random *random, const char *kind, int bits);

// The spec with one more option.
const Spec *any_spec_with(Job *job, const Spec *spec, const char *option);

// A plan with its work and its filter, for jit_run. These two leave buffers for cleanup_run.
const Jit *any_spec_kernel(Job *job, const Spec *spec, const fftsmith_plan *plan);
bool any_spec_is_met(Job *job, const Spec *spec, const fftsmith_plan *plan);

#endif
