// fftsmith layout: which sample and which frequency is stored where.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "cli/base/json.h"
#include "cli/command.h"
#include "cli/layout_svg.h"
#include "gen/base/text.h"
#include "gen/compile.h"
#include "gen/math/integer.h"
#include "gen/spec/arrangement.h"

enum { USUAL_TEXT_ROWS = 1024, USUAL_JSON_BITS = 24 };

// Holds a vector of fractions. Rows are not allocated from the job, since there may be billions.
enum { CELL_BYTES = MAX_RANK * sizeof "-9223372036854775808/9223372036854775807, " + sizeof "()" };

// What the results of a kind are called.
typedef struct {
    const char *heading, *plural;
} Noun;

typedef struct {
    const Spec *spec;
    Lattice lattice;
    Arrangement samples, results;
    bool has_frequencies;
    Noun noun;
    int rank;
    int64_t positions;  // on the longer side
    int64_t first, end; // those to list
} Layout;

// The shorter side ends before the last rows.
typedef struct {
    bool has_sample, has_result;
    int64_t sample[MAX_RANK], result[MAX_RANK], numerators[MAX_RANK];
} Row;

static Layout layout_of(const Spec *spec) {
    Layout layout = {.spec = spec,
                     .lattice = lattice_of(&spec->shape),
                     .samples = arrangement_of_samples(spec),
                     .results = arrangement_of_results(spec),
                     .has_frequencies = arrangement_has_frequencies(spec),
                     .noun = {"coefficient k", "coefficients"},
                     .rank = spec->shape.rank};
    if (layout.has_frequencies)
        layout.noun = (Noun){"frequency k", "frequencies"};
    else if (strcmp(spec->kind, "conv") == 0)
        layout.noun = (Noun){"result n", "results"};
    layout.positions = int_max(layout.samples.points, layout.results.points);
    return layout;
}

static Row row_at(const Layout *layout, int64_t position) {
    Row row = {.has_sample = position < layout->samples.points,
               .has_result = position < layout->results.points};
    arrangement_vector(&layout->samples, position, row.sample);
    arrangement_vector(&layout->results, position, row.result);
    lattice_reduced_frequency(&layout->lattice, row.result, row.numerators);
    return row;
}

// The entries over a denominator, in lowest terms, between two brackets.
static const char *spell_vector(char *cell, const char *brackets, const int64_t *entries, int rank,
                                int64_t denominator) {
    char *next = cell;
    *next++ = brackets[0];
    for (int i = 0; i < rank; i++) {
        int64_t common = int_gcd(entries[i], denominator);
        next += sprintf(next, "%s%" PRId64, i ? ", " : "", entries[i] / common);
        if (denominator != common)
            next += sprintf(next, "/%" PRId64, denominator / common);
    }
    *next++ = brackets[1];
    *next = '\0';
    return cell;
}

// ---- Text ----

static int digit_count(int64_t value) {
    return snprintf(NULL, 0, "%" PRId64, value);
}

static void print_matrix(const char *label, const Matrix *matrix) {
    int width = 0;
    for (int row = 0; row < matrix->rank; row++)
        for (int column = 0; column < matrix->rank; column++)
            width = (int)int_max(width, digit_count(matrix->at[row][column]));
    for (int row = 0; row < matrix->rank; row++) {
        printf("%-22s[", row ? "" : label);
        for (int column = 0; column < matrix->rank; column++)
            printf(" %*" PRId64, width, matrix->at[row][column]);
        printf(" ]\n");
    }
}

static void print_lengths(const char *label, const int64_t *lengths, int rank) {
    printf("%-22s", label);
    for (int i = 0; i < rank; i++)
        printf("%s%" PRId64, i ? " x " : "", lengths[i]);
    printf("\n");
}

