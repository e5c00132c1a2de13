#include "gen/spec/lexer.h"

/*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = "(*cursor)";
    re2c:define:YYMARKER = marker;
    re2c:yyfill:enable = 0;

    digits = [0-9]+;
    exponent = 'e' [+-]? digits;
    fraction = (digits "." [0-9]* | "." digits) exponent? | digits exponent | digits "/" digits;
    // In 64x48 the x is no word.
    word = ([a-wyzA-WYZ_] | 'x' [a-zA-Z_]) [a-zA-Z0-9_]*;
    unclosed = ["] [^"\x00]*;
*/

static TokenKind match(const unsigned char **cursor) {
    const unsigned char *marker = *cursor;
    /*!re2c
        "\x00"           { --*cursor; return TOKEN_END; }
        word             { return TOKEN_WORD; }
        digits           { return TOKEN_DIGITS; }
        fraction         { return TOKEN_FRACTION; }
        unclosed ["]     { return TOKEN_STRING; }
        unclosed         { return TOKEN_UNCLOSED_STRING; }
        'x' | "\xC3\x97" { return TOKEN_BY; }
        "("              { return TOKEN_OPEN; }
        ")"              { return TOKEN_CLOSE; }
        "["              { return TOKEN_OPEN_BRACKET; }
        "]"              { return TOKEN_CLOSE_BRACKET; }
        ","              { return TOKEN_COMMA; }
        ";"              { return TOKEN_SEMICOLON; }
        "="              { return TOKEN_EQUALS; }
        "+"              { return TOKEN_PLUS; }
        "-"              { return TOKEN_MINUS; }
        "*"              { return TOKEN_STAR; }
        "^"              { return TOKEN_CARET; }
        *                { return TOKEN_STRAY; }
    */
}

Token lexer_scan(const char *text, size_t at) {
    while (lexer_is_space(text[at]))
        at++;
    const unsigned char *start = (const unsigned char *)text + at, *end = start;
    TokenKind kind = match(&end);
    return (Token){kind, at, (size_t)(end - start)};
}

Token lexer_rescan_hexadecimal(const char *text, Token token) {
    const unsigned char *start = (const unsigned char *)text + token.at, *end = start, *marker = start;
    const unsigned char **cursor = &end;
    /*!re2c
        '0x' [0-9a-fA-F]+ { return (Token){TOKEN_HEXADECIMAL, token.at, (size_t)(end - start)}; }
        *                 { return token; }
    */
}
