// A factorization: the rule that solves a problem, and the plans of the problems that it leaves.
#ifndef GEN_PLAN_PLAN_H
#define GEN_PLAN_PLAN_H

#include "gen/base/job.h"

typedef struct Plan Plan;

struct Plan {
    const char *problem; // such as "dft(64)"
    const char *rule;
    const char *choice; // which of the rule's ways; "" if it has only one
    bool is_block;      // unrolled into straight-line code, with all that is below it
    int child_count;
    const Plan *const *children; // in the order in which they run

    const struct Problem *solved;
    const struct Formula *formula; // as the rule wrote it
    const struct Ring *ring;       // that it was found for; NULL for floating point
};

// The notation that plan="..." takes.
const char *plan_text(Job *job, const Plan *plan);

#endif
