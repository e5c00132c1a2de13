#include "gen/spec/shape.h"

#include "gen/math/normal_form.h"

static const int64_t max_axis = (int64_t)1 << SPEC_MAX_AXIS_BITS;
static const int64_t max_points = (int64_t)1 << SPEC_MAX_TOTAL_BITS;

typedef struct {
    const char *name;
    Matrix unit; // its entry (0, 1) is 1, so in a multiple that entry is the size
} NamedLattice;

static const NamedLattice named_lattices[] = {
    {"hex", {2, {{2, 1}, {1, 2}}}},
    {"bcc", {3, {{0, 1, 1}, {1, 0, 1}, {1, 1, 0}}}},
    {"fcc", {3, {{-1, 1, 1}, {1, -1, 1}, {1, 1, -1}}}},
};

static bool scale_lattice(const NamedLattice *named, int64_t size, Matrix *shape) {
    Matrix scale = matrix_scalar(named->unit.rank, size);
    return matrix_multiply(&named->unit, &scale, shape);
}

static void read_named(Parser *parser, Matrix *shape) {
    const char *names[COUNT_OF(named_lattices)];
    for (int i = 0; i < COUNT_OF(names); i++)
        names[i] = named_lattices[i].name;
    const NamedLattice *named = &named_lattices[parser_choice(parser, "lattice", names, COUNT_OF(names))];
    parser_expect(parser, TOKEN_OPEN, "'(' and the lattice's size");
    (void)scale_lattice(named, parser_count(parser, "the lattice's size", max_axis), shape);
    parser_expect(parser, TOKEN_CLOSE, "')' after the lattice's one size");
}

static bool starts_number(Token token) {
    return token.kind == TOKEN_DIGITS || token.kind == TOKEN_FRACTION || token.kind == TOKEN_MINUS ||
           token.kind == TOKEN_PLUS;
}

static bool accept_axis_separator(Parser *parser) {
    if (parser->token.kind == TOKEN_COMMA && starts_number(parser_peek(parser))) {
        Token next = parser_peek(parser);
        if (next.at == parser->token.at + 1 && next.length == 3 && parser->text[next.at] == '0')
            PARSER_FAIL(parser, parser->token.at,
                        "a comma joins lengths; write thousands without one, as in 4096");
        return parser_accept(parser, TOKEN_COMMA);
    }
    if (parser->token.kind == TOKEN_STAR)
        PARSER_FAIL(parser, parser->token.at, "lengths are joined by 'x', as in 64x48");
    return parser_accept(parser, TOKEN_BY);
}

void shape_read_lengths(Parser *parser, const char *name, Matrix *shape) {
    do {
        if (shape->rank == MAX_RANK)
            PARSER_FAIL_LIMIT(parser, parser->token.at, "the rank is past the limit of %d axes", MAX_RANK);
        shape->at[shape->rank][shape->rank] = parser_count(parser, name, max_axis);
        shape->rank++;
    } while (accept_axis_separator(parser));
}

static int64_t read_entry(Parser *parser) {
    const Int128 limit = (Int128)1 << MATRIX_LIMIT_BITS;
    size_t at = parser->token.at;
    Int128 entry = parser_integer(parser, "a matrix entry", NUMBER_PLAIN);
    if (parser->token.kind == TOKEN_CARET)
        PARSER_FAIL(parser, parser->token.at, "a matrix entry cannot be a power; write its digits out");
    if (entry < -limit || entry > limit)
        PARSER_FAIL_LIMIT(parser, at, "a matrix entry is past the limit of 2^%d", MATRIX_LIMIT_BITS);
    return (int64_t)entry;
}

// Entries past the largest rank are only counted, so that the message can give the true size.
static int read_row(Parser *parser, Matrix *shape, int row) {
    int count = 0;
    do {
        int64_t entry = read_entry(parser);
        if (row < MAX_RANK && count < MAX_RANK)
            shape->at[row][count] = entry;
        count++;
    } while (parser_accept(parser, TOKEN_COMMA) || starts_number(parser->token));
    return count;
}

