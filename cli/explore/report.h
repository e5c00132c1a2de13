// A survey's findings, for people and for programs.
#ifndef CLI_EXPLORE_REPORT_H
#define CLI_EXPLORE_REPORT_H

#include "cli/explore/survey.h"

#include <stdio.h>

void report_table(Job *job, const Survey *survey);
void report_json(Job *job, const Survey *survey);
void report_csv(const Survey *survey);

// One page that needs nothing else, with two plots and the table.
void report_html(Job *job, FILE *stream, const Survey *survey);

// ---- What the table and the page share ----

typedef enum {
    COLUMN_ADDS,
    COLUMN_MULTS,
    COLUMN_SHIFTS,
    COLUMN_SIZE,
    COLUMN_ERROR,
    COLUMN_TIME,
    COLUMN_COUNT
} ReportColumn;

extern const char *const REPORT_COLUMNS[COLUMN_COUNT];

// Infinite where it was not measured.
double report_value(const Finding *finding, ReportColumn column);
const char *report_cell(Job *job, const Finding *finding, ReportColumn column);

// Says how many plans there are, and what the columns mean.
const char *report_caption(Job *job, const Survey *survey);

#endif
