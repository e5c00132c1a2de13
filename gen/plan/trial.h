// One candidate of the search, while it is being costed.
#ifndef GEN_PLAN_TRIAL_H
#define GEN_PLAN_TRIAL_H

#include "gen/plan/model.h"
#include "gen/plan/planner.h"

typedef struct {
    Isa isa;
    bool is_block;
    Surroundings around;
} Situation;

typedef struct {
    Planner *planner;
    Model model;
    const FormulaList *problems;
    const Plan **children;
    const Rule *via; // for its problems
    bool is_unsolved;
    Situation *situations; // if not NULL, gets that of each child
} Trial;

// How often the preparation of a filter is charged. A count includes it; but where time matters, a filter is
// prepared once for many signals or sections.
static inline int trial_filter_weight(const Trial *trial) {
    return trial->model.goal != GOAL_SPEED;
}

// ---- search.c ----

// Finds the plan of one of its problems, unrolled.
BlockCount trial_solve_block(Trial *trial, const Formula *node);

// A step that is dictated, with the cheapest plans below it.
typedef struct {
    const Plan *plan; // NULL if there is none
    double cost;
    const Situation *situations; // of its children
} Forced;

// Of `step`, only `solved`, `choice` and `is_block` are read.
Forced trial_force(Planner *planner, Plan step, const Rule *rule, Situation situation);

// ---- arithmetic.c ----

// Of a part of its formula, unrolled.
BlockCount trial_count_block(Trial *trial, const Formula *formula, Domain domain);

// Of a diagonal, or of a repeat that has a variable, with the coefficients in tables.
BlockCount trial_count_loop(Trial *trial, const Formula *formula, Domain domain);

#endif