static void print_summary(Job *job, const Layout *layout) {
    const Spec *spec = layout->spec;
    const Lattice *lattice = &layout->lattice;
    const char *results = layout->noun.plural;
    printf("%s: %" PRId64 " point%s\n\n", spec->canonical, spec->points, spec->points == 1 ? "" : "s");
    print_matrix("periods (columns), N", &spec->shape);
    print_matrix("Hermite form of N", &lattice->samples.hermite);
    print_matrix("Hermite form of N^T", &lattice->frequencies.hermite);
    print_lengths("Smith form", smith_form(&spec->shape, spec->points).lengths, layout->rank);
    print_lengths("box of samples", layout->samples.lengths, layout->rank);
    print_lengths(text_format(job, "box of %s", results), layout->results.lengths, layout->rank);
    printf("\nThe input holds the %s and the output the %s, each box in row-major order.\n",
           spec->inverse ? results : "samples", spec->inverse ? "samples" : results);
    if (layout->results.is_bit_reversed)
        printf("The %s are then put in bit-reversed order.\n", results);
    if (layout->results.points < layout->samples.points)
        printf("At a frequency k that is left out, the value is the conjugate of that at -k.\n");
    if (spec->batch > 1 || spec->inner > 1)
        printf("The data is [batch %" PRId64 "][position][inner %" PRId64 "].\n", spec->batch, spec->inner);
}

static int column_width(const char *heading, const Arrangement *side) {
    int64_t last[MAX_RANK];
    char cell[CELL_BYTES];
    arrangement_vector(side, side->points - 1, last);
    spell_vector(cell, "()", last, side->whole.hermite.rank, 1);
    return (int)int_max((int64_t)strlen(heading), (int64_t)strlen(cell));
}

static void print_text(Job *job, const Layout *layout) {
    int rank = layout->rank;
    int position_width = (int)int_max(strlen("position"), digit_count(layout->end));
    int sample_width = column_width("sample n", &layout->samples);
    int result_width = layout->has_frequencies ? column_width(layout->noun.heading, &layout->results) : 0;
    print_summary(job, layout);
    printf("\n%*s   %-*s   %-*s%s\n", position_width, "position", sample_width, "sample n", result_width,
           layout->noun.heading, layout->has_frequencies ? "   reduced frequency N^-T k, modulo 1" : "");
    for (int64_t position = layout->first; position < layout->end && !ferror(stdout); position++) {
        Row row = row_at(layout, position);
        char cell[CELL_BYTES];
        printf("%*" PRId64 "   %-*s", position_width, position, row.has_result ? sample_width : 0,
               row.has_sample ? spell_vector(cell, "()", row.sample, rank, 1) : "");
        if (row.has_result)
            printf("   %-*s", result_width, spell_vector(cell, "()", row.result, rank, 1));
        if (row.has_result && layout->has_frequencies)
            printf("   %s", spell_vector(cell, "()", row.numerators, rank, layout->lattice.order));
        printf("\n");
    }
    if (layout->end < layout->positions)
        printf("... and %" PRId64 " more; --first and --count choose the positions\n",
               layout->positions - layout->end);
}

// ---- JSON ----

static void print_json_vector(const char *before, const int64_t *entries, int rank) {
    char cell[CELL_BYTES];
    printf("%s%s", before, spell_vector(cell, "[]", entries, rank, 1));
}

static void print_json_matrix(const char *before, const Matrix *matrix) {
    printf("%s", before);
    for (int row = 0; row < matrix->rank; row++)
        print_json_vector(row ? ", " : "[", matrix->at[row], matrix->rank);
    printf("]");
}

static void print_json_box(const char *key, const Arrangement *side) {
    printf(",\n  \"%s\": ", key);
    print_json_vector("{\"box\": ", side->lengths, side->whole.hermite.rank);
    print_json_matrix(", \"hermite\": ", &side->whole.hermite);
    printf("}");
}

