// fftsmith run
#include "cli/base/output.h"
#include "cli/base/progress.h"
#include "cli/command.h"
#include "cli/data/format.h"
#include "cli/plot/plot.h"
#include "cli/run/fit.h"
#include "cli/run/flow.h"
#include "gen/base/text.h"

#include <string.h>
#include <unistd.h>

static const Option OPTIONS[] = {
    {"output", 'o', "FILE", "write there, in the format of its extension"},
    {"from", 0, "FORMAT", "text, npy, wav, flac, png, pgm, raw, or a raw type such as i16, f32 or c128"},
    {"to", 0, "FORMAT", "likewise for the output; also csv and tsv"},
    {"column", 'c', "NAME|N", "take one column or channel, counted from 1; RE,IM takes two"},
    {"frames", 0, "HOP", "transform a frame every HOP samples of a long signal"},
    {"filter", 0, "FILE", "the filter of a conv"},
    {"magnitude", 0, NULL, "give |X|"},
    {"db", 0, NULL, "give 20 log10 |X|"},
    {"plot", 0, "FILE.svg", "draw the result; the numbers are then written only with -o"},
    {"rate", 0, "HZ", "samples a second, for the axes of a plot and for writing sound"},
    {"separator", 0, "NAME", "of text: comma, semicolon, tab or space"},
    {"decimal", 0, "NAME", "of text: point or comma"},
    {"skip", 0, "LINES", "of text: the data starts after so many lines"},
    {0},
};

// Generous bounds on the bytes of a pipe that holds one input, so that an endless one is refused.
enum { PIPE_SLACK_BYTES = 64 << 20, PIPE_BYTES_A_VALUE = 1024 };

// Takes the character's name, or the character itself.
static char character_option(Job *job, const Arguments *arguments, const char *option, const char *characters,
                             const char *const *names) {
    const char *given = option_text(arguments, option, "");
    if (!*given || (!given[1] && strchr(characters, *given)))
        return *given;
    return characters[option_choice(job, arguments, option, 0, names, (int)strlen(characters))];
}

static Request make_request(Job *job, const Arguments *arguments, bool is_framed) {
    const char *text = arguments->operands.items[0];
    const Spec *draft = fit_draft(job, text);
    if (is_framed && (!fit_has_shape(text) || draft->shape.rank > 1 || draft->batch > 1))
        job_fail(job, FAILURE_SPEC,
                 "with --frames the spec is one frame's: one length and no batch, as in %s(1024)",
                 draft->kind);
    if (draft->modulus && (option_given(arguments, "magnitude") || option_given(arguments, "db")))
        job_fail(job, FAILURE_SPEC, "residues have no magnitude; leave out --magnitude and --db");
    bool output_streams =
        format_streams(job, option_text(arguments, "output", "-"), option_text(arguments, "to", NULL));
    return (Request){
        .format = option_text(arguments, "from", NULL),
        .column = option_text(arguments, "column", NULL),
        .separator = character_option(job, arguments, "separator", ",;\t ",
                                      (const char *[]){"comma", "semicolon", "tab", "space"}),
        .decimal_mark = character_option(job, arguments, "decimal", ".,", (const char *[]){"point", "comma"}),
        .skipped_lines = option_integer(job, arguments, "skip", -1, 0, INT32_MAX),
        .side = side_of_input(draft),
        .has_shape = fit_has_shape(text) && !is_framed,
        .may_stream = is_framed && output_streams && !option_given(arguments, "plot"),
    };
}

static const char *input_path(const Arguments *arguments) {
    return arguments->operands.count > 1 ? arguments->operands.items[1] : "-";
}

// NULL unless the spec is a convolution.
static const char *filter_path(Job *job, const Arguments *arguments) {
    const Spec *draft = fit_draft(job, arguments->operands.items[0]);
    const char *path = option_text(arguments, "filter", NULL);
    if (!path && side_of_filter(draft).values)
        job_fail(job, FAILURE_SPEC, "a convolution needs its filter: give --filter FILE");
    if (path && !side_of_filter(draft).values)
        job_fail(job, FAILURE_SPEC, "--filter is for conv; %s takes no filter", draft->kind);
    if (path && strcmp(path, "-") == 0 && strcmp(input_path(arguments), "-") == 0)
        job_fail(job, FAILURE_SPEC, "the signal and the filter cannot both come from standard input");
    return path;
}

static Source *open_source(Job *job, const char *path, const Request *request) {
    if (strcmp(path, "-") == 0 && isatty(STDIN_FILENO))
        progress_note("reading numbers from the terminal; end them with Ctrl-D");
    Input *input = input_open(job, path);
    if (request->has_shape)
        input->keep_limit = PIPE_SLACK_BYTES + PIPE_BYTES_A_VALUE * request->side.values;
    Source *source = format_open(input, request);
    if (source->note)
        progress_note("%s: %s", input->name, source->note);
    return source;
}

