// The plans that emit takes from a store.
#ifndef CLI_EMIT_STORED_H
#define CLI_EMIT_STORED_H

#include "gen/emit/emit.h"
#include "runtime/tune/store.h"

// The file must exist. What is wrong in it is noted.
const Store *stored_read(Job *job, const char *path);

// Gives the options the last plan that the store has for each instruction set, whatever its processor.
EmitOptions stored_options(Job *job, const Store *store, const Spec *spec, EmitOptions options);

#endif
