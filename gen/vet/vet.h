// Holds what a user's templates have made to account, before any of it runs as machine code.
#ifndef GEN_VET_VET_H
#define GEN_VET_VET_H

#include "gen/plan/plan.h"
#include "gen/program/program.h"
#include "gen/script/script.h"

// ---- functions.c ----

// Fails if an index map leaves its vector, or a function uses an index that is not its own. The kernel
// has been expanded with this plan, so that each diagonal that is used has been traced.
void vet_functions(Job *job, const Formula *kernel, const Plan *plan);

// ---- results.c ----

// Interprets both programs on the same random data. Gives the relative L2 distance of their results, or
// for residues the root of the share of them that differ.
double vet_distance(Job *job, const Program *program, const Program *reference);

// ---- blame.c ----

// The user's files that bear on a plan, as a phrase: its own rules, and all that are not rules. NULL if none.
const char *vet_suspects(Job *job, Script *script, const Plan *plan);

// Runs body with a ceiling on its memory. If it fails, the message names the user's file.
void vet_supervise(Job *job, Script *script, void (*body)(Job *, void *), void *argument);

#endif
