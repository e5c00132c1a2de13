#include "cli/data/text/survey.h"

#include "cli/data/text/number.h"
#include "gen/base/text.h"
#include "gen/math/integer.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { SURVEYED_LINES = 1000, SURVEYED_BYTES = 1 << 20, SURVEYED_CELLS = 1000 };

static void read_lines(Survey *survey, Lines *lines) {
    Job *job = survey->input->job;
    size_t bytes = 0;
    for (int count = 0; count < SURVEYED_LINES && (bytes < SURVEYED_BYTES || count < 2);) {
        char *text = lines_next(lines);
        survey->is_whole = !text;
        if (!text)
            return;
        const char *comment = cells_comment(text);
        bool is_skipped = lines->mark.number <= survey->request->skipped_lines;
        if (!comment)
            cells_cut_comment(text);
        const char *kept = comment ? comment : text;
        bool is_comment = comment || is_skipped;
        if (cells_are_blank(kept) || (is_comment && survey->lines.count >= SURVEYED_LINES))
            continue;
        size_t length = strlen(kept);
        PUSH(job, survey->lines, (Line){COPY(job, char, kept, length + 1), lines->mark.number, is_comment});
        count += !is_comment;
        bytes += is_comment ? 0 : length;
    }
}

// ---- One line ----

typedef struct {
    int64_t cells;
    int64_t indent, width;  // the empty cells before the first full one, and all cells up to the last
    int64_t numbers, words; // NaN and its like are numbers here, so that a first row of them is no header
    bool has_fraction;
    bool has_damage; // a word that starts as a number does, or a lone "" or dash
} Tally;

static void tally_cell(Tally *tally, Cell cell, char separator) {
    Number number;
    // Where blanks separate, 1,234.5 is more likely two cells that a comma separates.
    if (number_parse(cell.text, cell.length, &number) &&
        !(separator == ' ' && !cell.is_quoted && number.re.punctuation.is_grouped)) {
        tally->numbers++;
        tally->has_fraction |= number.re.punctuation.mark != 0;
    } else if (number_is_placeholder(cell.text, cell.length)) {
        tally->numbers++;
    } else {
        tally->words++;
        tally->has_damage |= isdigit((unsigned char)cell.text[strspn(cell.text, "+-.(")]) != 0;
    }
}

static Tally tally_text(const char *text, char separator) {
    Tally tally = {.has_damage = strcmp(text, "\"\"") == 0 || strcmp(text, "-") == 0};
    Cell cell;
    for (const char *at = text; cells_next(&at, separator, &cell); tally.cells++) {
        if (cell.length == 0)
            continue;
        tally.indent = tally.width ? tally.indent : tally.cells;
        tally.width = tally.cells + 1;
        if (tally.numbers + tally.words < SURVEYED_CELLS)
            tally_cell(&tally, cell, separator);
    }
    return tally;
}

static Tally tally_line(const Line *line, char separator) {
    return line->is_comment ? (Tally){0} : tally_text(line->text, separator);
}

static const char *show_line(const Survey *survey, const Line *line) {
    return cells_show(survey->input->job, (Cell){line->text, strlen(line->text), false});
}

// ---- Lists ----

// A bracket that opens numbers, after at most something like "x = np.array(".
static const char *list_start(const Line *line) {
    const char *bracket = line->is_comment ? NULL : strpbrk(line->text, "[{");
    if (!bracket)
        return NULL;
    const char *before = bracket;
    while (before > line->text && isblank((unsigned char)before[-1]))
        before--;
    const char *at = bracket + strspn(bracket, "[{ \t");
    Number number;
    Cell cell = cells_next_in_list(&at);
    bool opens_numbers = cell.length == 0 || number_parse(cell.text, cell.length, &number) ||
                         number_is_placeholder(cell.text, cell.length);
    return opens_numbers && (before == line->text || strchr("=(", before[-1])) ? bracket : NULL;
}

static bool find_list(Survey *survey) {
    for (int i = 0; i < survey->lines.count; i++) {
        const Line *line = &survey->lines.items[i];
        survey->first = i;
        survey->list_start = list_start(line);
        Tally tally = tally_line(line, survey->separator);
        if (survey->list_start || (tally.numbers > 0 && tally.words == 0))
            break;
    }
    return survey->list_start != NULL;
}

