// What the examples share: calls that end the program, with a message, if they fail.
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <fftsmith.h>

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void fail(const char *subject, const char *cause) {
    fprintf(stderr, "%s: %s\n", subject, cause);
    exit(EXIT_FAILURE);
}

static inline void *zeros(size_t count, size_t size) {
    void *block = calloc(count, size);
    if (!block)
        fail("calloc", "out of memory");
    return block;
}

// The spec is written as by printf.
static inline fftsmith_plan *plan(const char *format, ...) {
    char spec[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(spec, sizeof spec, format, arguments);
    va_end(arguments);

    fftsmith_error error;
    fftsmith_plan *made = fftsmith_plan_new(NULL, spec, &error);
    if (!made)
        fail(spec, error.message);
    return made;
}

static inline void run(const fftsmith_plan *transform, const void *in, void *out) {
    if (fftsmith_run(transform, in, out, NULL) != FFTSMITH_OK)
        fail("fftsmith_run", "out of memory");
}

#endif
