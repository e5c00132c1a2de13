#include "gen/emit/formula.h"

#include "gen/c/number.h"
#include "gen/c/printer.h"
#include "gen/expr/notes.h"
#include "gen/math/integer.h"
#include "gen/program/tables.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_INLINE = 64 };

static const char *const HELPER_NAMES[HELPER_COUNT] = {
    [HELPER_COMPLEX] = "complex",
    [HELPER_ROOT] = "root",
    [HELPER_ADD] = "plus",
    [HELPER_MULTIPLY] = "times",
    [HELPER_DIVIDE] = "over",
    [HELPER_CONJUGATE] = "conjugate",
    [HELPER_PUT] = "put",
    [HELPER_QUOTIENT] = "quotient",
    [HELPER_MODULO] = "modulo",
    [HELPER_POWER] = "power",
    [HELPER_SERIES] = "series",
    [HELPER_RESIDUE] = "residue",
    [HELPER_RESIDUE_OF] = "residue_of",
    [HELPER_RESIDUE_ADD] = "residue_plus",
    [HELPER_RESIDUE_MULTIPLY] = "residue_times",
    [HELPER_RESIDUE_ROOT] = "residue_root",
};

// An expression in C. Integers are int64_t, and coefficients long double or a pair of them, or residues.
typedef struct {
    const char *text;
    ExprType type;
    bool has_operator; // so it needs parentheses inside another
} Value;

typedef struct {
    int uses;
    Value value;
} Note;

typedef struct {
    Job *job;
    const EmittedKernel *kernel;
    const Ring *ring;
    Helpers *needed;
    Notes notes;
    bool *uses_axis;
    int temporaries, depth;
    LIST(const Expr *) lists; // a lookup in each one that has been printed
    Text statements;
} Formulas;

static Note *note_on(const Formulas *formulas, const Expr *expr) {
    return notes_on(&formulas->notes, expr);
}

static void count_uses(Formulas *formulas, const Expr *expr) {
    if (!expr || note_on(formulas, expr)->uses++)
        return;
    if (formulas->ring && expr_is_constant(expr))
        return;
    count_uses(formulas, expr->a);
    count_uses(formulas, expr->b);
    count_uses(formulas, expr->c);
    for (int i = 0; i < expr->term_count; i++)
        count_uses(formulas, expr->terms[i].atom);
}

static const char *helper(Formulas *formulas, Helper which) {
    formulas->needed->has[which] = true;
    formulas->needed->has[HELPER_COMPLEX] |= which <= HELPER_PUT;
    formulas->needed->has[HELPER_RESIDUE] |= which >= HELPER_RESIDUE;
    formulas->needed->has[HELPER_RESIDUE_MULTIPLY] |= which == HELPER_RESIDUE_ROOT;
    return text_format(formulas->job, "%s_%s", formulas->kernel->name, HELPER_NAMES[which]);
}

static const char *enclosed(Job *job, Value value) {
    return value.has_operator ? text_format(job, "(%s)", value.text) : value.text;
}

static Value call(Formulas *formulas, ExprType type, Helper which, const char *a, const char *b) {
    return (Value){text_format(formulas->job, "%s(%s, %s)", helper(formulas, which), a, b), type, false};
}

static Value infix(Job *job, Value a, const char *symbol, Value b) {
    return (Value){text_format(job, "%s %s %s", enclosed(job, a), symbol, enclosed(job, b)), a.type, true};
}

static Value integer(Job *job, int64_t n) {
    return (Value){text_format(job, "%" PRId64, n), TYPE_INTEGER, false};
}

static Value pair(Formulas *formulas, const char *re, const char *im) {
    return (Value){text_format(formulas->job, "(%s){%s, %s}", helper(formulas, HELPER_COMPLEX), re, im),
                   TYPE_COMPLEX, false};
}

