// The figures that the project aims for, and how the results stand against them.
#ifndef BENCH_RACING_TARGETS_H
#define BENCH_RACING_TARGETS_H

#include "bench/racing/contest.h"

typedef enum { STATISTIC_MEAN, STATISTIC_MEDIAN, STATISTIC_LEAST, STATISTIC_MOST } Statistic;

typedef struct {
    const char *label;
    const char *scope; // suites and families, separated by spaces; NULL for all
    Figure figure;
    Statistic statistic; // a mean is geometric
    enum { AT_LEAST, AT_MOST } sense;
    double bound, avx512_bound;            // the second is 0 where it is the same
    bool (*applies)(const Result *result); // or NULL
} Target;

typedef struct {
    int count; // of the results that count; the rest means nothing where there are none
    double value;
    const char *worst; // the name of the case that is furthest on the wrong side
} Standing;

extern const Target TARGETS[];
extern const int TARGET_COUNT;

Standing target_standing(Job *job, const Target *target, const Results *results);

#endif
