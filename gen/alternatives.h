// Other plans for a spec, as plan text, to compare or to time.
#ifndef GEN_ALTERNATIVES_H
#define GEN_ALTERNATIVES_H

#include "gen/program/isa.h"
#include "gen/spec/spec.h"

typedef struct {
    const char *text;
    int remoteness; // 0 for a planner's own choice; grows with the depth of a change and with its rank
    double excess;  // as in a Variation
} Alternative;

// Starts as {.job = job}. No text is in it twice.
typedef struct {
    Job *job;
    LIST(Alternative) list;
} Alternatives;

typedef enum {
    REACH_CHOSEN,  // the plan that the spec gets
    REACH_WEIGHED, // and its variations by the rules and choices that the search weighs
    REACH_ALL,     // and by every rule that applies
} Reach;

typedef struct {
    const Spec *spec;
    const char *templates; // as compiler_new takes it
    Isa isa;
    Reach reach;
    int64_t deadline; // by job_clock
} Gathering;

// Adds what it finds before the deadline; false if that cut it short. The search's memory is given back.
bool alternatives_gather(Alternatives *alternatives, Gathering gathering);

// These keep the order of equals. The first spreads any start of the list over rules, depths and goals.
void alternatives_sort_by_remoteness(Alternatives *alternatives, int first);
void alternatives_sort_by_excess(Alternatives *alternatives, int first);

#endif
