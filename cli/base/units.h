// Quantities as people read them.
#ifndef CLI_BASE_UNITS_H
#define CLI_BASE_UNITS_H

#include "gen/base/job.h"

// "41.5 ns", "2.30 ms"
const char *units_time(Job *job, double seconds);
// "512 B", "16.1 KiB"
const char *units_bytes(Job *job, size_t bytes);

#endif