static Value member(Job *job, Value value, const char *name) {
    return (Value){text_format(job, "%s.%s", enclosed(job, value), name), TYPE_REAL, false};
}

static Value converted(Formulas *formulas, Value value, ExprType type) {
    if (value.type == type)
        return value;
    if (type == TYPE_COMPLEX)
        return pair(formulas, value.text, "0");
    if (value.type == TYPE_COMPLEX)
        return member(formulas->job, value, "re");
    return (Value){text_format(formulas->job, "(long double)%s", enclosed(formulas->job, value)), type,
                   false};
}

static Value value_of(Formulas *formulas, const Expr *expr);

static Value sum(Formulas *formulas, const Expr *expr) {
    if (expr->term_count == 0)
        return integer(formulas->job, expr->n);
    Text text = {.job = formulas->job};
    for (int i = 0; i < expr->term_count; i++)
        c_add_term(&text, expr->terms[i].coefficient,
                   enclosed(formulas->job, value_of(formulas, expr->terms[i].atom)));
    c_add_term(&text, expr->n, NULL);
    return (Value){text.bytes, TYPE_INTEGER, true};
}

// C's own operators are right where the dividend is never negative.
static Value division(Formulas *formulas, const Expr *expr, Value a, const char *symbol, Helper which) {
    Value divisor = integer(formulas->job, expr->n);
    if (expr->a->least >= 0)
        return infix(formulas->job, a, symbol, divisor);
    return call(formulas, TYPE_INTEGER, which, a.text, divisor.text);
}

static Value arithmetic(Formulas *formulas, Value a, const char *symbol, Helper which, Value b) {
    if (a.type == TYPE_REAL && b.type == TYPE_REAL)
        return infix(formulas->job, a, symbol, b);
    return call(formulas, TYPE_COMPLEX, which, converted(formulas, a, TYPE_COMPLEX).text,
                converted(formulas, b, TYPE_COMPLEX).text);
}

static const char *type_name(Formulas *formulas, ExprType type) {
    if (formulas->ring && type != TYPE_INTEGER)
        return helper(formulas, HELPER_RESIDUE);
    return type == TYPE_INTEGER ? "int64_t"
           : type == TYPE_REAL  ? "long double"
                                : helper(formulas, HELPER_COMPLEX);
}

static const char *list_entry(const Formulas *formulas, const Expr *entry, ExprType type) {
    Job *job = formulas->job;
    if (type == TYPE_INTEGER)
        return integer(job, entry->n).text;
    if (formulas->ring) {
        Residue value = expr_residue(job, formulas->ring, entry);
        return text_format(job, "{%" PRIu64 "u, %" PRIu64 "u}", value.re, value.im);
    }
    const char *re = c_long_decimal(job, entry->number.re);
    return type == TYPE_REAL ? re : text_format(job, "{%s, %s}", re, c_long_decimal(job, entry->number.im));
}

static const char *list_name(Formulas *formulas, const Expr *expr) {
    Job *job = formulas->job;
    int list = 0;
    while (list < formulas->lists.count && (formulas->lists.items[list]->entries != expr->entries ||
                                            formulas->lists.items[list]->type != expr->type))
        list++;
    if (list == formulas->lists.count) {
        PUSH(job, formulas->lists, expr);
        Text *text = c_indent(&formulas->statements, formulas->depth);
        text_printf(text, "static const %s list%d[] = {", type_name(formulas, expr->type), list);
        for (int64_t i = 0; i < expr->n; i++)
            c_list_item(text, formulas->depth + 1, i == 0,
                        list_entry(formulas, expr->entries[i], expr->type));
        text_add(text, "};\n");
    }
    return text_format(job, "list%d", list);
}

static Value lookup(Formulas *formulas, const Expr *expr, Value index) {
    const char *list = list_name(formulas, expr);
    return (Value){text_format(formulas->job, "%s[%s]", list, index.text), expr->type, false};
}

