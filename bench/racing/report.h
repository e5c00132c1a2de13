// The race's tables. They are Markdown, padded so that they read as well on a terminal.
#ifndef BENCH_RACING_REPORT_H
#define BENCH_RACING_REPORT_H

#include "bench/racing/contest.h"

#include <stdio.h>

typedef struct {
    Job *job;
    const Arguments *arguments;
    const char *machine, *peers; // a line each
    bool has_avx512;
} Report;

Report report_new(Job *job, const Arguments *arguments);

void report_heading(const Report *report, FILE *stream);
void report_case(const Report *report, FILE *stream, const Result *result);
// The means of each family, and then each target.
void report_summary(const Report *report, FILE *stream, const Results *results);
// For the manual: the machine and the peers, the means of each family, and the losses.
void report_digest(const Report *report, FILE *stream, const Results *results);

// A panel for each family, in SVG.
void report_chart(const Report *report, FILE *stream, const Results *results);

// Whether a result is the first of its family.
bool report_starts_family(const Results *results, int index);

#endif
