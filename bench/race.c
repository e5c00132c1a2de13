// Races the JIT and the emitted C against FFTW, in one process. Try --help.
#include "bench/racing/peer.h"
#include "bench/racing/report.h"
#include "cli/base/cleanup.h"
#include "cli/base/output.h"

static const Option OPTIONS[] = {
    {"no-emit", 'n', NULL, "race the JIT alone, which spares the C compiler's seconds"},
    {"time", 't', "SECONDS", "how long to time each case (default 0.06)"},
    {"precision", 'p', "f64|f32", "only that half of each suite"},
    {"every", 'e', "N", "only every Nth shape of each family"},
    {"in-place", 'i', NULL, "also time the JIT in place, as a multiple of its plain time"},
    {"misaligned", 'm', NULL, "likewise on buffers 16 bytes past a cache line"},
    {"tuned", 0, NULL, "also time the default plan as a multiple of one under effort=measure"},
    {"plans", 'v', NULL, "show each factorization"},
    {"fresh", 0, NULL, "make FFTW measure again, rather than recall an earlier race's plans"},
    {"cc", 0, "COMPILER", "for the emitted C (default cc)"},
    {"templates", 0, "DIR", "add or override rules with the Lua files in DIR"},
    {"markdown", 0, "FILE", "write the families' means and the losses there"},
    {"svg", 0, "FILE", "draw a chart"},
    {"help", 'h', NULL, "show this help"},
    {0},
};
static const Option *const TABLES[] = {OPTIONS, NULL};

typedef struct {
    int count;
    char **words;
} CommandLine;

static void print_help(void) {
    printf("Usage: race [SUITE | FAMILY | SPEC]... [OPTIONS]\n\nSuites and their families; the default is "
           "all, with part of the sweep:");
    cases_print_names();
    printf("\nOptions:\n");
    options_print_help(TABLES);
    printf("\nExamples:\n  race -n -v powers -p f32\n  race -n 'dft(1000)' 'dft(1000, via=pfa)'\n");
}

static void write_files(Job *job, const Report *report, const Results *results) {
    const char *markdown = option_text(report->arguments, "markdown", NULL);
    const char *svg = option_text(report->arguments, "svg", NULL);
    if (markdown)
        report_digest(report, output_open(job, markdown), results);
    if (svg)
        report_chart(report, output_open(job, svg), results);
    output_commit(job);
}

static void race(Job *job, void *argument) {
    const CommandLine *line = argument;
    Arguments arguments = options_parse(job, TABLES, line->count, line->words);
    if (option_given(&arguments, "help")) {
        print_help();
        return;
    }
    Cases cases = cases_choose(job, &arguments);
    if (!option_given(&arguments, "fresh"))
        peer_recall();
    Report report = report_new(job, &arguments);
    report_heading(&report, stdout);
    Results results = {0};
    int failures = 0;
    for (int i = 0; i < cases.count; i++) {
        Result result = contest_run(job, &arguments, &cases.items[i]);
        PUSH(job, results, result);
        failures += result.failure != NULL;
        report_case(&report, stdout, &result);
        (void)fflush(stdout);
    }
    report_summary(&report, stdout, &results);
    write_files(job, &report, &results);
    if (failures)
        job_fail(job, FAILURE_INTERNAL, "%d of %d cases failed", failures, cases.count);
}

int main(int argc, char **argv) {
    Job job = {0};
    bool is_done = job_try(&job, race, &(CommandLine){argc - 1, argv + 1});
    if (!is_done)
        (void)fprintf(stderr, "race: %s\n", job.message);
    output_abandon();
    cleanup_run();
    job_release(&job);
    return !is_done;
}
