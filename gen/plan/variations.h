// The plans that differ from a given one at a single step, and are the cheapest below that step.
#ifndef GEN_PLAN_VARIATIONS_H
#define GEN_PLAN_VARIATIONS_H

#include "gen/plan/planner.h"

typedef struct {
    const Plan *plan; // the whole
    int depth;        // of the step that differs; 0 for the top
    int rank;         // by modelled cost, among the ways of its rule at that step; 0 for the cheapest
    double excess;    // that step's modelled cost, over that of the step that it replaces
} Variation;

typedef struct {
    bool is_bold; // also try the rules and choices that the search passes over unless it is asked
    void (*visit)(void *visitor, Variation variation);
    void *visitor;
} Variety;

// Visits them from the top step down. The spec's `via` is kept to, and a plan may come more than once.
void plan_vary(Planner *planner, const Plan *plan, const Variety *variety);

#endif
