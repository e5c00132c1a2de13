// The cells of a text's data one by one, whether it is a table or a list in brackets.
#ifndef CLI_DATA_TEXT_ROWS_H
#define CLI_DATA_TEXT_ROWS_H

#include "cli/data/text/survey.h"

typedef enum { ROWS_CELL, ROWS_END_OF_ROW, ROWS_END } RowsEvent;

// Starts as {.survey, .lines}, with the lines where the survey left them.
typedef struct {
    const Survey *survey;
    Lines *lines;
    int replayed;   // of the survey's lines of data
    const char *at; // in the present line; NULL at its end
    int64_t line;
    bool is_in_row;

    int depth, deepest; // of brackets
    bool awaits_comma;
} Rows;

RowsEvent rows_next(Rows *rows, Cell *cell);

_Noreturn void rows_fail(const Rows *rows, const char *format, ...) PRINTF_LIKE(2);

#endif