static Value from_libm(Formulas *formulas, const char *function, Value a) {
    const char *argument = converted(formulas, a, TYPE_REAL).text;
    return (Value){text_format(formulas->job, "%s(%s)", function, argument), TYPE_REAL, false};
}

static Value spell(Formulas *formulas, const Expr *expr, Value a, Value b, Value c) {
    Job *job = formulas->job;
    switch (expr->op) {
    case EXPR_VARIABLE:
        formulas->uses_axis[expr->n] = true;
        return (Value){text_format(job, "n%" PRId64, expr->n), TYPE_INTEGER, false};
    case EXPR_SUM:
        return sum(formulas, expr);
    case EXPR_PRODUCT:
        return infix(job, a, "*", b);
    case EXPR_QUOTIENT:
        return division(formulas, expr, a, "/", HELPER_QUOTIENT);
    case EXPR_MODULO:
        return division(formulas, expr, a, "%", HELPER_MODULO);
    case EXPR_POWER:
        return call(formulas, TYPE_INTEGER, HELPER_POWER, text_format(job, "%s, %s", a.text, b.text),
                    integer(job, expr->n).text);
    case EXPR_NUMBER:
        if (expr->type == TYPE_REAL)
            return (Value){c_long_decimal(job, expr->number.re), TYPE_REAL, false};
        return pair(formulas, c_long_decimal(job, expr->number.re), c_long_decimal(job, expr->number.im));
    case EXPR_CONVERT:
    case EXPR_REAL:
        return converted(formulas, a, TYPE_REAL);
    case EXPR_ROOT:
        return call(formulas, TYPE_COMPLEX, HELPER_ROOT, a.text, integer(job, expr->n).text);
    case EXPR_ADD:
        return arithmetic(formulas, a, "+", HELPER_ADD, b);
    case EXPR_MULTIPLY:
        return arithmetic(formulas, a, "*", HELPER_MULTIPLY, b);
    case EXPR_DIVIDE:
        return arithmetic(formulas, a, "/", HELPER_DIVIDE, b);
    case EXPR_SQRT:
        return from_libm(formulas, "sqrtl", a);
    case EXPR_EXP:
        return from_libm(formulas, "expl", a);
    case EXPR_LOG:
        return from_libm(formulas, "logl", a);
    case EXPR_SERIES:
        return call(formulas, TYPE_REAL, HELPER_SERIES,
                    text_format(job, "%s, %" PRId64, list_name(formulas, expr), expr->n), a.text);
    case EXPR_CONJUGATE:
        return (Value){text_format(job, "%s(%s)", helper(formulas, HELPER_CONJUGATE),
                                   converted(formulas, a, TYPE_COMPLEX).text),
                       TYPE_COMPLEX, false};
    case EXPR_IMAGINARY:
        return member(job, converted(formulas, a, TYPE_COMPLEX), "im");
    case EXPR_LOOKUP:
        return lookup(formulas, expr, a);
    case EXPR_SELECT:
        return (Value){text_format(job, "%s < 0 ? %s : %s", a.text, converted(formulas, b, expr->type).text,
                                   converted(formulas, c, expr->type).text),
                       expr->type, true};
    }
    job_fail(job, FAILURE_INTERNAL, "no C for the expression %d", (int)expr->op);
}

static const char *residue_text(Formulas *formulas, Residue a) {
    return text_format(formulas->job, "(%s){%" PRIu64 "u, %" PRIu64 "u}", helper(formulas, HELPER_RESIDUE),
                       a.re, a.im);
}

