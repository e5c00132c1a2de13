// What this processor and its operating system can run.
#ifndef RUNTIME_HOST_PROCESSOR_H
#define RUNTIME_HOST_PROCESSOR_H

#include "gen/base/job.h"
#include "gen/program/isa.h"

bool processor_has(Isa isa);

// Tells one model from another, in printable ASCII.
const char *processor_name(Job *job);

#endif
