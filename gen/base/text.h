// A growing string in a job's memory.
#ifndef GEN_BASE_TEXT_H
#define GEN_BASE_TEXT_H

#include "gen/base/job.h"

// Starts as {.job = job}.
typedef struct {
    Job *job;
    char *bytes;
    size_t length, capacity;
} Text;

void text_append(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_integer(Text *text, int64_t value);

// Never with %f, %g, %e or %a, which follow the host's locale.
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);
const char *text_format(Job *job, const char *format, ...) PRINTF_LIKE(2);

const char *text_string(const Text *text);

#endif
