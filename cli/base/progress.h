// Talks to the person at the terminal, on standard error.
#ifndef CLI_BASE_PROGRESS_H
#define CLI_BASE_PROGRESS_H

#include "gen/base/job.h"

// Draws a bar, but only on a terminal and once the work has taken a while. `total` is 0 if it is unknown.
void progress_show(const char *label, int64_t done, int64_t total);
void progress_clear(void);

// Says what a command decided by itself, so that it is not done silently.
void progress_note(const char *format, ...) PRINTF_LIKE(1);

#endif
