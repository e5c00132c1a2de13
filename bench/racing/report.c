#include "bench/racing/report.h"

#include "bench/racing/emitted.h"
#include "bench/racing/peer.h"
#include "bench/racing/targets.h"
#include "cli/base/cleanup.h"
#include "cli/base/units.h"
#include "gen/base/text.h"
#include "runtime/host/processor.h"
#include "runtime/settings.h"

#include <math.h>
#include <string.h>

enum { NAME_WIDTH = 30 };

typedef struct {
    const char *heading;
    Figure figure;
    enum { AS_TIME, AS_ERROR, AS_RATIO, AS_AMOUNT } style;
    const char *only_with, *only_without; // options
} Column;

static const Column COLUMNS[] = {
    {"FFTW time", FIGURE_PEER_TIME, AS_TIME, NULL, NULL},
    {"JIT time", FIGURE_JIT_TIME, AS_TIME, NULL, NULL},
    {"JIT x", FIGURE_JIT_SPEED, AS_RATIO, NULL, NULL},
    {"emitted x", FIGURE_EMITTED_SPEED, AS_RATIO, NULL, "no-emit"},
    {"in place", FIGURE_IN_PLACE, AS_RATIO, "in-place", NULL},
    {"misaligned", FIGURE_MISALIGNED, AS_RATIO, "misaligned", NULL},
    {"over tuned", FIGURE_OVER_TUNED, AS_RATIO, "tuned", NULL},
    {"JIT error", FIGURE_ERROR, AS_ERROR, NULL, NULL},
    {"FFTW error", FIGURE_PEER_ERROR, AS_ERROR, NULL, NULL},
    {"plan ms", FIGURE_PLANNING, AS_AMOUNT, NULL, NULL},
    {"FFTW ms", FIGURE_PEER_PLANNING, AS_AMOUNT, NULL, NULL},
    {"memory", FIGURE_MEMORY, AS_AMOUNT, NULL, NULL},
    {"C KB", FIGURE_SOURCE_SIZE, AS_AMOUNT, NULL, "no-emit"},
    {"cc s", FIGURE_COMPILE_TIME, AS_AMOUNT, NULL, "no-emit"},
};

// A virtual machine's name for it may not tell the generation, so the store's key follows.
static const char *processor_text(Job *job) {
    char line[256];
    char name[128] = "an unnamed processor";
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file) && sscanf(line, "model name : %127[^\n]", name) != 1)
        continue;
    if (file)
        (void)fclose(file);
    return text_format(job, "%s (%s)", name, processor_name(job));
}

Report report_new(Job *job, const Arguments *arguments) {
    Settings settings = DEFAULT_SETTINGS;
    fftsmith_error error;
    if (settings_read_environment(&settings, &error) != 0)
        job_fail(job, FAILURE_SPEC, "%s", error.message);
    Isa isa = kernel_isa(settings.route, settings.ceiling);
    Report report = {.job = job, .arguments = arguments, .has_avx512 = isa == ISA_AVX512};
    report.machine =
        text_format(job, "fftsmith %s (JIT: %s, %s) on one core of %s", fftsmith_version(),
                    settings.route == ROUTE_CC ? "cc" : "libtcc", isa_traits(isa)->name, processor_text(job));
    report.peers = text_format(job, "%s under FFTW_MEASURE", peer_version());
    if (!option_given(arguments, "no-emit"))
        report.peers = text_format(job, "%s; emitted C by %s -O2", report.peers,
                                   emitted_compiler_version(job, arguments));
    cleanup_run();
    return report;
}

static bool is_shown(const Report *report, const Column *column) {
    return (!column->only_with || option_given(report->arguments, column->only_with)) &&
           (!column->only_without || !option_given(report->arguments, column->only_without));
}

static const char *cell(Job *job, const Column *column, double value) {
    if (isnan(value))
        return "-";
    switch (column->style) {
    case AS_TIME:
        return units_time(job, value);
    case AS_ERROR:
        return text_format(job, "%.1e", value);
    case AS_RATIO:
        return text_format(job, "%.2f", value);
    default:
        return text_format(job, "%.*f", value < 9.95, value);
    }
}

// Prints a row of headings and the rule under it.
static void print_head(FILE *stream, const char *row) {
    (void)fprintf(stream, "\n%s\n", row);
    for (const char *at = row; *at; at++)
        (void)fputc(*at == '|' ? '|' : '-', stream);
    (void)fputc('\n', stream);
}

void report_heading(const Report *report, FILE *stream) {
    (void)fprintf(stream,
                  "%s,\nagainst %s.\n\n\"x\" is speed as a multiple of FFTW's, or for wht of a plain "
                  "loop's.\nMemory is tables and work "
                  "as a multiple of the data.\n",
                  report->machine, report->peers);
    Text row = {.job = report->job};
    text_printf(&row, "| %-*s |", NAME_WIDTH, "case");
    for (int i = 0; i < COUNT_OF(COLUMNS); i++)
        if (is_shown(report, &COLUMNS[i]))
            text_printf(&row, " %s |", COLUMNS[i].heading);
    text_add(&row, option_given(report->arguments, "plans") ? " plan |" : "");
    print_head(stream, text_string(&row));
}

