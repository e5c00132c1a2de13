// Gathers the alternatives to a spec's plan, and counts, times and checks as many as the time allows.
#ifndef CLI_EXPLORE_SURVEY_H
#define CLI_EXPLORE_SURVEY_H

#include "cli/base/options.h"
#include "gen/program/count.h"
#include "gen/spec/spec.h"

// Of the spec with this plan text. What there was no time or memory to measure is NaN.
typedef struct {
    const char *plan;
    OpCount count;
    int64_t code_size;     // instructions in the blocks of the scalar kernel
    uint64_t fingerprint;  // of its loops and their code
    double seconds, error; // of the JIT's kernel
    bool is_inaccurate;    // over the ceiling of that spec
    bool is_default;       // the JIT's own choice here
    bool is_on_front;
} Finding;

typedef struct {
    const Spec *spec; // without any plan of its own
    Isa isa;          // that was timed
    LIST(Finding) findings;
    int candidates; // that were found, counted or not
} Survey;

Survey survey_plans(Job *job, const Arguments *arguments, int most_candidates, double seconds);

// Marks each accurate plan that no other matches in additions, multiplications and time, and beats in one.
void survey_mark_front(Survey *survey);

#endif
