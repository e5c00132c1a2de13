// Reads a data file from memory, as `fftsmith run` would.
#ifndef TESTS_SUPPORT_READING_H
#define TESTS_SUPPORT_READING_H

#include "cli/data/data.h"

enum { READING_MOST_VALUES = 64 };

typedef struct {
    const char *name, *spec; // "data" and "dft" if NULL
    Request request;         // its side is filled in; a skipped_lines of 0 stands for none given
} ReadingPlan;

typedef struct {
    Failure failure;
    char message[JOB_MESSAGE_BYTES];
    char spec[JOB_MESSAGE_BYTES]; // canonical, with the file's shape if it had none
    int64_t count, expected;      // the values that came, and those that the spec takes
    Value values[READING_MOST_VALUES];
    double rate;
} Reading;

// Lasts until the next call.
const Reading *reading_of(const void *bytes, size_t length, ReadingPlan plan);

#endif
