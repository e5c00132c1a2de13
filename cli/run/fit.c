#include "cli/run/fit.h"

#include "cli/base/progress.h"
#include "cli/data/format.h"
#include "gen/base/text.h"
#include "gen/spec/lexer.h"

#include <inttypes.h>
#include <string.h>

// ---- Specs with a gap ----

static Token token_after(const char *text, Token token) {
    return lexer_scan(text, token.at + token.length);
}

// Anything malformed counts as having one, and is left to the parser.
bool fit_has_shape(const char *text) {
    Token kind = lexer_scan(text, 0);
    Token open = token_after(text, kind);
    if (kind.kind != TOKEN_WORD || open.kind != TOKEN_OPEN)
        return kind.kind != TOKEN_WORD || open.kind != TOKEN_END;
    Token first = token_after(text, open);
    if (first.kind == TOKEN_WORD)
        return token_after(text, first).kind == TOKEN_OPEN; // as in hex(4)
    return first.kind != TOKEN_CLOSE;
}

static const char *with_shape(Job *job, const char *text, const char *shape) {
    Token open = token_after(text, lexer_scan(text, 0));
    if (open.kind == TOKEN_END)
        return text_format(job, "%s(%s)", text, shape);
    bool has_options = token_after(text, open).kind != TOKEN_CLOSE;
    return text_format(job, "%.*s%s%s%s", (int)open.at + 1, text, shape, has_options ? ", " : "",
                       text + open.at + 1);
}

static const Spec *with_option(Job *job, const Spec *spec, const char *option) {
    const char *text = spec->canonical;
    return spec_parse(job, text_format(job, "%.*s, %s)", (int)strlen(text) - 1, text, option));
}

typedef struct {
    const char *text;
    const Spec *spec;
} Attempt;

static void attempt_parse(Job *job, void *argument) {
    Attempt *attempt = argument;
    attempt->spec = spec_parse(job, attempt->text);
}

static void attempt_loose_parse(Job *job, void *argument) {
    Attempt *attempt = argument;
    attempt->spec = spec_parse_loosely(job, attempt->text);
}

const Spec *fit_draft(Job *job, const char *text) {
    static const char *const STAND_INS[] = {"1024", "64x64", "6561", "15625"}; // some kinds are particular
    if (fit_has_shape(text))
        return spec_parse(job, text);
    for (int i = 0; i < COUNT_OF(STAND_INS); i++) {
        Attempt attempt = {with_shape(job, text, STAND_INS[i]), NULL};
        if (job_try(job, attempt_parse, &attempt))
            return attempt.spec;
    }
    // Only the true length suits a given root.
    Attempt loose = {with_shape(job, text, STAND_INS[0]), NULL};
    if (job_try(job, attempt_loose_parse, &loose) && loose.spec->modulus)
        return loose.spec;
    job_try(job, attempt_parse, &(Attempt){with_shape(job, text, STAND_INS[0]), NULL});
    job_fail(job, job->failure, "%s\n(%s stands in for the shape of the file)", job->message, STAND_INS[0]);
}

// ---- Channels and pairs ----

static int64_t last_length(const Extent *extent) {
    return extent->lengths[extent->rank - 1];
}

static const Spec *with_channels(Job *job, const Spec *spec, const Source *source) {
    int64_t channels = last_length(&source->extent);
    progress_note("each of the %" PRId64 " channels is transformed, as by inner=%" PRId64
                  "; --column N picks one",
                  channels, channels);
    return with_option(job, spec, text_format(job, "inner=%" PRId64, channels));
}

static bool lacks_channels(const Spec *spec, const Source *source) {
    return source->has_channels && last_length(&source->extent) > 1 && spec->inner == 1;
}

// Two columns over several rows, where nothing says otherwise.
static bool is_pairs(const Source *source, const Side *side) {
    const Extent *extent = &source->extent;
    return side->is_complex && source->may_pair && extent->rank == 2 && extent->lengths[0] != 1;
}

// ---- One input ----

static const char *describe_file(Job *job, const Source *source) {
    Extent extent = extent_squeeze(&source->extent);
    int64_t values = extent_values(&extent);
    const char *count = text_format(job, "%" PRId64 " value%s", values, values == 1 ? "" : "s");
    return extent.rank == 1 ? count : text_format(job, "%s values", extent_text(job, &extent));
}

static void divide_axis(const Source *source, int64_t *length, const char *option, int64_t count) {
    if (*length % count != 0)
        input_fail(source->input, "it has %s, which %s=%" PRId64 " does not divide",
                   describe_file(source->input->job, source), option, count);
    *length /= count;
}

static const Spec *spec_of_file(Job *job, const char *text, const Spec *draft, const Source *source) {
    Extent extent = source->extent;
    if (lacks_channels(draft, source))
        extent.rank--;
    extent = extent_squeeze(&extent);
    divide_axis(source, &extent.lengths[0], "batch", draft->batch);
    divide_axis(source, &extent.lengths[extent.rank - 1], "inner", draft->inner);
    extent = extent_squeeze(&extent);

    bool is_half_spectrum = side_of_input(draft).halved_axis >= 0;
    if (is_half_spectrum && last_length(&extent) > 1)
        extent.lengths[extent.rank - 1] = 2 * (last_length(&extent) - 1);
    const Spec *spec = spec_parse(job, with_shape(job, text, extent_text(job, &extent)));
    if (is_half_spectrum)
        progress_note("taking the length to be even, as in %s; give the shape if it is odd", spec->canonical);
    else if (extent.rank > 1 && !source->has_channels)
        progress_note("the file's shape makes this %s", spec->canonical);
    return spec;
}

