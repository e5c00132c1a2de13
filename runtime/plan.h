// The public plan: a loaded kernel, shared by its users and the cache.
#ifndef RUNTIME_PLAN_H
#define RUNTIME_PLAN_H

#include "gen/spec/arrangement.h"
#include "runtime/scratch.h"
#include "runtime/settings.h"

#include <stdatomic.h>

struct fftsmith_plan {
    Kernel kernel;
    Isa isa;
    size_t in_count, out_count, filter_count;
    size_t bytes; // all that it holds while nobody uses it
    Scratch scratch;
    atomic_size_t users;      // calls of fftsmith_plan_new that are not yet matched by a free
    atomic_size_t references; // the users, and the cache
    Arrangement samples, frequencies;
    char description[];
};

// Plans, lowers and loads. The plan has one user, and needs nothing of the job's.
fftsmith_plan *plan_compile(Job *job, const Spec *spec, const Settings *settings);

// Likewise, for a program that the caller has lowered for kernel_isa(route, ...).
fftsmith_plan *plan_load(Job *job, const Program *program, const char *description, Route route);

// Adds a user, which fftsmith_plan_free takes away.
fftsmith_plan *plan_share(fftsmith_plan *plan);

// Keeps a plan alive without using it.
void plan_retain(fftsmith_plan *plan);
void plan_release(fftsmith_plan *plan);

#endif
