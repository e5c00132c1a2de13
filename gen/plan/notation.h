// Plan text:   plan = step | "{" step "}"      step = rule [":" choice] ["(" plan {"," plan} ")"]
//
// Braces make a step, with all that is below it, one straight-line block.
#ifndef GEN_PLAN_NOTATION_H
#define GEN_PLAN_NOTATION_H

#include "gen/plan/plan.h"
#include "gen/spec/spec.h"

enum { MAX_PLAN_DEPTH = 64 };

// A step as written, not yet held to any problem.
typedef struct WrittenStep {
    const char *rule, *choice;
    bool is_block;
    size_t at; // in the spec's text
    LIST(const struct WrittenStep *) children;
} WrittenStep;

// Of spec->plan.
const WrittenStep *plan_parse(Job *job, const Spec *spec);

#endif