// Whether joining neighbouring axes of `fine` gives `coarse`.
static bool joins_into(const Extent *fine, const Extent *coarse) {
    int axis = 0;
    for (int i = 0; i < coarse->rank; i++) {
        int64_t joined = 1;
        while (axis < fine->rank && joined < coarse->lengths[i])
            joined *= fine->lengths[axis++];
        if (joined != coarse->lengths[i])
            return false;
    }
    return true;
}

// A flat file fits any shape of its size. A table is no flat signal, and 48x64 is not 64x48.
static bool shapes_agree(const Source *source, const Side *side) {
    Extent stored = extent_of_side(side);
    Extent wanted = extent_squeeze(&stored);
    Extent found = extent_squeeze(&source->extent);
    return extent_values(&found) == side->values &&
           (joins_into(&wanted, &found) || (wanted.rank > 1 && joins_into(&found, &wanted)));
}

static _Noreturn void fail_to_fit(Job *job, const Spec *spec, const Source *source) {
    Side side = side_of_input(spec);
    Extent wanted = extent_of_side(&side);
    Extent found = extent_squeeze(&source->extent);
    const char *has = describe_file(job, source);
    const char *advice = "";
    if (is_pairs(source, &side))
        has = text_format(job, "%" PRId64 " complex values", found.lengths[0]);
    else if (found.rank == 2 && found.lengths[0] == side.values)
        advice = "; --column picks one column";
    else if (found.rank == 1 && wanted.rank == 1 && found.lengths[0] > side.values)
        advice = "; leave the shape out to take them all, or cut them into --frames";
    input_fail(source->input, "it has %s, but %s takes %s%s%s%s%s", has, spec->canonical,
               extent_text(job, &wanted), source->hint ? " (" : "", source->hint ? source->hint : "",
               source->hint ? ")" : "", advice);
}

Fit fit_whole(Job *job, const char *text, Source *source) {
    const Spec *spec = fit_draft(job, text);
    Side side = side_of_input(spec);
    bool has_shape = fit_has_shape(text);
    if (has_shape ? side.is_complex && source->may_pair && extent_values(&source->extent) == side.scalars
                  : is_pairs(source, &side))
        source = columns_pair(source);
    if (!has_shape)
        spec = spec_of_file(job, text, spec, source);

    side = side_of_input(spec);
    if (lacks_channels(spec, source) &&
        extent_values(&source->extent) / last_length(&source->extent) == side.values)
        spec = with_channels(job, spec, source);
    side = side_of_input(spec);
    if (!shapes_agree(source, &side))
        fail_to_fit(job, spec, source);
    return (Fit){spec, source};
}

// ---- Filters ----

Fit fit_filter(Job *job, const char *text, const Spec *spec, Source *source) {
    Side side = side_of_filter(spec);
    bool is_open = !fit_has_shape(text) && !spec->taps.rank && !spec->negacyclic;
    if (is_open ? side.rank == 1 && is_pairs(source, &side)
                : side.is_complex && source->may_pair && extent_values(&source->extent) == side.scalars)
        source = columns_pair(source);
    if (shapes_agree(source, &side))
        return (Fit){spec, source};
    Extent found = extent_squeeze(&source->extent);
    if (is_open && found.rank == side.rank) {
        spec = with_option(job, spec, text_format(job, "taps=%s", extent_text(job, &found)));
        progress_note("the filter's shape makes this %s", spec->canonical);
        return (Fit){spec, source};
    }
    if (source->has_channels && found.rank > side.rank)
        input_fail(source->input, "it has %s, but a filter has one channel, which serves all of the signal's",
                   describe_file(job, source));
    Extent wanted = extent_of_side(&side);
    input_fail(source->input, "it has %s, but the filter of %s has %s%s", describe_file(job, source),
               spec->canonical, extent_text(job, &wanted),
               spec->taps.rank || spec->negacyclic
                   ? ""
                   : "; taps= asks for a linear convolution with a filter of any size");
}

// ---- Frames ----

Fit fit_frames(Job *job, const char *text, Source *source) {
    const Spec *spec = spec_parse(job, text);
    Side side = side_of_input(spec);
    if (is_pairs(source, &side) && spec->inner == 1)
        source = columns_pair(source);
    Extent extent = extent_squeeze(&source->extent);
    if (lacks_channels(spec, source) && extent.rank == 2)
        spec = with_channels(job, spec, source);
    bool is_signal = extent.rank == 1 ? extent.lengths[0] < 0 || extent.lengths[0] % spec->inner == 0
                                      : extent.rank == 2 && extent.lengths[1] == spec->inner;
    if (!is_signal)
        input_fail(source->input,
                   "--frames takes one signal, and it has %s values; --column picks one column",
                   extent_text(job, &extent));
    return (Fit){spec, source};
}
