// Finds the plan of a problem: by a memoized search over the rules, or as the spec dictates.
#ifndef GEN_PLAN_PLANNER_H
#define GEN_PLAN_PLANNER_H

#include "gen/plan/plan.h"
#include "gen/plan/weights.h"
#include "gen/script/script.h"

typedef struct {
    Job *job;
    ExprPool *pool;
    Script *script;
    const Spec *spec;
    Isa isa;
    double weights[WEIGHT_COUNT];
    int depth;          // of the search
    const char *misfit; // why the ring last ruled a candidate out
} Planner;

// The cheapest plan for the one problem of a kernel's formula; its top rule is `via`, unless that is NULL.
const Plan *planner_search(Planner *planner, const Formula *kernel, const Rule *via);

// The plan that the spec's own text gives.
const Plan *planner_replay(Planner *planner, const Problem *problem);

// Refuses the spec, with a caret at `at`, unless a rule of this name applies.
const Rule *planner_named_rule(Planner *planner, const Problem *problem, const char *name, size_t at);

#endif