// ---- The first row ----

// The kind of line that holds the most numbers. A spec's count makes it safe to prefer any that has no words.
static Tally typical_row(const Survey *survey, const Tally *tallies) {
    bool prefers_plain = survey->request->has_shape && !survey->request->column;
    Tally typical = {0};
    int64_t most = 1;
    for (int i = 0; i < survey->lines.count; i++) {
        if (prefers_plain && tallies[i].numbers > 0 && tallies[i].words == 0)
            return tallies[i];
        int64_t numbers = 0;
        for (int j = 0; tallies[i].numbers > 0 && j <= i; j++)
            if (tallies[j].words == tallies[i].words && tallies[j].cells == tallies[i].cells)
                numbers += tallies[j].numbers;
        if (numbers >= most) {
            most = numbers;
            typical = tallies[i];
        }
    }
    return typical;
}

// Beside a column of labels, only its width tells a row from a line such as "rate,48000".
static bool is_row(Tally tally, Tally typical) {
    return tally.numbers > 0 && tally.words <= typical.words &&
           (typical.words == 0 || tally.cells == typical.cells);
}

static void find_first_row(Survey *survey) {
    Tally *tallies = NEW(survey->input->job, Tally, survey->lines.count);
    for (int i = 0; i < survey->lines.count; i++)
        tallies[i] = tally_line(&survey->lines.items[i], survey->separator);
    Tally typical = typical_row(survey, tallies);
    if (typical.numbers == 0) {
        const Line *last = survey->lines.count ? &survey->lines.items[survey->lines.count - 1] : NULL;
        if (last && !last->is_comment)
            input_fail(survey->input, "there are no numbers in it; line %" PRId64 " is %s", last->number,
                       show_line(survey, last));
        input_fail(survey->input, "there are no numbers in it");
    }
    bool is_told = survey->request->skipped_lines >= 0;
    int first = 0;
    while (is_told ? survey->lines.items[first].is_comment : !is_row(tallies[first], typical))
        first++;
    survey->first = first;
    survey->width = tallies[first].width;
    survey->indent = tallies[first].indent;
    for (int i = first; i < survey->lines.count; i++)
        if (tallies[i].width > 0)
            survey->indent = int_min(survey->indent, tallies[i].indent);
}

// ---- The separator ----

// Above all the lines that it turns wholly into numbers, and then those in which it finds any.
static int64_t merit(const Survey *survey, char separator, bool *splits) {
    int64_t score = 0;
    *splits = false;
    for (int i = 0; i < survey->lines.count; i++) {
        Tally tally = tally_line(&survey->lines.items[i], separator);
        if (tally.numbers > 0)
            score += tally.words ? 1 : 2 * SURVEYED_LINES;
        *splits |= tally.numbers > 0 && tally.cells > 1;
    }
    return score;
}

// What the lines say when each is either one number with a decimal comma or two whole ones.
typedef struct {
    int64_t rows;
    const Line *example;   // NULL where the two readings agree
    bool is_not_two;       // some line has a number such as 1,05 or -0,5
    bool has_whole_number; // before the last line, which may merely be cut off
} CommaEvidence;

static CommaEvidence weigh_commas(const Survey *survey) {
    CommaEvidence evidence = {0};
    for (int i = survey->first; i < survey->lines.count; i++) {
        const Line *line = &survey->lines.items[i];
        const char *text = line->text + strspn(line->text, " \t");
        const char *comma = strchr(text, ',');
        if (line->is_comment)
            continue;
        evidence.rows++;
        evidence.has_whole_number |= !comma && i + 1 < survey->lines.count;
        if (!comma)
            continue;
        evidence.is_not_two |=
            strncmp(text, "-0,", 3) == 0 || (comma[1] == '0' && isdigit((unsigned char)comma[2]));
        if (!evidence.example && comma[1] != '0')
            evidence.example = line;
    }
    return evidence;
}

// Whether the count of values fits only if each cell is one.
static bool shape_wants_cells(const Survey *survey, int64_t rows) {
    const Side *side = &survey->request->side;
    if (!survey->is_whole || !survey->request->has_shape)
        return survey->is_whole && rows == 1;
    bool is_flat = side->rank == 1 && side->values == side->points;
    return side->values == 2 * rows && (rows == 1 || !is_flat);
}

