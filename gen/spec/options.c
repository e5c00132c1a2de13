#include "gen/spec/options.h"

#include "gen/spec/generalized.h"
#include "gen/spec/modular.h"
#include "gen/spec/shape.h"
#include "gen/spec/window.h"

#include <string.h>

static const char *const norms[] = {"backward", "ortho", "forward", "none"};
static const char *const goals[] = {"speed", "flops", "mults"};
static const char *const orders[] = {"natural", "sequency", "dyadic", "calsal", "bitrev"};
static const char *const efforts[] = {"estimate", "measure"};
static const int64_t max_count = (int64_t)1 << SPEC_MAX_TOTAL_BITS;

// A writer adds the option's value, and gives false if the spec has the default.

static bool write_count(Text *value, int64_t count, int64_t usual) {
    if (count != usual)
        text_add_integer(value, count);
    return count != usual;
}

static bool write_word(Text *value, const char *word) {
    if (word)
        text_add(value, word);
    return word != NULL;
}

static void read_f64(Parser *parser, Spec *spec) {
    (void)parser;
    spec->precision = PRECISION_F64;
}

static void read_f32(Parser *parser, Spec *spec) {
    (void)parser;
    spec->precision = PRECISION_F32;
}

static bool write_f32(Text *value, const Spec *spec) {
    (void)value;
    return spec->precision == PRECISION_F32;
}

static void read_complex(Parser *parser, Spec *spec) {
    (void)parser;
    spec->is_complex = true;
}

static bool write_complex(Text *value, const Spec *spec) {
    (void)value;
    return spec->is_complex;
}

static void read_negacyclic(Parser *parser, Spec *spec) {
    (void)parser;
    spec->negacyclic = true;
}

static bool write_negacyclic(Text *value, const Spec *spec) {
    (void)value;
    return spec->negacyclic;
}

const char *spec_order_name(Order order) {
    return orders[order];
}

static void read_order(Parser *parser, Spec *spec) {
    const char *const modular[] = {orders[ORDER_NATURAL], orders[ORDER_BITREV]};
    if (strcmp(spec->kind, "wht") == 0)
        spec->order = (Order)parser_choice(parser, "order", orders, ORDER_CALSAL + 1);
    else if (parser_choice(parser, "order", modular, COUNT_OF(modular)))
        spec->order = ORDER_BITREV;
}

static bool write_order(Text *value, const Spec *spec) {
    return write_word(value, spec->order == ORDER_NATURAL ? NULL : orders[spec->order]);
}

static void read_inverse(Parser *parser, Spec *spec) {
    (void)parser;
    spec->inverse = true;
}

static bool write_inverse(Text *value, const Spec *spec) {
    (void)value;
    return spec->inverse;
}

static void read_norm(Parser *parser, Spec *spec) {
    spec->norm = (Norm)parser_choice(parser, "norm", norms, COUNT_OF(norms));
}

static bool write_norm(Text *value, const Spec *spec) {
    return write_word(value, spec->norm == NORM_BACKWARD ? NULL : norms[spec->norm]);
}

static void read_taps(Parser *parser, Spec *spec) {
    shape_read_lengths(parser, "a number of taps", &spec->taps);
}

static bool write_taps(Text *value, const Spec *spec) {
    if (spec->taps.rank)
        shape_write(value, &spec->taps);
    return spec->taps.rank;
}

static void read_separable(Parser *parser, Spec *spec) {
    (void)parser;
    spec->separable = true;
}

static bool write_separable(Text *value, const Spec *spec) {
    (void)value;
    return spec->separable;
}

static void read_batch(Parser *parser, Spec *spec) {
    spec->batch = parser_count(parser, "batch", max_count);
}

static bool write_batch(Text *value, const Spec *spec) {
    return write_count(value, spec->batch, 1);
}

static void read_inner(Parser *parser, Spec *spec) {
    spec->inner = parser_count(parser, "inner", max_count);
}

static bool write_inner(Text *value, const Spec *spec) {
    return write_count(value, spec->inner, 1);
}

static void read_goal(Parser *parser, Spec *spec) {
    spec->goal = (Goal)parser_choice(parser, "goal", goals, COUNT_OF(goals));
}

static bool write_goal(Text *value, const Spec *spec) {
    return write_word(value, spec->goal == GOAL_SPEED ? NULL : goals[spec->goal]);
}

static void read_effort(Parser *parser, Spec *spec) {
    spec->measures = parser_choice(parser, "effort", efforts, COUNT_OF(efforts));
}

