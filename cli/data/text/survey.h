// Works out from the first lines of a text how it is laid out: what separates its cells, where its
// numbers start, and what its columns are called. The rest of the text is then held to that.
#ifndef CLI_DATA_TEXT_SURVEY_H
#define CLI_DATA_TEXT_SURVEY_H

#include "cli/data/data.h"
#include "cli/data/text/cells.h"
#include "cli/data/text/lines.h"

typedef struct {
    const char *text;
    int64_t number;
    bool is_comment;
} Line;

typedef struct {
    Input *input;
    const Request *request;
    LIST(Line) lines; // those that were read, less the blank ones
    bool is_whole;    // there are no more

    int first;              // the line where the data starts
    const char *list_start; // if the data is a list in brackets, its first bracket
    char separator;
    int64_t indent, width; // of a table: the empty columns at its left, and those with all the others
    const Line *header;    // NULL, or the line that seems to name the columns
    const char *note;
} Survey;

Survey survey_text(Lines *lines, const Request *request);

// Counted from 0; -1 for none.
typedef struct {
    int64_t re, im;
} Columns;

// The columns that hold the values: those that --column names, or the header does; two of -1 stand for all.
Columns survey_columns(const Survey *survey);

#endif