// Lines such as 1,5 read as well with blanks for the separator as with commas.
static char settle_commas(Survey *survey) {
    const Request *request = survey->request;
    survey->separator = ',';
    find_first_row(survey);
    CommaEvidence evidence = weigh_commas(survey);
    if (evidence.is_not_two)
        return ' ';
    if (survey->first > 0 && survey->width > 1 &&
        tally_text(survey->lines.items[survey->first - 1].text, ',').width == survey->width)
        return ',';
    if (request->column)
        return isdigit((unsigned char)request->column[0]) ? ',' : ' ';
    if (shape_wants_cells(survey, evidence.rows))
        return ',';
    if (!evidence.example)
        return request->side.is_complex && !evidence.has_whole_number ? ',' : ' ';
    if (!evidence.has_whole_number && (request->side.is_complex || !request->has_shape))
        input_fail(survey->input,
                   "line %" PRId64 ": %s is ambiguous: one number with a decimal comma, or two columns? "
                   "Settle it with --decimal comma or --separator comma",
                   evidence.example->number, show_line(survey, evidence.example));
    survey->note = "the commas are read as decimal marks; --separator comma would make columns of them";
    return ' ';
}

static char choose_separator(Survey *survey) {
    const Request *request = survey->request;
    if (request->separator)
        return request->separator;
    bool splits;
    char best = ' ';
    int64_t best_merit = merit(survey, ' ', &splits);
    for (const char *other = "\t;"; *other; other++) {
        int64_t other_merit = merit(survey, *other, &splits);
        if (splits && other_merit >= best_merit) {
            best = *other;
            best_merit = other_merit;
        }
    }
    int64_t comma_merit = merit(survey, ',', &splits);
    if (comma_merit > best_merit)
        return ',';
    if (comma_merit < best_merit || !splits || best != ' ' || request->decimal_mark == ',')
        return best;
    return request->decimal_mark == '.' ? ',' : settle_commas(survey);
}

// ---- What is above the data ----

// Where the spec gives a count, that will show whether a row was lost.
static void check_line_above(Survey *survey) {
    const Line *row = &survey->lines.items[survey->first];
    const Line *above = row - 1;
    if (above->is_comment || above->number + 1 != row->number || survey->request->has_shape)
        return;
    Tally tally = tally_line(above, survey->separator);
    bool is_as_wide = tally.cells == tally_line(row, survey->separator).cells;
    bool lacks_cells = tally.width < survey->width && survey->header && survey->header != above;
    if (tally.has_fraction || (is_as_wide && (tally.numbers > 0 || tally.has_damage || lacks_cells)))
        input_fail(survey->input,
                   "line %" PRId64 ": %s is either a heading or a row that lacks a number; "
                   "if it is a heading, say --skip %" PRId64,
                   above->number, show_line(survey, above), above->number);
    if (is_as_wide && survey->width > 1 && survey->header && survey->header != above &&
        !survey->header->is_comment)
        survey->note =
            text_format(survey->input->job, "line %" PRId64 ", %s, is taken for part of the header",
                        above->number, show_line(survey, above));
}

// The highest of the lines just above the data that are as wide, since a row of units may come between.
static void find_header(Survey *survey) {
    const Line *lines = survey->lines.items;
    for (int i = survey->first - 1; i >= 0; i--) {
        Tally tally = tally_text(lines[i].text, survey->separator);
        bool may_be_wider = survey->separator != ' ' && !lines[i].is_comment && !survey->header;
        if (tally.cells < survey->width || (tally.width > survey->width && !may_be_wider) ||
            (survey->header && (lines[i].is_comment || lines[i].number + 1 != lines[i + 1].number)))
            return;
        if (!survey->header ||
            (tally.width == survey->width && tally.indent <= survey->indent && !tally.numbers))
            survey->header = &lines[i];
    }
}

Survey survey_text(Lines *lines, const Request *request) {
    Survey survey = {.input = lines->input, .request = request, .separator = ','};
    read_lines(&survey, lines);
    if (find_list(&survey))
        return survey;
    survey.separator = choose_separator(&survey);
    find_first_row(&survey);
    find_header(&survey);
    if (survey.first > 0)
        check_line_above(&survey);
    return survey;
}