static Contents describe_result(const Flow *flow, const Spec *spec, double rate) {
    Side out = side_of_output(spec);
    Contents contents = {.extent = extent_of_side(&out),
                         .precision = out.precision,
                         .modulus = out.modulus,
                         .is_complex = out.is_complex && flow->measure == MEASURE_VALUE,
                         .is_level = flow->measure != MEASURE_VALUE,
                         .has_channels = out.inner > 1,
                         .is_framed = flow->hop > 0,
                         .rate = rate};
    if (flow->hop) {
        int64_t *lengths = contents.extent.lengths;
        memmove(lengths + 1, lengths, (size_t)contents.extent.rank++ * sizeof *lengths);
        lengths[0] = flow_count_frames(flow->source, spec, flow->hop);
    }
    return contents;
}

static void add_sinks(Flow *flow, const Arguments *arguments, const Spec *spec, const Contents *contents) {
    Job *job = flow->job;
    const char *plot = option_text(arguments, "plot", NULL);
    const char *output =
        option_text(arguments, "output", plot && !option_given(arguments, "to") ? NULL : "-");
    if (plot && output && (strcmp(plot, output) == 0 || output_is_same_file(job, plot, output)))
        job_fail(job, FAILURE_SPEC, "the plot and the numbers cannot both go to %.200s", plot);
    if (output) {
        Sink *sink = format_create(job, output, option_text(arguments, "to", NULL), contents);
        PUSH(job, flow->sinks, sink);
    }
    if (plot) {
        const char *name = flow->source->input->name;
        const char *title =
            text_format(job, "%s of %s", spec->canonical, strrchr(name, '/') ? strrchr(name, '/') + 1 : name);
        Subject subject = {title, spec, flow->hop, flow->measure == MEASURE_DECIBELS};
        Sink *sink = plot_create(job, plot, contents, &subject);
        PUSH(job, flow->sinks, sink);
    }
}

static Measure chosen_measure(const Arguments *arguments) {
    if (option_given(arguments, "db"))
        return MEASURE_DECIBELS;
    return option_given(arguments, "magnitude") ? MEASURE_MAGNITUDE : MEASURE_VALUE;
}

static void run(Job *job, const Arguments *arguments) {
    const char *text = arguments->operands.items[0];
    Flow flow = {.job = job, .measure = chosen_measure(arguments)};
    flow.hop = option_integer(job, arguments, "frames", 0, 1, (int64_t)1 << SPEC_MAX_AXIS_BITS);
    double rate = option_positive(job, arguments, "rate", 0);
    Request request = make_request(job, arguments, flow.hop > 0);
    const char *filter = filter_path(job, arguments);
    Source *source = open_source(job, input_path(arguments), &request);
    Fit fit = flow.hop ? fit_frames(job, text, source) : fit_whole(job, text, source);
    flow.source = fit.source;
    if (filter) {
        request = (Request){
            .skipped_lines = -1, .side = side_of_filter(fit.spec), .has_shape = fit_has_shape(text)};
        fit = fit_filter(job, text, fit.spec, open_source(job, filter, &request));
        flow.filter = fit.source;
        if (source->rate > 0 && flow.filter->rate > 0 && source->rate != flow.filter->rate)
            progress_note("the signal's rate is %g Hz and the filter's %g Hz; neither is resampled",
                          source->rate, flow.filter->rate);
    }
    Contents contents = describe_result(&flow, fit.spec, rate > 0 ? rate : source->rate);
    flow.jit = jit_load(job, arguments, fit.spec);
    add_sinks(&flow, arguments, fit.spec, &contents);
    flow_run(&flow);
}

const Command RUN_COMMAND = {
    .name = "run",
    .summary = "transform a data file or standard input",
    .operands = "SPEC [FILE]",
    .least_operands = 1,
    .most_operands = 2,
    .options = OPTIONS,
    .details =
        "It reads and writes text, CSV, NumPy, raw binary, WAV, FLAC, PNG and PGM. Plain text has one\n"
        "point a line, as 're im' if it is complex. A spec with no shape takes the file's.\n",
    .examples = "  fftsmith run rdft take.wav --db --plot spectrum.svg\n"
                "  echo 1 2 3 4 | fftsmith run 'dft(4)'\n"
                "  fftsmith run 'dft(f32)' readings.csv --column voltage -o spectrum.npy\n"
                "  fftsmith run conv dry.wav --filter room.wav -o wet.wav\n"
                "  fftsmith run 'rdft(1024)' take.flac --frames 256 --db --plot spectrogram.svg\n",
    .run = run,
};
