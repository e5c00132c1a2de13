#include "cli/data/text/cells.h"

#include "cli/data/text/lines.h"
#include "cli/data/text/number.h"
#include "gen/base/text.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_SHOWN = 40 };

static const char *skip_blanks(const char *at, char separator) {
    while (*at == ' ' || (*at == '\t' && separator != '\t'))
        at++;
    return at;
}

static Cell trimmed(const char *start, const char *end, bool is_quoted) {
    while (start < end && isblank((unsigned char)*start))
        start++;
    while (end > start && isblank((unsigned char)end[-1]))
        end--;
    return (Cell){start, (size_t)(end - start), is_quoted};
}

// NULL unless a quoted cell starts here. A doubled quote does not end it.
static const char *closing_quote(const char *at) {
    if (*at != '"' && *at != '\'')
        return NULL;
    const char *close = strchr(at + 1, *at);
    while (close && close[1] == *at)
        close = strchr(close + 2, *at);
    return close;
}

// Where blanks separate cells, "1 + 2i" is still one. "1 -2i" is two, but NumPy's "1. -2.j" is one.
static const char *join_imaginary_part(const char *start, const char *end, const char *stops) {
    const char *next = skip_blanks(end, '\t');
    if (end == start || next == end || !(strchr("+-", end[-1]) || *next == '+' || *next == '-'))
        return end;
    const char *last = skip_blanks(next + (*next == '+' || *next == '-'), '\t');
    last += strcspn(last, stops);
    bool has_loose_sign = strchr("+-", end[-1]) || next[1] == ' ';
    bool is_numpy = last[-1] == 'j' && memchr(start, '.', (size_t)(end - start));
    Number number;
    bool is_sum = (has_loose_sign || is_numpy) && number_parse(start, (size_t)(last - start), &number);
    return is_sum ? last : end;
}

static Cell take_cell(const char **at, const char *stops, char separator) {
    const char *start = skip_blanks(*at, separator);
    const char *close = closing_quote(start);
    const char *after = close ? skip_blanks(close + 1, separator) : NULL;
    if (close && (strchr(stops, close[1]) || strchr(stops, *after))) {
        *at = after;
        return trimmed(start + 1, close, true);
    }
    const char *pair_end = *start == '(' ? memchr(start, ')', strnlen(start, 128)) : NULL;
    const char *end = pair_end ? pair_end : start;
    end += strcspn(end, stops);
    *at = separator == ' ' ? join_imaginary_part(start, end, stops) : end;
    return trimmed(start, *at, false);
}

bool cells_next(const char **at, char separator, Cell *cell) {
    if (!*at || (separator == ' ' && !*skip_blanks(*at, ' ')))
        return false;
    *cell = take_cell(at, separator == ' ' ? " \t" : (char[]){separator, '\0'}, separator);
    if (separator != ' ')
        *at = **at ? *at + 1 : NULL;
    return true;
}

Cell cells_next_in_list(const char **at) {
    return take_cell(at, " \t,;[]{}", ' ');
}

// A spreadsheet's #N/A is a cell, which must not vanish as a comment would.
static size_t comment_mark_length(const char *at) {
    if (*at == '#')
        return !number_is_placeholder(at, strcspn(at, " \t,;"));
    if (*at == '/')
        return at[1] == '/' ? 2 : 0;
    return *at == '%' || *at == '!';
}

const char *cells_comment(const char *line) {
    line = skip_blanks(line, ' ');
    if (strncmp(line, "```", 3) == 0)
        return "";
    size_t length = comment_mark_length(line);
    return length ? line + length : NULL;
}

// "5 %" is a percentage, and no comment.
void cells_cut_comment(char *line) {
    bool is_quoted = false;
    for (char *at = line; (at = strpbrk(at, "\"#%/!")); at++) {
        is_quoted ^= *at == '"';
        bool is_percentage = *at == '%' && strchr(",;\t+-0123456789", *skip_blanks(at + 1, '\t'));
        bool follows_data =
            at > line && isblank((unsigned char)at[-1]) && strcspn(line, "0123456789") < (size_t)(at - line);
        if (!is_quoted && follows_data && !is_percentage && comment_mark_length(at)) {
            *at = '\0';
            return;
        }
    }
}

// A lone "" is how a missing value is written in a single column.
bool cells_are_blank(const char *line) {
    bool is_all_quoted_and_empty = strpbrk(line, ",;\t") && !line[strspn(line, " \t,;\"")];
    return !line[strspn(line, " \t,;")] || is_all_quoted_and_empty;
}

const char *cells_show(Job *job, Cell cell) {
    size_t length = cell.length < LONGEST_SHOWN ? cell.length : LONGEST_SHOWN;
    while (length > 0 && length < cell.length && (cell.text[length] & 0xC0) == 0x80)
        length--;
    char *shown =
        (char *)text_format(job, "'%.*s%s'", (int)length, cell.text, length < cell.length ? "..." : "");
    for (char *gap = shown; (gap = strchr(gap, DIGIT_GAP));)
        *gap = ' ';
    return shown;
}
