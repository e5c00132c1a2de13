#include "cli/explore/report.h"

#include "cli/base/json.h"
#include "cli/base/units.h"
#include "gen/math/integer.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const char *const REPORT_COLUMNS[COLUMN_COUNT] = {"adds", "mults", "shifts", "size", "error", "time"};

double report_value(const Finding *finding, ReportColumn column) {
    const OpCount *count = &finding->count;
    double values[COLUMN_COUNT] = {(double)count->adds,        (double)count->mults, (double)count->shifts,
                                   (double)finding->code_size, finding->error,       finding->seconds};
    return isnan(values[column]) ? INFINITY : values[column];
}

const char *report_cell(Job *job, const Finding *finding, ReportColumn column) {
    double value = report_value(finding, column);
    if (isinf(value))
        return "-";
    if (column == COLUMN_TIME)
        return units_time(job, value);
    return column == COLUMN_ERROR && value > 0 ? text_format(job, "%.1e", value)
                                               : text_format(job, "%.0f", value);
}

const char *report_caption(Job *job, const Survey *survey) {
    int untimed = 0;
    for (int i = 0; i < survey->findings.count; i++)
        untimed += isnan(survey->findings.items[i].seconds) != 0;
    return text_format(
        job,
        "%d of the %d plans found. Counts and size (in instructions) are the scalar kernel's;\n"
        "error and time are the %s JIT's.%s",
        survey->findings.count, survey->candidates, isa_traits(survey->isa)->name,
        untimed ? text_format(job, " Time or memory ran out before %d could run; see --time.", untimed) : "");
}

void report_table(Job *job, const Survey *survey) {
    const Finding *first = survey->findings.items, *end = first + survey->findings.count;
    int widths[COLUMN_COUNT];
    printf("%s\n\n  ", survey->spec->canonical);
    for (ReportColumn column = 0; column < COLUMN_COUNT; column++) {
        widths[column] = (int)strlen(REPORT_COLUMNS[column]);
        for (const Finding *row = first; row < end; row++)
            widths[column] = (int)int_max(widths[column], (int64_t)strlen(report_cell(job, row, column)));
        printf(" %*s ", widths[column], REPORT_COLUMNS[column]);
    }
    printf(" plan\n");
    bool has_inaccurate = false;
    for (const Finding *row = first; row < end; row++) {
        printf("%c%c", row->is_default ? '>' : ' ', row->is_on_front ? '*' : row->is_inaccurate ? '!' : ' ');
        for (ReportColumn column = 0; column < COLUMN_COUNT; column++)
            printf(" %*s ", widths[column], report_cell(job, row, column));
        printf(" %s\n", row->plan);
        has_inaccurate |= row->is_inaccurate;
    }
    printf("\n* on the Pareto front of adds, mults and time   > the JIT's own choice%s\n%s\n",
           has_inaccurate ? "   ! over the error ceiling" : "", report_caption(job, survey));
}

static void print_measured(const char *before, double value, const char *missing) {
    if (isfinite(value))
        printf("%s%.4g", before, value);
    else
        printf("%s%s", before, missing);
}

static const char *truth(bool value) {
    return value ? "true" : "false";
}

void report_json(Job *job, const Survey *survey) {
    for (int i = 0; i < survey->findings.count; i++) {
        const Finding *row = &survey->findings.items[i];
        printf("%s\n{\"spec\": %s, \"plan\": %s, ", i ? "," : "[", json_string(job, survey->spec->canonical),
               json_string(job, row->plan));
        printf("\"adds\": %" PRId64 ", \"mults\": %" PRId64 ", \"shifts\": %" PRId64 ", \"size\": %" PRId64,
               row->count.adds, row->count.mults, row->count.shifts, row->code_size);
        print_measured(", \"error\": ", row->error, "null");
        print_measured(", \"seconds\": ", row->seconds, "null");
        printf(", \"pareto\": %s, \"default\": %s, \"over_ceiling\": %s}", truth(row->is_on_front),
               truth(row->is_default), truth(row->is_inaccurate));
    }
    printf("\n]\n");
}

// Plan text has commas, but never a quote, and starts with nothing that a spreadsheet would evaluate.
void report_csv(const Survey *survey) {
    printf("plan,adds,mults,shifts,size,error,seconds,pareto,default,over_ceiling\n");
    for (int i = 0; i < survey->findings.count; i++) {
        const Finding *row = &survey->findings.items[i];
        printf("\"%s\",%" PRId64 ",%" PRId64 ",%" PRId64 ",%" PRId64, row->plan, row->count.adds,
               row->count.mults, row->count.shifts, row->code_size);
        print_measured(",", row->error, "");
        print_measured(",", row->seconds, "");
        printf(",%s,%s,%s\n", truth(row->is_on_front), truth(row->is_default), truth(row->is_inaccurate));
    }
}