static Value spell_residue(Formulas *formulas, const Expr *expr) {
    Job *job = formulas->job;
    if (expr_is_constant(expr))
        return (Value){residue_text(formulas, expr_residue(job, formulas->ring, expr)), expr->type, false};
    if (expr->op == EXPR_LOOKUP)
        return lookup(formulas, expr, value_of(formulas, expr->a));
    const char *a = value_of(formulas, expr->a).text;
    const char *b = value_of(formulas, expr->b).text;
    if (expr->op == EXPR_SELECT)
        return (Value){text_format(job, "%s < 0 ? %s : %s", a, b, value_of(formulas, expr->c).text),
                       expr->type, true};
    Helper which = expr->op == EXPR_ROOT      ? HELPER_RESIDUE_ROOT
                   : expr->op == EXPR_CONVERT ? HELPER_RESIDUE_OF
                   : expr->op == EXPR_ADD     ? HELPER_RESIDUE_ADD
                                              : HELPER_RESIDUE_MULTIPLY;
    if (expr->op == EXPR_ROOT)
        a = text_format(job, "%s, %s, %" PRId64,
                        residue_text(formulas, ring_root(formulas->ring, expr->n, 1)), a, expr->n);
    return call(formulas, expr->type, which, b ? text_format(job, "%s, %s", a, b) : a, "q");
}

static Value in_temporary(Formulas *formulas, Value value) {
    const char *type = type_name(formulas, value.type);
    const char *name = text_format(formulas->job, "t%d", formulas->temporaries++);
    text_printf(c_indent(&formulas->statements, formulas->depth), "%s %s = %s;\n", type, name, value.text);
    return (Value){name, value.type, false};
}

// A choice gets a temporary too: between two literals it would otherwise be only an int.
static Value value_of(Formulas *formulas, const Expr *expr) {
    if (!expr)
        return (Value){0};
    Value *known = &note_on(formulas, expr)->value;
    if (known->text)
        return *known;
    if (formulas->ring && expr->type != TYPE_INTEGER)
        return *known = in_temporary(formulas, spell_residue(formulas, expr));
    Value a = value_of(formulas, expr->a);
    Value b = value_of(formulas, expr->b);
    Value c = value_of(formulas, expr->c);
    *known = converted(formulas, spell(formulas, expr, a, b, c), expr->type);
    bool is_leaf = expr->op == EXPR_VARIABLE || (expr->op == EXPR_SUM && expr->term_count == 0);
    if (!is_leaf && (note_on(formulas, expr)->uses > 1 || expr->op == EXPR_SELECT ||
                     strlen(known->text) > LONGEST_INLINE))
        *known = in_temporary(formulas, *known);
    return *known;
}

static void print_residue_slot(Formulas *formulas, const Table *table, int slot) {
    Value value = value_of(formulas, table->slots[slot]);
    int width = table->type == TABLE_COMPLEX ? 2 : 1;
    for (int part = 0; part < table_parts(table); part++) {
        bool is_plain = table->form == RESIDUE_WITH_QUOTIENT && part < width;
        text_printf(c_indent(&formulas->statements, formulas->depth), "row[%s%d] = %s_word(%s.%s, q, %d);\n",
                    table->lanes > 1 ? "lane + " : "", (slot * table_parts(table) + part) * table->lanes,
                    formulas->kernel->name, value.text, part % width ? "im" : "re",
                    is_plain ? RESIDUE_PLAIN : (int)table->form);
    }
}

static void print_slot(Formulas *formulas, const Program *program, const Table *table, int slot) {
    if (table->ring) {
        print_residue_slot(formulas, table, slot);
        return;
    }
    Text index = {.job = formulas->job};
    c_add_term(&index, table->lanes > 1, "lane");
    c_add_term(&index, slot * table_parts(table) * table->lanes, NULL);
    const char *entry = text_format(formulas->job, "row[%s]", index.length ? index.bytes : "0");
    Value value = value_of(formulas, table->slots[slot]);
    if (table->type == TABLE_COMPLEX) {
        text_printf(c_indent(&formulas->statements, formulas->depth), "%s(&%s, %d, %s);\n",
                    helper(formulas, HELPER_PUT), entry, table->lanes,
                    converted(formulas, value, TYPE_COMPLEX).text);
        return;
    }
    if (table->type == TABLE_REAL)
        value = converted(formulas, value, TYPE_REAL);
    text_printf(c_indent(&formulas->statements, formulas->depth), "%s = (%s)%s;\n", entry,
                c_table_type(program, table), enclosed(formulas->job, value));
}

