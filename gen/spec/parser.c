#include "gen/spec/parser.h"

#include <inttypes.h>
#include <string.h>

#include "gen/base/text.h"

enum { LONGEST_QUOTED = 40, LARGEST_TERM_BITS = 100 };

Parser parser_start(Job *job, const char *text) {
    if (!text)
        job_fail(job, FAILURE_SPEC, "the spec is a null pointer; it should be text such as dft(1024)");
    size_t length = 0;
    while (length <= SPEC_MAX_BYTES && text[length])
        length++;
    if (length > SPEC_MAX_BYTES)
        job_fail(job, FAILURE_LIMIT, "the spec is longer than the limit of %d KiB", SPEC_MAX_BYTES / 1024);
    char *lower = COPY(job, char, text, length + 1);
    for (size_t i = 0; i < length; i++)
        if (lower[i] >= 'A' && lower[i] <= 'Z')
            lower[i] += 'a' - 'A';
    return (Parser){job, COPY(job, char, text, length + 1), lower, lexer_scan(lower, 0)};
}

Token parser_peek(const Parser *parser) {
    return lexer_scan(parser->lower, parser->token.at + parser->token.length);
}

Token parser_advance(Parser *parser) {
    Token read = parser->token;
    parser->token = parser_peek(parser);
    return read;
}

bool parser_accept(Parser *parser, TokenKind kind) {
    if (parser->token.kind != kind)
        return false;
    parser_advance(parser);
    return true;
}

Token parser_expect(Parser *parser, TokenKind kind, const char *wanted) {
    if (parser->token.kind != kind)
        parser_fail_expecting(parser, wanted);
    return parser_advance(parser);
}

static const char *describe_token(const Parser *parser) {
    Token token = parser->token;
    const char *start = parser->text + token.at;
    if (token.kind == TOKEN_END)
        return "the end of the spec";
    if (token.kind == TOKEN_STRING)
        return "quoted text";
    if (token.kind == TOKEN_UNCLOSED_STRING)
        return "a quote that is never closed";
    if (token.kind == TOKEN_STRAY && (*start < ' ' || *start > '~'))
        return "a character that no spec uses";
    if (token.length > LONGEST_QUOTED)
        return text_format(parser->job, "'%.*s...'", LONGEST_QUOTED, start);
    return text_format(parser->job, "'%.*s'", (int)token.length, start);
}

void parser_fail_expecting(const Parser *parser, const char *wanted) {
    PARSER_FAIL(parser, parser->token.at, "expected %s, but found %s", wanted, describe_token(parser));
}

bool parser_is_word(const Parser *parser, const char *word) {
    const char *start = parser->lower + parser->token.at;
    return parser->token.kind == TOKEN_WORD && *start == *word &&
           strncmp(start, word, parser->token.length) == 0 && word[parser->token.length] == '\0';
}

const char *parser_copy(const Parser *parser, size_t at, size_t length) {
    char *copy = COPY(parser->job, char, parser->lower + at, length + 1);
    copy[length] = '\0';
    return copy;
}

void parser_fail_unknown(const Parser *parser, const char *name, const char *const *words, int count) {
    Token token = parser->token;
    const char *list = spec_list_words(parser->job, words, count);
    if (token.kind != TOKEN_WORD)
        parser_fail_expecting(parser, text_format(parser->job, "the %s (%s)", name, list));
    const char *nearest = spec_nearest_word(parser_copy(parser, token.at, token.length), words, count);
    if (nearest)
        PARSER_FAIL(parser, token.at, "unknown %s %s; did you mean '%s'?", name, describe_token(parser),
                    nearest);
    PARSER_FAIL(parser, token.at, "unknown %s %s; use %s", name, describe_token(parser), list);
}

int parser_choice(Parser *parser, const char *name, const char *const *words, int count) {
    for (int i = 0; i < count; i++)
        if (parser_is_word(parser, words[i])) {
            parser_advance(parser);
            return i;
        }
    parser_fail_unknown(parser, name, words, count);
}

typedef struct {
    Parser *parser;
    const char *name;
    NumberSyntax syntax;
    size_t at;
} Number;

// Terms stay so small that no spec is long enough to make their sum overflow.
static Int128 bounded_product(const Number *number, Int128 a, Int128 b) {
    const Int128 largest = (Int128)1 << LARGEST_TERM_BITS;
    if ((a | b) > UINT32_MAX && b && a > largest / b)
        PARSER_FAIL_LIMIT(number->parser, number->at, "%s is far past the limit", number->name);
    return a * b;
}

static Int128 read_literal(const Number *number) {
    Parser *parser = number->parser;
    if (number->syntax == NUMBER_EXPRESSION)
        parser->token = lexer_rescan_hexadecimal(parser->lower, parser->token);
    Token token = parser->token;
    if (token.kind == TOKEN_FRACTION)
        PARSER_FAIL(parser, token.at, "%s must be an integer written in digits, not the fractional number %s",
                    number->name, describe_token(parser));
    bool is_hexadecimal = token.kind == TOKEN_HEXADECIMAL;
    if (token.kind != TOKEN_DIGITS && !is_hexadecimal)
        parser_fail_expecting(parser, text_format(parser->job, "an integer for %s", number->name));
    Int128 value = 0;
    for (size_t i = is_hexadecimal ? strlen("0x") : 0; i < token.length; i++) {
        char digit = parser->lower[token.at + i];
        value = bounded_product(number, value, is_hexadecimal ? 16 : 10);
        value += digit <= '9' ? digit - '0' : digit - 'a' + 10;
    }
    parser_advance(parser);
    return value;
}

static Int128 read_power(const Number *number) {
    Int128 base = read_literal(number);
    if (number->syntax == NUMBER_PLAIN || !parser_accept(number->parser, TOKEN_CARET))
        return base;
    Int128 exponent = read_literal(number), power = 1;
    if (base <= 1 && exponent)
        return base;
    for (; exponent; exponent--)
        power = bounded_product(number, power, base);
    return power;
}

static bool is_sign(Token token) {
    return token.kind == TOKEN_PLUS || token.kind == TOKEN_MINUS;
}

static Int128 read_term(const Number *number) {
    Parser *parser = number->parser;
    bool is_negative = is_sign(parser->token) && parser_advance(parser).kind == TOKEN_MINUS;
    Int128 term = read_power(number);
    while (number->syntax == NUMBER_EXPRESSION && parser_accept(parser, TOKEN_STAR))
        term = bounded_product(number, term, read_power(number));
    return is_negative ? -term : term;
}

Int128 parser_integer(Parser *parser, const char *name, NumberSyntax syntax) {
    Number number = {parser, name, syntax, parser->token.at};
    Int128 sum = read_term(&number);
    while (syntax != NUMBER_PLAIN && is_sign(parser->token))
        sum += read_term(&number);
    return sum;
}

int64_t parser_count(Parser *parser, const char *name, int64_t limit) {
    size_t at = parser->token.at;
    Int128 value = parser_integer(parser, name, NUMBER_POWERS);
    if (value < 1)
        PARSER_FAIL(parser, at, "%s must be positive: at least 1", name);
    if (value > limit && limit > UINT16_MAX && (limit & (limit - 1)) == 0)
        PARSER_FAIL_LIMIT(parser, at, "%s is past the limit of 2^%d", name, __builtin_ctzll((uint64_t)limit));
    if (value > limit)
        PARSER_FAIL_LIMIT(parser, at, "%s is past the limit of %" PRId64, name, limit);
    return (int64_t)value;
}
