// Turns a spec into a .c and a .h file that need nothing of fftsmith's.
#ifndef GEN_EMIT_EMIT_H
#define GEN_EMIT_EMIT_H

#include "gen/program/isa.h"
#include "gen/spec/spec.h"

typedef struct {
    bool dispatches; // among all instruction sets; else the kernel is for `isa`
    Isa isa;
    bool is_freestanding;  // no libm, no atomics and no writable static data
    const char *templates; // as compiler_new takes it
    bool has_store;
    const char *plans[ISA_COUNT]; // from the store; NULL where the planner chooses
} EmitOptions;

typedef struct {
    const char *header, *source; // the texts of NAME.h and NAME.c
} EmittedFiles;

EmittedFiles emit_kernel(Job *job, const Spec *spec, const char *name, EmitOptions options);

// A header that includes those of the named kernels.
const char *emit_common_header(Job *job, const char *const *names, int count);

#endif
