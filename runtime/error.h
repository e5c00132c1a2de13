// Fills the public error type. Each function takes NULL for the error, and returns the code.
#ifndef RUNTIME_ERROR_H
#define RUNTIME_ERROR_H

#include "gen/base/job.h"
#include "runtime/fftsmith.h"

int error_set(fftsmith_error *error, int code, const char *format, ...) PRINTF_LIKE(3);
int error_clear(fftsmith_error *error);
int error_from_job(fftsmith_error *error, const Job *job);

#endif
