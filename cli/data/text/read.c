// Text as a source of values. It is read twice where it can be: first to check it and find its shape.
#include "cli/base/progress.h"
#include "cli/data/format.h"
#include "cli/data/text/number.h"
#include "cli/data/text/rows.h"
#include "gen/base/text.h"
#include "gen/math/integer.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

// All that changes during one reading.
typedef struct {
    Rows rows;
    int64_t row_count, first_line;
    int64_t width;          // of the first row, up to its last full cell
    int64_t most_cells;     // that a row may fill
    int64_t column, filled; // in this row: the cells so far, and those up to the last full one
    Value chosen;           // from the columns that were asked for

    char decimal_mark;
    int64_t mark_line;
    const char *doubt; // the first cell with a decimal mark, while all are like 1,234
    bool has_complex;
    bool is_dry; // the values are not wanted
} Pass;

typedef struct {
    Source source;
    Request request;
    Survey survey;
    Columns columns;
    Pass pass;
} TextSource;

static const char *mark_name(char mark) {
    return mark == ',' ? "comma" : "point";
}

static const char *show(const TextSource *self, Cell cell) {
    return cells_show(self->source.input->job, cell);
}

// The first decimal mark decides for the whole file.
static void hold_to_one_mark(TextSource *self, Cell cell, Punctuation punctuation) {
    Pass *pass = &self->pass;
    char told = self->request.decimal_mark;
    if (told && punctuation.mark != told && !punctuation.is_doubtful)
        rows_fail(&pass->rows, "%s does not have the decimal %s that --decimal asks for", show(self, cell),
                  mark_name(told));
    if (told)
        return;
    if (!pass->decimal_mark) {
        pass->decimal_mark = punctuation.mark;
        pass->mark_line = pass->rows.line;
        pass->doubt = punctuation.mark == ',' && self->survey.separator != ';' ? show(self, cell) : NULL;
    }
    if (punctuation.mark != pass->decimal_mark)
        rows_fail(&pass->rows,
                  "%s seems to have a decimal %s, but line %" PRId64 " has a decimal %s; "
                  "if one mark only groups thousands, name the other with --decimal",
                  show(self, cell), mark_name(punctuation.mark), pass->mark_line,
                  mark_name(pass->decimal_mark));
    if (!punctuation.is_doubtful)
        pass->doubt = NULL;
}

static long double part_value(TextSource *self, Cell cell, const Part *part) {
    if (part->punctuation.mark)
        hold_to_one_mark(self, cell, part->punctuation);
    uint64_t modulus = self->request.side.modulus, residue = 0;
    if (modulus && !number_residue(part, self->pass.decimal_mark, modulus, &residue))
        rows_fail(&self->pass.rows, "%s is not an integer, and a fraction is no residue", show(self, cell));
    if (modulus)
        return residue;
    if (self->pass.is_dry && number_is_modest(part))
        return 0;
    Precision precision = self->request.side.precision;
    long double value = number_value(part, self->pass.decimal_mark, precision);
    if (isinf(value))
        rows_fail(&self->pass.rows, "%s is too large for %s", show(self, cell),
                  precision == PRECISION_F32 ? "f32" : "f64");
    return value;
}

static Value cell_value(TextSource *self, Cell cell) {
    Number number;
    if (!number_parse(cell.text, cell.length, &number)) {
        bool may_be_label = self->pass.row_count == 0 && self->survey.width > 1 && self->columns.re < 0;
        rows_fail(&self->pass.rows, "%s is not a %snumber%s", show(self, cell),
                  number_is_placeholder(cell.text, cell.length) ? "finite " : "",
                  may_be_label ? "; --column picks the column that holds the values" : "");
    }
    self->pass.has_complex |= number.im.text != NULL;
    long double re = part_value(self, cell, &number.re);
    return (Value){re, part_value(self, cell, &number.im)};
}

static _Noreturn void fail_empty(const TextSource *self, int64_t column) {
    rows_fail(&self->pass.rows, "column %" PRId64 " is empty", column + 1);
}

static void take_chosen_cell(TextSource *self, Cell cell, int64_t column) {
    if (cell.length == 0)
        fail_empty(self, column);
    Value value = cell_value(self, cell);
    if (self->columns.im >= 0 && value.im != 0)
        rows_fail(&self->pass.rows, "%s is complex, so it cannot be one part of a value", show(self, cell));
    if (column == self->columns.re)
        self->pass.chosen = (Value){value.re, self->pass.chosen.im + value.im};
    if (column == self->columns.im)
        self->pass.chosen.im = value.re;
}

// Spreadsheets often end in such a row, whose number is no sample.
static bool labels_a_summary(Cell cell) {
    static const char *const WORDS[] = {"total", "grand total", "sum", "mean", "average", "summe", "gesamt"};
    cell.length -= cell.length > 0 && cell.text[cell.length - 1] == ':';
    for (int i = 0; i < COUNT_OF(WORDS) && cell.length > 0 && isalpha((unsigned char)*cell.text); i++)
        if (strlen(WORDS[i]) == cell.length && strncasecmp(cell.text, WORDS[i], cell.length) == 0)
            return true;
    return false;
}

