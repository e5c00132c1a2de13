#ifndef TESTS_SUPPORT_COUNTED_H
#define TESTS_SUPPORT_COUNTED_H

#include "gen/program/count.h"

// The arithmetic of a spec's scalar kernel, as `fftsmith plan` prints it.
OpCount count_operations(const char *spec);

#endif
