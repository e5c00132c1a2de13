// What this process holds, as Linux reports it.
#ifndef TESTS_SUPPORT_FOOTPRINT_H
#define TESTS_SUPPORT_FOOTPRINT_H

#include <stdbool.h>
#include <stddef.h>

// The number of mappings whose line in /proc/self/maps has that text, such as " rwxp"; "" counts all.
int footprint_mappings(const char *text);

// A size from /proc/self/status, such as "VmRSS", "VmHWM" or "VmSize".
size_t footprint_bytes(const char *name);

int footprint_threads(void);

// Waits a few seconds at most: a thread is still counted for a moment after it has been joined.
bool footprint_comes_down_to_threads(int count);

#endif