static const char *lane_term(Job *job, const Table *table) {
    Text order = {.job = job};
    bool is_natural = true;
    for (int lane = 0; lane < table->lanes; lane++) {
        is_natural &= table->lane_order[lane] == lane;
        text_printf(&order, "%s%d", lane ? ", " : "", table->lane_order[lane]);
    }
    return is_natural ? "lane" : text_format(job, "(const int[]){%s}[lane]", order.bytes);
}

static void print_variable(const Table *table, int axis, Text *text, int depth) {
    Text value = {.job = text->job};
    Axis loop = table->axes[axis];
    c_add_stride(&value, text_format(text->job, "i%d", axis), loop.trips, loop.step, loop.rewind);
    if (table->lanes > 1 && axis == table->lane_axis)
        c_add_term(&value, 1, lane_term(text->job, table));
    text_printf(c_indent(text, depth), "int64_t n%d = %s;\n", axis, value.length ? value.bytes : "0");
}

void formula_print_fill(const EmittedKernel *kernel, const Program *program, const Table *table,
                        const char *function, Helpers *needed, Text *text) {
    Job *job = kernel->job;
    int row_depth = 1 + table->axis_count;
    Formulas formulas = {.job = job,
                         .kernel = kernel,
                         .ring = table->ring,
                         .needed = needed,
                         .notes = notes_new(job, sizeof(Note), table->slots, table->slot_count),
                         .uses_axis = NEW(job, bool, table->axis_count),
                         .depth = row_depth + (table->lanes > 1),
                         .statements = {.job = job}};
    for (int slot = 0; slot < table->slot_count; slot++)
        count_uses(&formulas, table->slots[slot]);
    for (int slot = 0; slot < table->slot_count; slot++)
        print_slot(&formulas, program, table, slot);

    text_printf(text, "\nstatic void %s(%s *row) {\n", function, c_table_type(program, table));
    if (table->ring)
        text_printf(text, "    const uint64_t q = %" PRIu64 "u;\n", table->ring->modulus);
    for (int axis = 0; axis < table->axis_count; axis++)
        c_open_loop(text, 1 + axis, "int64_t", text_format(job, "i%d", axis), table->axes[axis].trips);
    if (table->lanes > 1)
        c_open_loop(text, row_depth, "int", "lane", table->lanes);
    for (int axis = 0; axis < table->axis_count; axis++)
        if (formulas.uses_axis[axis])
            print_variable(table, axis, text, formulas.depth);
    text_add(text, text_string(&formulas.statements));
    if (table->lanes > 1)
        text_add(c_indent(text, row_depth), "}\n");
    if (table->axis_count)
        text_printf(c_indent(text, row_depth), "row += %d;\n",
                    table->slot_count * table_parts(table) * table->lanes);
    while (row_depth-- > 0)
        text_add(c_indent(text, row_depth), "}\n");
}

void formula_print_helpers(const EmittedKernel *kernel, const Helpers *needed, Text *text) {
    for (Helper which = 0; which < HELPER_COUNT; which++)
        if (needed->has[which])
            emit_skeleton(kernel, text, text_format(kernel->job, "helpers/%s.in", HELPER_NAMES[which]));
}

const char *formula_mention_helpers(const EmittedKernel *kernel, const Helpers *needed) {
    Text text = {.job = kernel->job};
    for (Helper which = HELPER_COMPLEX + 1; which < HELPER_COUNT; which++)
        if (needed->has[which])
            text_printf(&text, "    (void)%s_%s;\n", kernel->name,
                        which == HELPER_RESIDUE ? "word" : HELPER_NAMES[which]);
    return text_string(&text);
}
