#include "cli/data/text/number.h"

#include "cli/data/text/lines.h"
#include "gen/math/integer.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/*!re2c
    re2c:yyfill:enable = 0;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;

    digits = [0-9]+;
    exponent = [eEdD] [+-]? digits;
    lead = [1-9] [0-9]{0,2};
    group = [0-9]{3};
    whole = digits | lead ("\x01" group)+; // DIGIT_GAP
*/

// Gives the end of an unsigned real number, which is its start if there is none.
static const char *scan_real(const char *start, Punctuation *found) {
    const char *cursor = start, *marker;
    *found = (Punctuation){0};
    /*!re2c
        lead "." group                        { *found = (Punctuation){'.', false, true}; return cursor; }
        lead "," group                        { *found = (Punctuation){',', false, true}; return cursor; }
        whole exponent?                       { return cursor; }
        (whole "." digits? | "." digits) exponent? { found->mark = '.'; return cursor; }
        whole "," digits exponent?            { found->mark = ','; return cursor; }
        lead ("," group)+ ("." digits)?       { *found = (Punctuation){'.', true, false}; return cursor; }
        lead ("." group)+ ("," digits)?       { *found = (Punctuation){',', true, false}; return cursor; }
        *                                     { return start; }
    */
}

static const char *scan_imaginary_unit(const char *start) {
    const char *cursor = start + (*start == '*');
    /*!re2c
        [ijIJ] | "im" { return cursor; }
        *             { return start; }
    */
}

static const char *skip_spaces(const char *at) {
    while (*at == ' ')
        at++;
    return at;
}

static const char *scan_part(const char *at, Part *part) {
    part->is_negative = *at == '-';
    part->text = *at == '-' || *at == '+' ? skip_spaces(at + 1) : at;
    at = scan_real(part->text, &part->punctuation);
    part->length = (size_t)(at - part->text);
    return at;
}

// 1, 2i, 1+2i or 1 - i. NULL if it is none of them.
static const char *scan_sum(const char *at, Number *number) {
    at = scan_part(at, &number->re);
    if (number->re.length == 0)
        return NULL;
    const char *end = scan_imaginary_unit(at);
    if (end != at) {
        number->im = number->re;
        number->re = (Part){0};
        return end;
    }
    const char *sign = skip_spaces(at);
    if (*sign != '+' && *sign != '-')
        return at;
    at = scan_part(sign + (sign[0] == '+' && sign[1] == '-'), &number->im); // as printf("%g+%gi") leaves it
    end = scan_imaginary_unit(at);
    return end == at ? NULL : end;
}

// (1+2j) as Python has it, or (1,2) as C++ and Fortran do. Not (1), which to an accountant is negative.
static bool parse_parenthesized(char *inside, Number *number) {
    const char *end = scan_sum(skip_spaces(inside), number);
    if (end && number->im.text)
        return strcmp(skip_spaces(end), ")") == 0;
    char *comma = strchr(inside, ',');
    if (!comma || number->im.text)
        return false;
    *comma = '\0';
    end = scan_part(skip_spaces(inside), &number->re);
    const char *last = scan_part(skip_spaces(comma + 1), &number->im);
    return number->re.length && number->im.length && number->im.punctuation.mark != ',' &&
           !number->im.punctuation.is_grouped && !*skip_spaces(end) && strcmp(skip_spaces(last), ")") == 0;
}

bool number_parse(const char *text, size_t length, Number *number) {
    if (length > NUMBER_MOST_BYTES)
        return false;
    memcpy(number->text, text, length);
    number->text[length] = '\0';
    number->re = number->im = (Part){0};
    if (number->text[0] == '(')
        return parse_parenthesized(number->text + 1, number);
    const char *end = scan_sum(number->text, number);
    return end && !*end;
}

bool number_is_modest(const Part *part) {
    size_t digits = 0;
    while (digits < part->length && part->text[digits] <= '9')
        digits++;
    if (digits == part->length)
        return digits <= FLT_MAX_10_EXP;
    long exponent = strtol(part->text + digits + 1, NULL, 10);
    return exponent <= FLT_MAX_10_EXP - (long)digits;
}

long double number_value(const Part *part, char decimal_mark, Precision precision) {
    if (!part->text)
        return 0;
    char plain[NUMBER_MOST_BYTES + 1];
    size_t length = 0;
    for (const char *at = part->text; at < part->text + part->length; at++) {
        if (*at == decimal_mark)
            plain[length++] = '.';
        else if (*at == 'd' || *at == 'D')
            plain[length++] = 'e';
        else if (*at != '.' && *at != ',' && *at != DIGIT_GAP)
            plain[length++] = *at;
    }
    plain[length] = '\0';
    long double size = 1;
    if (length)
        size = precision == PRECISION_F32 ? strtof(plain, NULL) : strtod(plain, NULL);
    return part->is_negative ? -size : size;
}

bool number_residue(const Part *part, char decimal_mark, uint64_t modulus, uint64_t *residue) {
    const long most_exponent = 1L << 30;
    char digits[NUMBER_MOST_BYTES];
    size_t count = 0, at = 0;
    long exponent = 0;
    for (bool is_fraction = false; at < part->length && !strchr("eEdD", part->text[at]); at++) {
        is_fraction |= part->text[at] == decimal_mark;
        if (part->text[at] >= '0' && part->text[at] <= '9') {
            digits[count++] = part->text[at];
            exponent -= is_fraction;
        }
    }
    long written = at < part->length ? strtol(part->text + at + 1, NULL, 10) : 0;
    if (written > most_exponent || written < -most_exponent)
        return false;
    for (exponent += written; exponent < 0 && count > 0; exponent++)
        if (digits[--count] != '0')
            return false;
    uint64_t size = part->text && part->length == 0;
    for (size_t i = 0; i < count; i++)
        size = mod_add(mod_multiply(size, 10, modulus), (uint64_t)(digits[i] - '0') % modulus, modulus);
    size = mod_multiply(size, mod_power(10, (uint64_t)int_max(exponent, 0), modulus), modulus);
    *residue = part->is_negative ? mod_subtract(0, size, modulus) : size;
    return true;
}

bool number_is_placeholder(const char *text, size_t length) {
    char word[24] = {0};
    if (length >= sizeof word)
        return false;
    memcpy(word, text, length);
    const char *cursor = word, *marker;
    /*!re2c
        ([+-]? ('nan' | 'inf' | 'infinity') | 'n/a' | "NA" | 'null') "\x00" { return true; }
        ("#N/A" | "#NV" | "#" [A-Z][A-Z/0]+ [!?]) "\x00"                                       { return true; }
        *                                                                                      { return false; }
    */
}
