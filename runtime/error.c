#include "runtime/error.h"

#include <stdarg.h>
#include <stdio.h>

#define SAME_CODE(name) ((int)FAILURE_##name == (int)FFTSMITH_ERROR_##name)
_Static_assert(SAME_CODE(SPEC) && SAME_CODE(LIMIT) && SAME_CODE(MEMORY) && SAME_CODE(RULE) &&
                   SAME_CODE(SYSTEM) && SAME_CODE(INTERNAL) && SAME_CODE(DEADLINE),
               "a job's failure is the public error code");

int error_set(fftsmith_error *error, int code, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
        error->code = code;
    }
    return code;
}

int error_clear(fftsmith_error *error) {
    if (error) {
        error->code = FFTSMITH_OK;
        error->message[0] = '\0';
    }
    return FFTSMITH_OK;
}

int error_from_job(fftsmith_error *error, const Job *job) {
    return error_set(error, (int)job->failure, "%s", job->message);
}
