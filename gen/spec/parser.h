// Reading the words and numbers of a spec, one token at a time.
#ifndef GEN_SPEC_PARSER_H
#define GEN_SPEC_PARSER_H

#include "gen/math/integer.h"
#include "gen/spec/lexer.h"
#include "gen/spec/spec.h"

typedef struct {
    Job *job;
    const char *text;
    const char *lower; // the text in lower case
    Token token;       // the next one to be read
} Parser;

#define PARSER_FAIL(parser, at, ...) spec_fail((parser)->job, (parser)->text, at, __VA_ARGS__)
#define PARSER_FAIL_LIMIT(parser, at, ...) spec_fail_limit((parser)->job, (parser)->text, at, __VA_ARGS__)

Parser parser_start(Job *job, const char *text);
Token parser_advance(Parser *parser);
Token parser_peek(const Parser *parser); // the token after the next
bool parser_accept(Parser *parser, TokenKind kind);

// In all that follow, `wanted` and `name` are for the message: "a length", "batch".
Token parser_expect(Parser *parser, TokenKind kind, const char *wanted);
_Noreturn void parser_fail_expecting(const Parser *parser, const char *wanted);

bool parser_is_word(const Parser *parser, const char *word);
const char *parser_copy(const Parser *parser, size_t at, size_t length); // in lower case

// Refuses the next token, with the nearest of the words or else with all of them.
_Noreturn void parser_fail_unknown(const Parser *parser, const char *name, const char *const *words,
                                   int count);

// The index of the next word among those given.
int parser_choice(Parser *parser, const char *name, const char *const *words, int count);

typedef enum {
    NUMBER_PLAIN,      // -12
    NUMBER_POWERS,     // 2^16+1
    NUMBER_EXPRESSION, // 119*2^23+1 and 0x301 too, which in a shape would look like two lengths
} NumberSyntax;

Int128 parser_integer(Parser *parser, const char *name, NumberSyntax syntax);

// An integer from 1 to the limit.
int64_t parser_count(Parser *parser, const char *name, int64_t limit);

#endif
