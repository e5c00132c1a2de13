// A kernel compiled by the library, with all that it needs to run. It lasts until cleanup_run.
#ifndef CLI_BASE_JIT_H
#define CLI_BASE_JIT_H

#include "cli/base/options.h"
#include "cli/base/side.h"
#include "runtime/settings.h"

typedef struct {
    const Spec *spec;
    Side in, out, filter;
    const fftsmith_plan *plan;
    void *work;
    void *taps; // a convolution's filter, as side_fill_filter leaves it until someone writes another

    double planning_seconds;
    size_t held_bytes; // code and tables
} Jit;

// From the environment, --templates and --store.
Settings jit_settings(Job *job, const Arguments *arguments);

// Compiles afresh each time. It obeys --templates, FFTSMITH_JIT, FFTSMITH_ISA and FFTSMITH_STORE.
const Jit *jit_load(Job *job, const Arguments *arguments, const Spec *spec);

// The first argument is a Jit, untyped so that this serves as a Transform.
void jit_run(const void *jit, const void *in, void *out);

// Anything that turns one buffer into another.
typedef struct {
    void (*run)(const void *state, const void *in, void *out);
    const void *state;
} Transform;

#endif
