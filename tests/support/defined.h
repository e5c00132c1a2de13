// Holds a kernel to the definition that `fftsmith check` has for its spec.
#ifndef TESTS_SUPPORT_DEFINED_H
#define TESTS_SUPPORT_DEFINED_H

#include "gen/base/job.h"

// On the test's route (see routes.h), which may pass the case over. A small kernel is exercised on every
// output; a large one is checked on a sample of outputs, and on impulses.
void check_defined(void **state, int cc_takes_one_in, const char *format, ...) PRINTF_LIKE(3);

#endif
