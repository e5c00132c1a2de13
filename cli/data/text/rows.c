#include "cli/data/text/rows.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

void rows_fail(const Rows *rows, const char *format, ...) {
    char message[JOB_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    input_fail(rows->survey->input, "line %" PRId64 ": %s", rows->line, message);
}

static bool next_line(Rows *rows) {
    const Survey *survey = rows->survey;
    while (survey->first + rows->replayed < survey->lines.count) {
        const Line *line = &survey->lines.items[survey->first + rows->replayed++];
        if (line->is_comment)
            continue;
        rows->at = rows->replayed == 1 && survey->list_start ? survey->list_start : line->text;
        rows->line = line->number;
        return true;
    }
    for (char *text; !survey->is_whole && (text = lines_next(rows->lines));) {
        if (cells_comment(text))
            continue;
        cells_cut_comment(text);
        if (cells_are_blank(text))
            continue;
        rows->at = text;
        rows->line = rows->lines->mark.number;
        return true;
    }
    return false;
}

static RowsEvent next_in_table(Rows *rows, Cell *cell) {
    if (!rows->is_in_row && !next_line(rows))
        return ROWS_END;
    rows->is_in_row = cells_next(&rows->at, rows->survey->separator, cell);
    return rows->is_in_row ? ROWS_CELL : ROWS_END_OF_ROW;
}

// Returns whether it ends a row.
static bool take_punctuation(Rows *rows) {
    char mark = *rows->at++;
    if (mark == ',' && !rows->awaits_comma)
        rows_fail(rows, "there is an empty cell in the list");
    rows->awaits_comma = mark == ']' || mark == '}';
    if (mark == '[' || mark == '{')
        rows->depth++;
    if (rows->awaits_comma && --rows->depth < 0)
        rows_fail(rows, "'%c' closes nothing", mark);
    rows->deepest = rows->depth > rows->deepest ? rows->depth : rows->deepest;
    if (rows->depth == 0 && (*rows->at == ')' || strncmp(rows->at, ", dtype=", strlen(", dtype=")) == 0))
        rows->at = strchr(rows->at, ')') ? strchr(rows->at, ')') + 1 : rows->at; // as NumPy shows an array
    return mark != ',' && rows->is_in_row;
}

// A row ends at a bracket or a semicolon, and not with its line: long lists are wrapped.
static RowsEvent next_in_list(Rows *rows, Cell *cell) {
    for (;;) {
        if ((!rows->at || !*rows->at) && !next_line(rows)) {
            if (rows->depth > 0)
                rows_fail(rows, "the file is cut off: a bracket is still open");
            return ROWS_END;
        }
        if (*rows->at == ' ' || *rows->at == '\t') {
            rows->at++;
        } else if (!strchr(",;[]{}", *rows->at)) {
            *cell = cells_next_in_list(&rows->at);
            if (rows->depth == 0)
                rows_fail(rows, "%s is outside the brackets", cells_show(rows->survey->input->job, *cell));
            rows->is_in_row = rows->awaits_comma = true;
            return ROWS_CELL;
        } else if (take_punctuation(rows)) {
            rows->is_in_row = false;
            return ROWS_END_OF_ROW;
        }
    }
}

RowsEvent rows_next(Rows *rows, Cell *cell) {
    return rows->survey->list_start ? next_in_list(rows, cell) : next_in_table(rows, cell);
}
