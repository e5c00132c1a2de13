// The tokens of a spec.
#ifndef GEN_SPEC_LEXER_H
#define GEN_SPEC_LEXER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_DIGITS,
    TOKEN_HEXADECIMAL,
    TOKEN_FRACTION, // with a point, an exponent or a slash
    TOKEN_STRING,   // its quotes included
    TOKEN_UNCLOSED_STRING,
    TOKEN_BY, // x or ×
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_OPEN_BRACKET,
    TOKEN_CLOSE_BRACKET,
    TOKEN_COMMA,
    TOKEN_SEMICOLON,
    TOKEN_EQUALS,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_STAR,
    TOKEN_CARET,
    TOKEN_STRAY,
} TokenKind;

typedef struct {
    TokenKind kind;
    size_t at, length; // in bytes
} Token;

static inline bool lexer_is_space(char character) {
    return character == ' ' || (character >= '\t' && character <= '\r');
}

// The first token at or after a byte offset. It is never hexadecimal, since 4x0x4 is a shape.
Token lexer_scan(const char *text, size_t at);

// The same token, or the hexadecimal number that starts with it.
Token lexer_rescan_hexadecimal(const char *text, Token token);

#endif