// Either [[8,4],[4,8]] or [8 4; 4 8].
static void read_matrix(Parser *parser, Matrix *shape) {
    size_t at = parser_advance(parser).at;
    bool is_nested = parser->token.kind == TOKEN_OPEN_BRACKET;
    int rows = 0, columns = 0;
    do {
        size_t row_at = parser->token.at;
        if (is_nested)
            parser_expect(parser, TOKEN_OPEN_BRACKET, "'[' and the matrix's next row");
        int count = read_row(parser, shape, rows++);
        if (is_nested)
            parser_expect(parser, TOKEN_CLOSE_BRACKET, "',' or ']' in the matrix's row");
        if (columns && count != columns)
            PARSER_FAIL(parser, row_at,
                        "the matrix is ragged, not square: row %d has length %d, row 1 has %d", rows, count,
                        columns);
        columns = count;
    } while (parser_accept(parser, is_nested ? TOKEN_COMMA : TOKEN_SEMICOLON));
    parser_expect(parser, TOKEN_CLOSE_BRACKET,
                  is_nested ? "',' or ']' in the matrix" : "';' or ']' in the matrix");
    if (rows != columns)
        PARSER_FAIL(parser, at, "the matrix must be square, but it is %d by %d%s", rows, columns,
                    rows == 1 ? "; lengths take no brackets, as in 64x48" : "");
    if (rows > MAX_RANK)
        PARSER_FAIL_LIMIT(parser, at, "the matrix has rank %d, past the limit of %d", rows, MAX_RANK);
    shape->rank = rows;
}

static bool has_long_axis(const Matrix *periods, int64_t points) {
    Matrix box = hermite_form(periods, points);
    for (int i = 0; i < box.rank; i++)
        if (box.at[i][i] > max_axis)
            return true;
    return false;
}

static int64_t count_points(const Parser *parser, size_t at, const Matrix *shape) {
    int64_t determinant = 0;
    if (!matrix_determinant(shape, &determinant) || int_magnitude(determinant) > (uint64_t)max_points)
        PARSER_FAIL_LIMIT(parser, at, "the %s is past the limit of 2^%d points in all",
                          matrix_is_lengths(shape) ? "shape" : "matrix's determinant", SPEC_MAX_TOTAL_BITS);
    if (determinant == 0)
        PARSER_FAIL(parser, at, "the matrix is singular: its columns, the periods, must be independent");
    int64_t points = (int64_t)int_magnitude(determinant);
    if (points > max_axis) {
        Matrix transposed = matrix_transpose(shape);
        if (has_long_axis(shape, points) || has_long_axis(&transposed, points))
            PARSER_FAIL_LIMIT(parser, at, "the stored box is past the limit of 2^%d points on an axis",
                              SPEC_MAX_AXIS_BITS);
    }
    return points;
}

int64_t shape_read(Parser *parser, Matrix *shape) {
    Token first = parser->token;
    *shape = (Matrix){0};
    if (first.kind == TOKEN_OPEN_BRACKET)
        read_matrix(parser, shape);
    else if (starts_number(first))
        shape_read_lengths(parser, "a length", shape);
    else if (first.kind == TOKEN_WORD && parser_peek(parser).kind == TOKEN_OPEN)
        read_named(parser, shape);
    else
        parser_fail_expecting(parser, "a shape such as 1024, 64x48, hex(8) or [[8,4],[4,8]]");
    return count_points(parser, first.at, shape);
}

static bool write_named(Text *text, const Matrix *shape) {
    int64_t size = shape->at[0][1];
    for (int i = 0; size > 0 && i < COUNT_OF(named_lattices); i++) {
        Matrix scaled;
        if (scale_lattice(&named_lattices[i], size, &scaled) && matrix_equal(&scaled, shape)) {
            text_add(text, named_lattices[i].name);
            text_add(text, "(");
            text_add_integer(text, size);
            text_add(text, ")");
            return true;
        }
    }
    return false;
}

static void write_matrix(Text *text, const Matrix *shape) {
    for (int row = 0; row < shape->rank; row++) {
        text_add(text, row ? "],[" : "[[");
        for (int column = 0; column < shape->rank; column++) {
            text_add(text, column ? "," : "");
            text_add_integer(text, shape->at[row][column]);
        }
    }
    text_add(text, "]]");
}

void shape_write(Text *text, const Matrix *shape) {
    if (matrix_is_lengths(shape)) {
        for (int i = 0; i < shape->rank; i++) {
            text_add(text, i ? "x" : "");
            text_add_integer(text, shape->at[i][i]);
        }
    } else if (!write_named(text, shape)) {
        write_matrix(text, shape);
    }
}

const char *spec_shape_text(Job *job, const Matrix *shape) {
    Text text = {.job = job};
    shape_write(&text, shape);
    return text_string(&text);
}
