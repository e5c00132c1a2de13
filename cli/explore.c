// fftsmith explore
#include "cli/base/output.h"
#include "cli/command.h"
#include "cli/explore/report.h"

#include <stdlib.h>
#include <string.h>

static const Option OPTIONS[] = {
    {"sort", 0, "COLUMN", "order by adds, mults, shifts, size, error or time (default)"},
    {"candidates", 'n', "N", "compare at most N plans (default 40)"},
    {"time", 0, "SECONDS", "answer within this time (default 10)"},
    {"front", 0, NULL, "show only the Pareto front, and the JIT's own choice"},
    {"json", 0, NULL, "print an array of JSON objects"},
    {"csv", 0, NULL, "print comma-separated values"},
    {"html", 0, "FILE", "write a page with plots and the table; - is standard output"},
    {0},
};

static int compare(const void *one, const void *other, void *column) {
    const ReportColumn order[] = {*(const ReportColumn *)column, COLUMN_MULTS, COLUMN_ADDS, COLUMN_SIZE};
    for (int i = 0; i < COUNT_OF(order); i++) {
        double a = report_value(one, order[i]), b = report_value(other, order[i]);
        if (a != b)
            return a < b ? -1 : 1;
    }
    return strcmp(((const Finding *)one)->plan, ((const Finding *)other)->plan);
}

static void keep_front(Survey *survey) {
    int kept = 0;
    for (int i = 0; i < survey->findings.count; i++)
        if (survey->findings.items[i].is_on_front || survey->findings.items[i].is_default)
            survey->findings.items[kept++] = survey->findings.items[i];
    survey->findings.count = kept;
}

static void explore(Job *job, const Arguments *arguments) {
    options_exclude(job, arguments, "json", "csv");
    ReportColumn column =
        (ReportColumn)option_choice(job, arguments, "sort", COLUMN_TIME, REPORT_COLUMNS, COLUMN_COUNT);
    int most = (int)option_integer(job, arguments, "candidates", 40, 1, 4096);
    double seconds = option_positive(job, arguments, "time", 10);
    const char *path = option_text(arguments, "html", NULL);
    FILE *page = path ? output_open(job, path) : NULL;
    if (page == stdout) {
        options_exclude(job, arguments, "html", "json");
        options_exclude(job, arguments, "html", "csv");
    }

    Survey survey = survey_plans(job, arguments, most, seconds);
    if (option_given(arguments, "front"))
        keep_front(&survey);
    qsort_r(survey.findings.items, (size_t)survey.findings.count, sizeof(Finding), compare, &column);
    if (page)
        report_html(job, page, &survey);
    if (option_given(arguments, "json"))
        report_json(job, &survey);
    else if (option_given(arguments, "csv"))
        report_csv(&survey);
    else if (page != stdout)
        report_table(job, &survey);
}

const Command EXPLORE_COMMAND = {
    .name = "explore",
    .summary = "compare the other factorizations",
    .operands = "SPEC",
    .least_operands = 1,
    .most_operands = 1,
    .options = OPTIONS,
    .details =
        "The candidates are the best plan for each goal, and those that differ from one of these at one\n"
        "step, by any rule that applies. Each row is what the spec gives with plan=\"...\" added.\n",
    .examples = "  fftsmith explore 'dft(120)'\n"
                "  fftsmith explore 'dft(1008, goal=mults)' --sort mults --front\n"
                "  fftsmith explore 'dft(hex(8))' -n 100 --html plans.html\n",
    .run = explore,
};