void report_case(const Report *report, FILE *stream, const Result *result) {
    (void)fprintf(stream, "| %-*s |", NAME_WIDTH, result->name);
    if (result->failure) {
        (void)fprintf(stream, " FAILED: %.*s |\n", (int)strcspn(result->failure, "\n"), result->failure);
        return;
    }
    for (const Column *column = COLUMNS; column < COLUMNS + COUNT_OF(COLUMNS); column++)
        if (is_shown(report, column))
            (void)fprintf(stream, " %*s |", (int)strlen(column->heading),
                          cell(report->job, column, result->figures[column->figure]));
    if (option_given(report->arguments, "plans"))
        (void)fprintf(stream, " `%s` |", result->plan);
    (void)fputc('\n', stream);
}

bool report_starts_family(const Results *results, int index) {
    for (int i = index - 1; i >= 0; i--)
        if (strcmp(results->items[i].of.family, results->items[index].of.family) == 0)
            return false;
    return true;
}

static bool is_f64(const Result *result) {
    return result->precision == PRECISION_F64;
}

static bool is_f32(const Result *result) {
    return result->precision == PRECISION_F32;
}

// A case that failed has no speed, and is lost too.
static bool is_lost(const Result *result) {
    return !(result->figures[FIGURE_JIT_SPEED] >= 1);
}

static int count_losses(const Results *results, const char *family) {
    int losses = 0;
    for (const Result *result = results->items; result < results->items + results->count; result++)
        losses += strcmp(result->of.family, family) == 0 && is_lost(result);
    return losses;
}

static void print_family(const Report *report, FILE *stream, const Results *results, const char *family) {
    const Target parts[] = {
        {.scope = family, .figure = FIGURE_JIT_SPEED},
        {.scope = family, .figure = FIGURE_JIT_SPEED, .applies = is_f64},
        {.scope = family, .figure = FIGURE_JIT_SPEED, .applies = is_f32},
        {.scope = family, .figure = FIGURE_EMITTED_SPEED},
        {.scope = family, .figure = FIGURE_JIT_SPEED, .statistic = STATISTIC_LEAST},
    };
    Standing whole = target_standing(report->job, &parts[0], results);
    (void)fprintf(stream, "| %-16s | %5d | %6d |", family, whole.count, count_losses(results, family));
    for (int i = 0; i < COUNT_OF(parts); i++) {
        double value = target_standing(report->job, &parts[i], results).value;
        (void)fprintf(stream, " %7s |", cell(report->job, &(Column){.style = AS_RATIO}, value));
    }
    (void)fprintf(stream, " %-*s |\n", NAME_WIDTH, text_format(report->job, "`%s`", whole.worst));
}

static void print_families(const Report *report, FILE *stream, const Results *results) {
    print_head(
        stream,
        text_format(report->job,
                    "| %-16s | cases | losses |     JIT |     f64 |     f32 | emitted | slowest | %-*s |",
                    "family", NAME_WIDTH, "slowest case"));
    for (int i = 0; i < results->count; i++)
        if (report_starts_family(results, i))
            print_family(report, stream, results, results->items[i].of.family);
}

void report_digest(const Report *report, FILE *stream, const Results *results) {
    (void)fprintf(stream, "%s,\nagainst %s.\n", report->machine, report->peers);
    print_families(report, stream, results);
    const char *separator = "\nThe losses: ";
    for (const Result *result = results->items; result < results->items + results->count; result++) {
        if (!is_lost(result))
            continue;
        (void)fprintf(stream, "%s`%s` %s", separator, result->name,
                      result->failure
                          ? "failed"
                          : text_format(report->job, "at %.2f", result->figures[FIGURE_JIT_SPEED]));
        separator = ",\n";
    }
    (void)fputs(*separator == ',' ? ".\n" : "\nNo case is lost.\n", stream);
}

static void print_target(const Report *report, FILE *stream, const Results *results, const Target *target) {
    Standing standing = target_standing(report->job, target, results);
    if (standing.count == 0)
        return;
    double bound = report->has_avx512 && target->avx512_bound > 0 ? target->avx512_bound : target->bound;
    bool is_met = target->sense == AT_LEAST ? standing.value >= bound : standing.value <= bound;
    (void)fprintf(stream, "| %-36s | %8.2f | %s %-4g | %-6s | %-*s |\n", target->label, standing.value,
                  target->sense == AT_LEAST ? ">=" : "<=", bound, is_met ? "met" : "missed", NAME_WIDTH,
                  standing.worst);
}

void report_summary(const Report *report, FILE *stream, const Results *results) {
    Job *job = report->job;
    (void)fputs("\nGeometric means of the speed:\n", stream);
    print_families(report, stream, results);
    print_head(stream, text_format(job, "| %-36s | measured | target  | result | %-*s |", "figure",
                                   NAME_WIDTH, "worst case"));
    for (int i = 0; i < TARGET_COUNT; i++)
        print_target(report, stream, results, &TARGETS[i]);
}
