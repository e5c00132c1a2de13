// spec = kind "(" shape { "," option } ")"
#include "gen/spec/spec.h"

#include "gen/spec/kinds.h"
#include "gen/spec/shape.h"

static void check_total(const Draft *draft) {
    const Spec *spec = draft->spec;
    if ((Int128)spec->points * spec->batch * spec->inner <= (Int128)1 << SPEC_MAX_TOTAL_BITS)
        return;
    bool blames_batch = spec->batch >= spec->inner;
    PARSER_FAIL_LIMIT(&draft->parser, draft->option_at[blames_batch ? OPTION_BATCH : OPTION_INNER],
                      "with this %s the data is past the limit of 2^%d points in all",
                      blames_batch ? "batch" : "inner", SPEC_MAX_TOTAL_BITS);
}

static void check_effort(const Draft *draft) {
    const Spec *spec = draft->spec;
    if (spec->measures && (spec->plan || spec->goal != GOAL_SPEED))
        PARSER_FAIL(&draft->parser, draft->option_at[OPTION_EFFORT],
                    "the option 'effort' contradicts '%s': measuring chooses the fastest plan",
                    spec->plan ? "plan" : "goal");
}

static const char *canonical_text(Job *job, const Spec *spec) {
    Text text = {.job = job};
    text_add(&text, spec->kind);
    text_add(&text, "(");
    shape_write(&text, &spec->shape);
    options_write(&text, spec);
    text_add(&text, ")");
    if (text.length > SPEC_MAX_BYTES)
        job_fail(job, FAILURE_LIMIT, "written out in full, the spec is longer than the limit of %d KiB",
                 SPEC_MAX_BYTES / 1024);
    return text_string(&text);
}

static const Spec *parse(Job *job, const char *text, bool is_strict) {
    Spec *spec = NEW(job, Spec, 1);
    Draft draft = {.parser = parser_start(job, text), .spec = spec};
    Parser *parser = &draft.parser;
    spec->text = parser->text;
    spec->batch = spec->inner = spec->threads = 1;

    const Kind *kind = kind_read(&draft);
    parser_expect(parser, TOKEN_OPEN, "'(' and a shape, as in dft(1024)");
    draft.shape_at = parser->token.at;
    spec->points = shape_read(parser, &spec->shape);
    while (parser_accept(parser, TOKEN_COMMA))
        option_read(&draft, kind->options);
    if (parser->token.kind != TOKEN_CLOSE)
        parser_fail_expecting(parser, "',' or ')' after the shape");
    check_total(&draft);
    check_effort(&draft);
    if (is_strict)
        kind_check(kind, &draft);
    parser_advance(parser);
    parser_expect(parser, TOKEN_END, "nothing after the closing ')'");

    spec->canonical = canonical_text(job, spec);
    return spec;
}

const Spec *spec_parse(Job *job, const char *text) {
    return parse(job, text, true);
}

const Spec *spec_parse_loosely(Job *job, const char *text) {
    return parse(job, text, false);
}

const Spec *spec_restate(Job *job, Spec changed) {
    return spec_parse(job, canonical_text(job, &changed));
}

const Spec *spec_with_plan(Job *job, const Spec *spec, const char *plan) {
    Spec changed = *spec;
    changed.plan = plan;
    changed.measures = false;
    return spec_restate(job, changed);
}