static bool write_effort(Text *value, const Spec *spec) {
    return write_word(value, spec->measures ? efforts[1] : NULL);
}

static void read_via(Parser *parser, Spec *spec) {
    Token name = parser_expect(parser, TOKEN_WORD, "a rule's name after via=");
    spec->via = parser_copy(parser, name.at, name.length);
    spec->via_at = name.at;
}

static bool write_via(Text *value, const Spec *spec) {
    return write_word(value, spec->via);
}

static void read_unroll(Parser *parser, Spec *spec) {
    spec->unroll = (int)parser_count(parser, "unroll", SPEC_MAX_UNROLL);
}

static bool write_unroll(Text *value, const Spec *spec) {
    return write_count(value, spec->unroll, 0);
}

static void read_threads(Parser *parser, Spec *spec) {
    spec->threads = (int)parser_count(parser, "threads", SPEC_MAX_THREADS);
}

static bool write_threads(Text *value, const Spec *spec) {
    return write_count(value, spec->threads, 1);
}

static void read_plan(Parser *parser, Spec *spec) {
    Token quoted = parser_expect(parser, TOKEN_STRING, "text in double quotes after plan=");
    spec->plan_at = quoted.at + 1;
    spec->plan = parser_copy(parser, spec->plan_at, quoted.length - 2);
}

// On one line, with each run of white space as one blank.
static bool write_plan(Text *value, const Spec *spec) {
    if (!spec->plan)
        return false;
    text_add(value, "\"");
    bool has_begun = false;
    for (const char *next = spec->plan; *next; next++) {
        if (lexer_is_space(*next))
            continue;
        if (has_begun && lexer_is_space(next[-1]))
            text_add(value, " ");
        text_append(value, next, 1);
        has_begun = true;
    }
    text_add(value, "\"");
    return true;
}

typedef struct {
    const char *name;
    const char *example; // of a value; NULL for an option that takes none
    void (*read)(Parser *parser, Spec *spec);
    bool (*write)(Text *value, const Spec *spec); // NULL for one that only restates a default
    OptionSet contradicts;                        // either of a pair may name the other
} Option;

static const Option options[OPTION_COUNT] = {
    [OPTION_F64] = {"f64", NULL, read_f64, NULL, 0},
    [OPTION_F32] = {"f32", NULL, read_f32, write_f32, OPTION_BIT(F64)},
    [OPTION_MODULUS] = {"modulus", "998244353", modular_read_modulus, modular_write_modulus,
                        OPTION_BIT(F64) | OPTION_BIT(F32)},
    [OPTION_COMPLEX] = {"complex", NULL, read_complex, write_complex, 0},
    [OPTION_ROOT] = {"root", "2", modular_read_root, modular_write_root, 0},
    [OPTION_NEGACYCLIC] = {"negacyclic", NULL, read_negacyclic, write_negacyclic, 0},
    [OPTION_INVERSE] = {"inverse", NULL, read_inverse, write_inverse, 0},
    [OPTION_NORM] = {"norm", "ortho", read_norm, write_norm, 0},
    [OPTION_TAPS] = {"taps", "63", read_taps, write_taps, OPTION_BIT(NEGACYCLIC)},
    [OPTION_ORDER] = {"order", "natural", read_order, write_order, 0},
    [OPTION_RADIX] = {"radix", "3", generalized_read_radix, generalized_write_radix, 0},
    [OPTION_R] = {"r", "0", generalized_read_r, generalized_write_r, 0},
    [OPTION_WINDOW] = {"window", "hann", window_read, window_write, OPTION_BIT(INVERSE)},
    [OPTION_SEPARABLE] = {"separable", NULL, read_separable, write_separable, 0},
    [OPTION_BATCH] = {"batch", "100", read_batch, write_batch, 0},
    [OPTION_INNER] = {"inner", "3", read_inner, write_inner, 0},
    [OPTION_GOAL] = {"goal", "flops", read_goal, write_goal, 0},
    [OPTION_EFFORT] = {"effort", "measure", read_effort, write_effort, 0},
    [OPTION_VIA] = {"via", "ct", read_via, write_via, 0},
    [OPTION_UNROLL] = {"unroll", "64", read_unroll, write_unroll, 0},
    [OPTION_THREADS] = {"threads", "2", read_threads, write_threads, 0},
    [OPTION_PLAN] = {"plan", "\"...\"", read_plan, write_plan, 0},
};

