// What the race runs.
#ifndef BENCH_RACING_CASES_H
#define BENCH_RACING_CASES_H

#include "cli/base/options.h"

typedef struct {
    const char *suite, *family, *spec;
    bool is_brief; // one of thousands: timed for less long, and not emitted
} Case;

typedef LIST(Case) Cases;

// Each operand is a suite, a family or a spec; with none, all are chosen, but only part of the sweep.
// --precision and --every thin the suites and families out.
Cases cases_choose(Job *job, const Arguments *arguments);

void cases_print_names(void);

#endif
