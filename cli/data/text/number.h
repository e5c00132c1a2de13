// Real and complex numbers as people and their programs write them.
#ifndef CLI_DATA_TEXT_NUMBER_H
#define CLI_DATA_TEXT_NUMBER_H

#include "cli/data/data.h"

enum { NUMBER_MOST_BYTES = 1200 }; // room for any double in full

// How digits are punctuated.
typedef struct {
    char mark;        // the decimal mark that it has or implies: '.', ',' or 0
    bool is_grouped;  // by the other mark, as in 1,234.5
    bool is_doubtful; // 1,234 or 1.234, where the mark might only group the digits
} Punctuation;

typedef struct {
    const char *text; // NULL for a part that is left out; an empty one stands for 1
    size_t length;
    bool is_negative;
    Punctuation punctuation;
} Part;

typedef struct {
    char text[NUMBER_MOST_BYTES + 1];
    Part re, im;
} Number;

// False unless the whole text is one number.
bool number_parse(const char *text, size_t length, Number *number);

// True only if it cannot overflow a float; much quicker to tell than its value.
bool number_is_modest(const Part *part);

// Rounded once, to that precision. Any mark but `decimal_mark` is skipped.
long double number_value(const Part *part, char decimal_mark, Precision precision);

// Exactly, however long it is; false unless it is a whole number.
bool number_residue(const Part *part, char decimal_mark, uint64_t modulus, uint64_t *residue);

// Whether the text is what programs put for a value that is missing or not finite, such as NaN or #DIV/0!.
bool number_is_placeholder(const char *text, size_t length);

#endif
