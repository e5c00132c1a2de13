// Cuts a line of text into cells.
#ifndef CLI_DATA_TEXT_CELLS_H
#define CLI_DATA_TEXT_CELLS_H

#include "gen/base/job.h"

// Without its quotes, or any blanks at its ends.
typedef struct {
    const char *text;
    size_t length;
    bool is_quoted;
} Cell;

// Takes the cell at *at and its separator; a separator of ' ' is any run of blanks. False after the last.
bool cells_next(const char **at, char separator, Cell *cell);

// Takes the cell at *at, which ends at a blank or at the punctuation of a list.
Cell cells_next_in_list(const char **at);

// The text after the mark that makes the whole line a comment, or NULL.
const char *cells_comment(const char *line);
// Cuts off a comment that follows data.
void cells_cut_comment(char *line);
// Whether the line has only blanks and separators.
bool cells_are_blank(const char *line);

// In quotes, and shortened to suit a message.
const char *cells_show(Job *job, Cell cell);

#endif