// Returns whether the cell is a value by itself. Empty cells at the end of a row are left to end_row.
static bool take_cell(TextSource *self, Cell cell, Value *value) {
    Pass *pass = &self->pass;
    int64_t column = pass->column++;
    int64_t expected = int_max(pass->filled, self->survey.indent);
    if (cell.length > 0)
        pass->filled = column + 1;
    if (column == 0 && labels_a_summary(cell))
        rows_fail(&pass->rows, "%s marks a summary, not a sample; remove the row, or start it with #",
                  show(self, cell));
    if (column == self->columns.re || column == self->columns.im)
        take_chosen_cell(self, cell, column);
    if (self->columns.re >= 0 || cell.length == 0)
        return false;
    if (column < expected)
        rows_fail(&pass->rows, "%s is in a column that is empty in the rows above", show(self, cell));
    if (column > expected)
        fail_empty(self, expected);
    *value = cell_value(self, cell);
    return true;
}

static int64_t header_width(const TextSource *self) {
    const char *at = self->survey.header ? self->survey.header->text : NULL;
    int64_t width = 0;
    Cell cell;
    for (int64_t count = 1; cells_next(&at, self->survey.separator, &cell); count++)
        width = cell.length ? count : width;
    return width;
}

static void end_row(TextSource *self) {
    Pass *pass = &self->pass;
    bool takes_all = self->columns.re < 0;
    if (pass->row_count++ == 0) {
        pass->first_line = pass->rows.line;
        pass->width = pass->filled;
        pass->most_cells = takes_all ? pass->filled : pass->column;
        if (takes_all && pass->filled < int_min(pass->column, int_max(header_width(self), 1)))
            fail_empty(self, pass->filled);
    }
    if (takes_all && pass->filled < int_min(pass->width, pass->column))
        fail_empty(self, pass->filled);
    int64_t cells = pass->column < pass->width ? pass->column : pass->filled;
    if (pass->column < pass->width || pass->filled > pass->most_cells)
        rows_fail(&pass->rows, "this row has %" PRId64 " cell%s, but that on line %" PRId64 " has %" PRId64,
                  cells, cells == 1 ? "" : "s", pass->first_line, pass->width);
    int64_t needed = int_max(self->columns.re, self->columns.im) + 1;
    if (pass->column < needed)
        rows_fail(&pass->rows, "there is no column %" PRId64, needed);
    pass->column = pass->filled = 0;
}

static bool next_value(TextSource *self, Value *value) {
    Pass *pass = &self->pass;
    Cell cell;
    for (RowsEvent event; (event = rows_next(&pass->rows, &cell)) != ROWS_END;) {
        if (event == ROWS_CELL && take_cell(self, cell, value))
            return true;
        if (event == ROWS_CELL)
            continue;
        end_row(self);
        *value = pass->chosen;
        pass->chosen = (Value){0, 0};
        if (self->columns.re >= 0)
            return true;
    }
    if (pass->doubt)
        input_fail(self->source.input,
                   "line %" PRId64
                   ": %s is ambiguous: is the comma a decimal mark, or does it group thousands? "
                   "Settle it with --decimal comma or --decimal point",
                   pass->mark_line, pass->doubt);
    return false;
}

static int64_t read_values(Source *source, Value *values, int64_t count) {
    int64_t done = 0;
    while (done < count && next_value((TextSource *)source, &values[done]))
        done++;
    return done;
}

static void start_pass(TextSource *self, Lines *lines) {
    self->pass =
        (Pass){.rows = {.survey = &self->survey, .lines = lines}, .decimal_mark = self->request.decimal_mark};
}

static void describe(TextSource *self, int64_t rows, int64_t width) {
    Source *source = &self->source;
    width = self->columns.re >= 0 ? 1 : width - self->survey.indent;
    source->extent = (Extent){2, {rows, width}};
    source->may_pair = width == 2 && !self->pass.has_complex;
    if (self->pass.rows.deepest > 2 && !self->request.has_shape)
        input_fail(source->input, "its lists are nested over two deep, so the spec must give the shape");
}

static void measure(TextSource *self, Lines *lines) {
    Input *input = self->source.input;
    Job *job = input->job;
    input_keep(input);
    LineMark after_survey = lines->mark;
    self->pass.is_dry = self->columns.im < 0; // two chosen cells are checked for being real
    Value values[VALUES_AT_ONCE];
    while (read_values(&self->source, values, VALUES_AT_ONCE) == VALUES_AT_ONCE)
        progress_show("reading", input->position, input->size);
    const Pass *pass = &self->pass;
    describe(self, pass->row_count, pass->width);
    if (pass->first_line == pass->rows.line)
        self->source.hint = text_format(job, "the data is on line %" PRId64, pass->first_line);
    else
        self->source.hint = text_format(job, "the data is on lines %" PRId64 " to %" PRId64, pass->first_line,
                                        pass->rows.line);
    if (self->survey.first > 0 && !self->survey.lines.items[self->survey.first - 1].is_comment)
        self->source.hint =
            text_format(job, "%s, and line %" PRId64 " was taken for a heading", self->source.hint,
                        self->survey.lines.items[self->survey.first - 1].number);
    lines_return_to(lines, after_survey);
    start_pass(self, lines);
}

Source *text_open(Input *input, const Request *request) {
    TextSource *self = NEW(input->job, TextSource, 1);
    Lines *lines = lines_open(input);
    self->request = *request;
    self->survey = survey_text(lines, &self->request);
    self->columns = survey_columns(&self->survey);
    self->source = (Source){.input = input, .note = self->survey.note, .read = read_values};
    start_pass(self, lines);
    if (request->may_stream && input->size < 0 && !self->survey.is_whole && !self->survey.list_start)
        describe(self, UNKNOWN_LENGTH, self->survey.width);
    else
        measure(self, lines);
    return &self->source;
}
