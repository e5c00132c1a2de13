#include "gen/plan/notation.h"

#include "gen/base/text.h"

enum { TOKEN_END = 0, TOKEN_WORD = 256, TOKEN_OTHER }; // punctuation stands for itself

typedef struct {
    Job *job;
    const Spec *spec;
    int token;
    const unsigned char *start, *cursor; // of the token
} Reader;

static int next_token(Reader *reader) {
    for (;;) {
        reader->start = reader->cursor;
        /*!re2c
            re2c:yyfill:enable = 0;
            re2c:define:YYCTYPE = "unsigned char";
            re2c:define:YYCURSOR = "reader->cursor";

            [ \t\r\n]+      { continue; }
            [a-z0-9_./-]+   { return TOKEN_WORD; }
            [(){},:\x00]    { return *reader->start; }
            *               { return TOKEN_OTHER; }
        */
    }
}

static size_t position(const Reader *reader) {
    return reader->spec->plan_at + (size_t)((const char *)reader->start - reader->spec->plan);
}

static bool skip(Reader *reader, int token) {
    if (reader->token != token)
        return false;
    if (token != TOKEN_END)
        reader->token = next_token(reader);
    return true;
}

static void expect(Reader *reader, int token, const char *what) {
    if (!skip(reader, token))
        spec_fail(reader->job, reader->spec->text, position(reader), "the plan needs %s here", what);
}

static const char *word(Reader *reader, const char *what) {
    const char *text = text_format(reader->job, "%.*s", (int)(reader->cursor - reader->start), reader->start);
    expect(reader, TOKEN_WORD, what);
    return text;
}

static const WrittenStep *step(Reader *reader, int depth) {
    if (depth > MAX_PLAN_DEPTH)
        spec_fail_limit(reader->job, reader->spec->text, position(reader),
                        "the plan is nested past the limit of %d", MAX_PLAN_DEPTH);
    WrittenStep *written = NEW(reader->job, WrittenStep, 1);
    written->is_block = skip(reader, '{');
    written->at = position(reader);
    written->rule = word(reader, "the name of a rule");
    written->choice = skip(reader, ':') ? word(reader, "the rule's choice") : "";
    if (skip(reader, '(')) {
        do {
            const WrittenStep *child = step(reader, depth + 1);
            PUSH(reader->job, written->children, child);
        } while (skip(reader, ','));
        expect(reader, ')', "',' or ')'");
    }
    if (written->is_block)
        expect(reader, '}', "'}'");
    return written;
}

const WrittenStep *plan_parse(Job *job, const Spec *spec) {
    Reader reader = {.job = job, .spec = spec, .cursor = (const unsigned char *)spec->plan};
    reader.token = next_token(&reader);
    const WrittenStep *top = step(&reader, 1);
    expect(&reader, TOKEN_END, "to end");
    return top;
}

static void print(Text *text, const Plan *plan, bool is_in_block) {
    bool opens_block = plan->is_block && !is_in_block;
    text_printf(text, "%s%s%s%s", opens_block ? "{" : "", plan->rule, *plan->choice ? ":" : "", plan->choice);
    for (int i = 0; i < plan->child_count; i++) {
        text_add(text, i ? "," : "(");
        print(text, plan->children[i], plan->is_block);
    }
    text_printf(text, "%s%s", plan->child_count ? ")" : "", opens_block ? "}" : "");
}

const char *plan_text(Job *job, const Plan *plan) {
    Text text = {.job = job};
    print(&text, plan, false);
    return text_string(&text);
}
