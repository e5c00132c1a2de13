// What this processor and its operating system can run.
#ifndef RUNTIME_HOST_PROCESSOR_H
#define RUNTIME_HOST_PROCESSOR_H

#include "gen/program/isa.h"

bool processor_has(Isa isa);

#endif
