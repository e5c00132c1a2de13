// fftsmith window
#include "gen/window.h"
#include "cli/base/json.h"
#include "cli/command.h"
#include "cli/measure/merit.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { USUAL_LENGTH = 1024, LONGEST = 1 << 18 };

static const Option OPTIONS[] = {
    {"length", 'n', "N", "the number of samples (default 1024)"},
    {"json", 0, NULL, "print one JSON object"},
    {"samples", 0, NULL, "print the samples instead, one a line"},
    {0},
};

typedef struct {
    const char *label, *key, *unit;
    int decimals;
    double value;
} Figure;

static void print_figure(Figure figure, bool as_json) {
    if (as_json && isfinite(figure.value))
        printf(", \"%s\": %.6g", figure.key, figure.value);
    else if (as_json)
        printf(", \"%s\": null", figure.key);
    else if (isfinite(figure.value))
        printf("%-18s%.*f%s\n", figure.label, figure.decimals, figure.value, figure.unit);
    else
        printf("%-18snone\n", figure.label);
}

static void print_merit(Job *job, const Window *window, int64_t length, Merit merit, bool as_json) {
    const Figure figures[] = {
        {"highest sidelobe", "highest_sidelobe_db", " dB", 1, merit.highest_sidelobe},
        {"coherent gain", "coherent_gain", "", 2, merit.coherent_gain},
        {"noise bandwidth", "noise_bandwidth_bins", " bins", 2, merit.noise_bandwidth},
        {"scalloping loss", "scalloping_loss_db", " dB", 2, merit.scalloping_loss},
        {"worst-case loss", "worst_case_loss_db", " dB", 2, merit.worst_loss},
        {"3 dB bandwidth", "bandwidth_3db_bins", " bins", 2, merit.width_3db},
        {"6 dB bandwidth", "bandwidth_6db_bins", " bins", 2, merit.width_6db},
    };
    if (as_json)
        printf("{\"window\": %s, \"length\": %" PRId64, json_string(job, window->canonical), length);
    else
        printf("%-18s%s, %" PRId64 " samples\n", "window", window->canonical, length);
    for (int i = 0; i < COUNT_OF(figures); i++)
        print_figure(figures[i], as_json);
    if (as_json)
        printf("}\n");
}

static void describe(Job *job, const Arguments *arguments) {
    const char *templates = option_text(arguments, "templates", NULL);
    if (arguments->operands.count == 0) {
        for (const Option *option = OPTIONS; option->name; option++)
            if (option_given(arguments, option->name))
                job_fail(job, FAILURE_SPEC, "--%s needs the name of a window, such as hann", option->name);
        for (const char *const *name = window_names(job, templates); *name; name++)
            printf("%s\n", *name);
        return;
    }
    options_exclude(job, arguments, "json", "samples");
    const Window *window = spec_parse_window(job, arguments->operands.items[0]);
    int64_t length = option_integer(job, arguments, "length", USUAL_LENGTH, 1, LONGEST);
    const double *samples = window_samples(job, templates, window, length);
    if (option_given(arguments, "samples")) {
        for (int64_t i = 0; i < length; i++)
            printf("%.17g\n", samples[i]);
        return;
    }
    Merit merit = merit_of(job, arguments, samples, length);
    print_merit(job, window, length, merit, option_given(arguments, "json"));
}

const Command WINDOW_COMMAND = {
    .name = "window",
    .summary = "print a window's figures of merit",
    .operands = "[NAME]",
    .least_operands = 0,
    .most_operands = 1,
    .options = OPTIONS,
    .details = "NAME is what window= takes in a spec. Without it, the names are listed.\n",
    .examples = "  fftsmith window 'kaiser(8.6)'\n"
                "  fftsmith window hann --length 400 --samples\n",
    .run = describe,
};