static bool holds(OptionSet set, int id) {
    return set >> id & 1;
}

static int list_names(OptionSet set, const char **names) {
    int count = 0;
    for (int id = 0; id < OPTION_COUNT; id++)
        if (holds(set, id))
            names[count++] = options[id].name;
    return count;
}

// A bare value, as in dft(8, ortho), is a likely slip.
static void refuse_bare_value(const Parser *parser, const char *name, const char *const *values, int count) {
    for (int i = 0; i < count; i++)
        if (parser_is_word(parser, values[i]))
            PARSER_FAIL(parser, parser->token.at, "unknown option '%s'; did you mean '%s=%s'?", values[i],
                        name, values[i]);
}

static int find_option(const Draft *draft, OptionSet allowed) {
    const Parser *parser = &draft->parser;
    int id = 0;
    while (id < OPTION_COUNT && !parser_is_word(parser, options[id].name))
        id++;
    if (id < OPTION_COUNT && holds(allowed, id))
        return id;
    const char *names[OPTION_COUNT];
    int count = list_names(allowed, names);
    if (id < OPTION_COUNT)
        PARSER_FAIL(parser, parser->token.at, "'%s' does not apply to %s, which takes %s", options[id].name,
                    draft->kind_word, spec_list_words(parser->job, names, count));
    if (parser->token.kind == TOKEN_DIGITS)
        PARSER_FAIL(parser, parser->token.at,
                    "expected an option: lengths come first, as in dft(64x48, f32)");
    refuse_bare_value(parser, "norm", norms, COUNT_OF(norms));
    if (holds(allowed, OPTION_ORDER))
        refuse_bare_value(parser, "order", orders, COUNT_OF(orders));
    refuse_bare_value(parser, "effort", efforts, COUNT_OF(efforts));
    refuse_bare_value(parser, "goal", goals, COUNT_OF(goals));
    parser_fail_unknown(parser, "option", names, count);
}

static void check_against_earlier(const Draft *draft, int id) {
    const Parser *parser = &draft->parser;
    size_t at = parser->token.at;
    if (draft->option_at[id])
        PARSER_FAIL(parser, at, "the option '%s' is repeated; give it once", options[id].name);
    if (id == OPTION_INVERSE && draft->spec->inverse)
        PARSER_FAIL(parser, at, "the option 'inverse' is repeated: %s is already the inverse of %s",
                    draft->kind_word, draft->spec->kind);
    for (int other = 0; other < OPTION_COUNT; other++)
        if (draft->option_at[other] &&
            (holds(options[id].contradicts, other) || holds(options[other].contradicts, id)))
            PARSER_FAIL(parser, at, "the option '%s' contradicts '%s'; give only one", options[id].name,
                        options[other].name);
}

void option_read(Draft *draft, OptionSet allowed) {
    Parser *parser = &draft->parser;
    int id = find_option(draft, allowed);
    const Option *option = &options[id];
    check_against_earlier(draft, id);
    draft->option_at[id] = parser_advance(parser).at;
    size_t at = parser->token.at;
    bool has_value = parser_accept(parser, TOKEN_EQUALS);
    if (has_value && !option->example)
        PARSER_FAIL(parser, at, "the option '%s' takes no value; give it alone or leave it out",
                    option->name);
    if (!has_value && option->example)
        PARSER_FAIL(parser, at, "the option '%s' needs a value, as in %s=%s", option->name, option->name,
                    option->example);
    option->read(parser, draft->spec);
    if (parser->token.kind != TOKEN_COMMA && parser->token.kind != TOKEN_CLOSE)
        parser_fail_expecting(parser,
                              text_format(parser->job, "',' or ')' after the option '%s'", option->name));
}

void options_require(const Draft *draft, OptionSet required) {
    for (int id = 0; id < OPTION_COUNT; id++)
        if (holds(required, id) && !draft->option_at[id])
            PARSER_FAIL(&draft->parser, draft->parser.token.at, "%s needs the option '%s', as in %s=%s",
                        draft->kind_word, options[id].name, options[id].name, options[id].example);
}

void options_write(Text *text, const Spec *spec) {
    for (const Option *option = options; option < options + OPTION_COUNT; option++) {
        Text value = {.job = text->job};
        if (!option->write || !option->write(&value, spec))
            continue;
        text_add(text, ", ");
        text_add(text, option->name);
        text_add(text, option->example ? "=" : "");
        text_add(text, text_string(&value));
    }
}
