// The signal-flow graph of a small kernel.
#ifndef CLI_PLAN_FLOW_H
#define CLI_PLAN_FLOW_H

#include "gen/program/program.h"
#include "gen/spec/spec.h"

// Prints a DOT cluster. False, and nothing, unless the scalar program is one small block of floating point.
bool flow_print(Job *job, const Spec *spec, const Program *program);

#endif
