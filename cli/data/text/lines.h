// Text in any common encoding and with any line end, as lines of tidy UTF-8.
//
// Typographic minus signs and full-width forms become ASCII, and invisible characters go.
#ifndef CLI_DATA_TEXT_LINES_H
#define CLI_DATA_TEXT_LINES_H

#include "cli/data/input.h"

// Stands for a no-break space between groups of digits. Any other such space becomes a plain one.
#define DIGIT_GAP '\x01'

typedef struct {
    char *bytes;
    size_t length, capacity;
} LineBuffer;

// Where reading has got to.
typedef struct {
    int64_t position, number;
    bool follows_return;
} LineMark;

typedef struct {
    Input *input;
    int unit_bytes; // 1 for UTF-8 or a Windows code page, 2 for UTF-16, 4 for UTF-32
    bool is_big_endian;
    LineMark mark;
    LineBuffer raw, tidy;
} Lines;

Lines *lines_open(Input *input);

// NULL at the end. The line lasts until the next call, and its number is mark.number.
char *lines_next(Lines *lines);
void lines_return_to(Lines *lines, LineMark mark);

#endif
