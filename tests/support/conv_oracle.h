// A convolution by its defining sum.
#ifndef TESTS_SUPPORT_CONV_ORACLE_H
#define TESTS_SUPPORT_CONV_ORACLE_H

#include "tests/support/reference.h"

// Of any real or complex conv spec. The signal is dense; so is the filter, unless the sum would take long.
Reference conv_reference(Job *job, const char *text);

#endif
