// One candidate of the search, while it is being costed.
#ifndef GEN_PLAN_TRIAL_H
#define GEN_PLAN_TRIAL_H

#include "gen/plan/model.h"
#include "gen/plan/planner.h"

typedef struct {
    Planner *planner;
    Model model;
    const FormulaList *problems;
    const Plan **children;
    const Rule *via; // for its problems
    bool is_unsolved;
} Trial;

// How often the preparation of a filter is charged. A count includes it; but where time matters, a filter is
// prepared once for many signals or sections.
static inline int trial_filter_weight(const Trial *trial) {
    return trial->model.goal != GOAL_SPEED;
}

// ---- search.c ----

// Finds the plan of one of its problems, unrolled.
BlockCount trial_solve_block(Trial *trial, const Formula *node);

// ---- arithmetic.c ----

// Of a part of its formula, unrolled.
BlockCount trial_count_block(Trial *trial, const Formula *formula, Domain domain);

// Of a diagonal, or of a repeat that has a variable, with the coefficients in tables.
BlockCount trial_count_loop(Trial *trial, const Formula *formula, Domain domain);

#endif
