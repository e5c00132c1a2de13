// Finds the fastest plan by timing candidates, and gets plans from the store.
#ifndef RUNTIME_TUNE_TUNE_H
#define RUNTIME_TUNE_TUNE_H

#include "runtime/plan.h"
#include "runtime/tune/store.h"

// ---- tune.c ----

typedef struct {
    fftsmith_plan *plan; // the caller's to free
    double seconds;      // for one call of it
    double gain;         // over the planner's own choice; 1 if that is the winner
    int rivals;          // that were timed against it
} Tuning;

// Takes about settings->tune_ms, and at most half of what the job's deadline leaves.
Tuning tune_measure(Job *job, const Spec *spec, const Settings *settings);

// Calls a plan of any kind. `filter` is read only by a convolution.
void tune_run(Job *job, const fftsmith_plan *plan, const void *in, const void *filter, void *out);

// ---- gauge.c ----

// The relative L2 error of plan text, or of the planner's choice for NULL, as a share of the plain
// ceiling; 0 for residues.
double gauge_error(Job *job, const Spec *spec, const Settings *settings, const char *plan);

// Values in [-1, 1], which both precisions hold exactly.
void gauge_fill(void *data, size_t count, Precision precision, uint64_t seed);

// ---- stored.c ----

// The key under which this machine, with these settings, keeps a spec's plan.
StoreEntry tune_entry(Job *job, const Spec *spec, const Settings *settings);

// As plan_compile; but the plan is the store's if it has one, and else is measured if the spec asks.
fftsmith_plan *tune_compile(Job *job, const Spec *spec, const Settings *settings, Warnings *warnings);

#endif
