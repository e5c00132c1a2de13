// Finds columns by the names above them.
#include "cli/data/text/survey.h"
#include "gen/base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_LISTED = 8 };

static Cell cell_of(const Survey *survey, const Line *line, int64_t column) {
    const char *at = line->text;
    Cell cell;
    for (int64_t i = 0; i <= column; i++)
        if (!cells_next(&at, survey->separator, &cell))
            return (Cell){"", 0, false};
    return cell;
}

static const char *list_columns(const Survey *survey) {
    Job *job = survey->input->job;
    Text list = {.job = job};
    text_printf(&list, "it has %" PRId64 " column%s", survey->width, survey->width == 1 ? "" : "s");
    for (int64_t i = 0; survey->header && i < survey->width && i < MOST_LISTED; i++)
        text_printf(&list, "%s %s", i ? "," : ":", cells_show(job, cell_of(survey, survey->header, i)));
    return text_string(&list);
}

// "Time (s)" also answers to "time", unless the match must be exact.
static bool is_called(Cell cell, const char *name, bool is_exact) {
    size_t length = strlen(name);
    if (cell.length < length || strncasecmp(cell.text, name, length) != 0)
        return false;
    const char *rest = cell.text + length;
    rest += cell.length > length ? strspn(rest, " ") : 0;
    return cell.length == length || (!is_exact && (*rest == '(' || *rest == '['));
}

static int64_t find_in_line(const Survey *survey, const Line *line, const char *name, bool is_exact) {
    const char *at = line->text;
    Cell cell;
    int64_t found = -1;
    int64_t count = 0;
    for (; cells_next(&at, survey->separator, &cell); count++) {
        if (is_called(cell, name, is_exact) && found >= 0)
            input_fail(survey->input,
                       "line %" PRId64 ": two columns are called '%.80s'; give --column a number",
                       line->number, name);
        found = is_called(cell, name, is_exact) ? count : found;
    }
    bool is_aligned = survey->separator == ' ' ? count == survey->width : count >= survey->width;
    return is_aligned ? found : -1;
}

static int64_t find_name(const Survey *survey, const char *name) {
    for (int is_exact = 1; is_exact >= 0; is_exact--) {
        for (int i = survey->first - 1; i >= 0; i--) {
            int64_t column = find_in_line(survey, &survey->lines.items[i], name, is_exact);
            if (column >= 0)
                return column;
        }
    }
    return -1;
}

static int64_t find_column(const Survey *survey, const char *word) {
    word += strspn(word, " ");
    char *end;
    int64_t number = strtoll(word, &end, 10);
    if (*end || end == word) {
        int64_t column = find_name(survey, word);
        if (column < 0)
            input_fail(survey->input, "no column is called '%.80s'; %s", word, list_columns(survey));
        return column;
    }
    if (number < 1)
        input_fail(survey->input, "--column counts from 1");
    if (number > survey->width && !survey->list_start && !survey->header)
        input_fail(survey->input, "there is no column %" PRId64 "; %s", number, list_columns(survey));
    return number - 1;
}

static bool starts_with(Cell cell, const char *prefix) {
    return cell.length >= strlen(prefix) && strncasecmp(cell.text, prefix, strlen(prefix)) == 0;
}

// A column of these says where each value belongs, and is no value itself.
static bool names_an_axis(Cell cell) {
    static const char *const WORDS[] = {"t",   "n",   "k",       "f",      "#",    "id", "idx",
                                        "bin", "sec", "seconds", "sample", "year", "day"};
    static const char *const STARTS[] = {"time", "index", "freq", "date", "zeit", "temps", "tiempo", "t_"};
    bool is_axis = cell.length == 0;
    for (int i = 0; i < COUNT_OF(WORDS); i++)
        is_axis |= is_called(cell, WORDS[i], false);
    for (int i = 0; i < COUNT_OF(STARTS); i++)
        is_axis |= starts_with(cell, STARTS[i]);
    return is_axis;
}

static int64_t find_any(const Survey *survey, const char *const *names) {
    int64_t column = -1;
    for (; *names && column < 0; names++)
        column = find_name(survey, *names);
    return column;
}

// A spreadsheet pads a title with empty cells, to the width of the table.
static bool is_title(const Survey *survey) {
    const char *at = survey->header->text;
    Cell cell;
    for (int64_t i = 0; cells_next(&at, survey->separator, &cell); i++)
        if (i > survey->indent && cell.length > 0)
            return false;
    return !names_an_axis(cell_of(survey, survey->header, survey->indent));
}

// With no --column, a header may still name the two parts, or show that the columns are not all values.
static Columns default_columns(const Survey *survey) {
    const Request *request = survey->request;
    if (!survey->header || survey->width - survey->indent < 2 || is_title(survey))
        return (Columns){-1, -1};
    Columns parts = {find_any(survey, (const char *[]){"re", "real", "real part", "realteil", NULL}),
                     find_any(survey, (const char *[]){"im", "imag", "imaginary", "imaginary part",
                                                       "imaginärteil", NULL})};
    if (parts.re >= 0 && parts.im >= 0)
        return parts;
    Cell first = cell_of(survey, survey->header, survey->indent);
    Cell second = cell_of(survey, survey->header, survey->indent + 1);
    bool is_pair = survey->width - survey->indent == 2 && request->side.is_complex;
    bool has_axis = names_an_axis(first) || (is_pair && names_an_axis(second));
    bool is_plainly_named = survey->separator != ' ' && !survey->header->is_comment;
    if (is_pair ? has_axis : !request->has_shape && (has_axis || is_plainly_named))
        input_fail(survey->input, "line %" PRId64 ": %s; say which holds the values with --column NAME%s",
                   survey->header->number, list_columns(survey),
                   request->side.is_complex ? ", or --column RE,IM" : "");
    return (Columns){-1, -1};
}

Columns survey_columns(const Survey *survey) {
    const char *wanted = survey->request->column;
    if (!wanted)
        return default_columns(survey);
    const char *comma = strchr(wanted, ',');
    if (!comma || find_name(survey, wanted) >= 0)
        return (Columns){find_column(survey, wanted), -1};
    const char *first = text_format(survey->input->job, "%.*s", (int)(comma - wanted), wanted);
    return (Columns){find_column(survey, first), find_column(survey, comma + 1)};
}