static void print_json(Job *job, const Layout *layout) {
    const Spec *spec = layout->spec;
    printf("{\n  \"spec\": %s,\n  \"rank\": %d,\n  \"points\": %" PRId64, json_string(job, spec->canonical),
           layout->rank, spec->points);
    printf(",\n  \"batch\": %" PRId64 ",\n  \"inner\": %" PRId64, spec->batch, spec->inner);
    print_json_matrix(",\n  \"periods\": ", &spec->shape);
    print_json_vector(",\n  \"smith\": ", smith_form(&spec->shape, spec->points).lengths, layout->rank);
    print_json_box("samples", &layout->samples);
    print_json_box("frequencies", &layout->results);
    printf(",\n  \"denominator\": %" PRId64 ",\n  \"positions\": [", layout->lattice.order);
    for (int64_t position = layout->first; position < layout->end && !ferror(stdout); position++) {
        Row row = row_at(layout, position);
        printf("%s\n    {\"position\": %" PRId64, position > layout->first ? "," : "", position);
        if (row.has_sample)
            print_json_vector(", \"sample\": ", row.sample, layout->rank);
        if (row.has_result)
            print_json_vector(", \"frequency\": ", row.result, layout->rank);
        if (row.has_result && layout->has_frequencies)
            print_json_vector(", \"reduced_numerators\": ", row.numerators, layout->rank);
        printf("}");
    }
    printf("\n  ]\n}\n");
}

// ---- The command ----

// A program gets every position unless it asks for fewer.
static int64_t usual_count(Job *job, const Arguments *arguments, int64_t remaining) {
    if (!option_given(arguments, "json"))
        return USUAL_TEXT_ROWS;
    if (remaining > (int64_t)1 << USUAL_JSON_BITS && !option_given(arguments, "count"))
        job_fail(job, FAILURE_LIMIT,
                 "%" PRId64 " positions are past the limit of 2^%d that --json lists unasked; give --count",
                 remaining, USUAL_JSON_BITS);
    return remaining;
}

// The layout needs no plan, but only the templates know whether a window, a rule or a plan exists.
static void check_names(Job *job, const Arguments *arguments, const Spec *spec) {
    Compiler *compiler = compiler_new(job, spec, option_text(arguments, "templates", NULL));
    if (spec->via || spec->plan)
        compiler_plan(compiler, ISA_SCALAR);
}

static void run_layout(Job *job, const Arguments *arguments) {
    options_exclude(job, arguments, "svg", "json");
    options_exclude(job, arguments, "svg", "first");
    options_exclude(job, arguments, "svg", "count");
    const Spec *spec = spec_parse(job, arguments->operands.items[0]);
    check_names(job, arguments, spec);
    if (option_given(arguments, "svg")) {
        layout_print_svg(job, spec);
        return;
    }
    Layout layout = layout_of(spec);
    layout.first = option_integer(job, arguments, "first", 0, 0, layout.positions - 1);
    int64_t remaining = layout.positions - layout.first;
    int64_t count = option_integer(job, arguments, "count", usual_count(job, arguments, remaining), 0,
                                   (int64_t)1 << SPEC_MAX_TOTAL_BITS);
    layout.end = layout.first + int_min(count, remaining);
    if (option_given(arguments, "json"))
        print_json(job, &layout);
    else
        print_text(job, &layout);
}

static const Option OPTIONS[] = {
    {"json", 0, NULL, "print one JSON object"},
    {"svg", 0, NULL, "draw a lattice of rank 2, with its period and the stored cell"},
    {"first", 0, "P", "list from position P (default 0)"},
    {"count", 0, "N", "list at most N positions (default 1024; with --json, all)"},
    {0},
};

const Command LAYOUT_COMMAND = {
    .name = "layout",
    .summary = "say which sample and which frequency is stored where",
    .operands = "SPEC",
    .least_operands = 1,
    .most_operands = 1,
    .options = OPTIONS,
    .details =
        "Prints the Hermite and Smith forms of the periodicity matrix N, the two boxes that are stored,\n"
        "and each position's sample n, frequency k and reduced frequency in cycles per step.\n",
    .examples = "  fftsmith layout 'dft(hex(2))'\n"
                "  fftsmith layout 'dft(fcc(4))' --json\n"
                "  fftsmith layout 'dft([[5,-1],[2,3]])' --svg > lattice.svg\n",
    .run = run_layout,
};
