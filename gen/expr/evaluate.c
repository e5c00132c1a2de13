#include "gen/expr/evaluate.h"

#include "gen/expr/notes.h"
#include "gen/math/integer.h"
#include "gen/math/roots.h"

// A power is a product of one entry for each byte of its exponent.
typedef uint64_t BytePowers[256];

// Likewise a ring's root, from the low bits of its exponent and from the others.
typedef struct {
    int low_bits;
    const Residue *low, *high;
} RingRoots;

typedef struct {
    const Expr *expr;
    Column result, a, b, c;
    RingRoots ring_roots;
    const BytePowers *powers;

    // If not NULL, an earlier sum that falls short of this one by a constant.
    const int64_t *shifted;
    int64_t shift;
} Operation;

typedef struct {
    Column column;
    const Expr *last_sum; // of those that end in this expression
} Note;

struct Evaluator {
    Job *job;
    const Ring *ring;
    const RootTable *roots;
    int64_t *variables;
    Notes notes;
    LIST(Operation) operations;
};

// ---- Preparation ----

static const Residue *ring_powers(const Evaluator *evaluator, Residue base, int64_t count) {
    Residue *powers = NEW(evaluator->job, Residue, count);
    powers[0].re = 1;
    for (int64_t i = 1; i < count; i++)
        powers[i] = residue_multiply(powers[i - 1], base, evaluator->ring->modulus);
    return powers;
}

static RingRoots ring_roots_of_order(const Evaluator *evaluator, int64_t order) {
    for (int i = 0; i < evaluator->operations.count; i++) {
        const Operation *earlier = &evaluator->operations.items[i];
        if (earlier->ring_roots.low && earlier->expr->n == order)
            return earlier->ring_roots;
    }
    int bits = (64 - __builtin_clzll((uint64_t)order)) / 2;
    int64_t split = INT64_C(1) << bits;
    const Residue *low = ring_powers(evaluator, ring_root(evaluator->ring, order, 1), split);
    return (RingRoots){bits, low,
                       ring_powers(evaluator, ring_root(evaluator->ring, order, split), order / split + 1)};
}

static int exponent_bytes(const Expr *power) {
    return (64 + 7 - __builtin_clzll((uint64_t)power->b->most | 1)) / 8;
}

static const BytePowers *powers_for(Evaluator *evaluator, const Expr *power) {
    for (int i = 0; i < evaluator->operations.count; i++) {
        const Operation *earlier = &evaluator->operations.items[i];
        if (earlier->powers && earlier->expr->n == power->n && earlier->expr->a == power->a &&
            exponent_bytes(earlier->expr) >= exponent_bytes(power))
            return earlier->powers;
    }
    BytePowers *powers = NEW(evaluator->job, BytePowers, exponent_bytes(power));
    Divisor modulus = divisor_of(power->n);
    uint64_t base = (uint64_t)power->a->n;
    for (int byte = 0; byte < exponent_bytes(power); byte++) {
        powers[byte][0] = divisor_remainder(modulus, 1);
        for (int i = 1; i < 256; i++)
            powers[byte][i] = divisor_remainder(modulus, powers[byte][i - 1] * base);
        base = divisor_remainder(modulus, powers[byte][255] * base);
    }
    return (const BytePowers *)powers;
}

static bool have_same_terms(const Expr *a, const Expr *b) {
    bool is_same = a->term_count == b->term_count;
    for (int i = 0; is_same && i < a->term_count; i++)
        is_same = a->terms[i].atom == b->terms[i].atom && a->terms[i].coefficient == b->terms[i].coefficient;
    return is_same;
}

// The sums in a table's slots often differ only in their constants.
static void prepare_sum(Evaluator *evaluator, Operation *operation) {
    const Expr *sum = operation->expr;
    Note *note = notes_on(&evaluator->notes, sum->terms[sum->term_count - 1].atom);
    const Expr *earlier = note->last_sum;
    if (earlier && have_same_terms(sum, earlier) &&
        !__builtin_sub_overflow(sum->n, earlier->n, &operation->shift)) {
        operation->shifted = evaluator_result(evaluator, earlier).integers;
        return;
    }
    note->last_sum = sum;
}

static Column new_column(const Evaluator *evaluator, const Expr *expr) {
    if (expr->type == TYPE_INTEGER)
        return (Column){.integers = NEW(evaluator->job, int64_t, EVALUATOR_BATCH)};
    if (evaluator->ring)
        return (Column){.residues = NEW(evaluator->job, Residue, EVALUATOR_BATCH)};
    return (Column){.numbers = NEW(evaluator->job, Complex, EVALUATOR_BATCH)};
}

static Column constant_column(const Evaluator *evaluator, const Expr *expr) {
    Column column = new_column(evaluator, expr);
    for (int p = 0; p < EVALUATOR_BATCH; p++)
        if (expr->type == TYPE_INTEGER)
            column.integers[p] = expr->n;
        else if (evaluator->ring)
            column.residues[p] = p ? column.residues[0] : expr_residue(evaluator->job, evaluator->ring, expr);
        else
            column.numbers[p] = expr->number;
    return column;
}

static Column column_for(Evaluator *evaluator, const Expr *expr);

static Column add_operation(Evaluator *evaluator, const Expr *expr) {
    Operation operation = {.expr = expr, .result = new_column(evaluator, expr)};
    operation.a = column_for(evaluator, expr->a);
    operation.b = column_for(evaluator, expr->b);
    operation.c = column_for(evaluator, expr->c);
    for (int i = 0; i < expr->term_count; i++)
        column_for(evaluator, expr->terms[i].atom);
    if (expr->op == EXPR_SUM)
        prepare_sum(evaluator, &operation);
    else if (expr->op == EXPR_POWER)
        operation.powers = powers_for(evaluator, expr);
    else if (expr->op == EXPR_ROOT && evaluator->ring)
        operation.ring_roots = ring_roots_of_order(evaluator, expr->n);
    else if (expr->op == EXPR_ROOT && !evaluator->roots)
        evaluator->roots = root_table_new(evaluator->job);
    PUSH(evaluator->job, evaluator->operations, operation);
    return operation.result;
}

static Column column_for(Evaluator *evaluator, const Expr *expr) {
    if (!expr)
        return (Column){0};
    Note *note = notes_on(&evaluator->notes, expr);
    if (note->column.integers)
        return note->column;
    if (expr->op == EXPR_VARIABLE)
        note->column.integers = evaluator_variable(evaluator, (int)expr->n);
    else if (expr_is_constant(expr) && (evaluator->ring || expr->op == EXPR_SUM || expr->op == EXPR_NUMBER))
        note->column = constant_column(evaluator, expr);
    else
        note->column = add_operation(evaluator, expr);
    return note->column;
}

Evaluator *evaluator_new(Job *job, const Ring *ring, const Expr *const *expressions, int count,
                         int variable_count) {
    Evaluator *evaluator = NEW(job, Evaluator, 1);
    evaluator->job = job;
    evaluator->ring = ring;
    evaluator->variables = NEW(job, int64_t, variable_count * EVALUATOR_BATCH);
    evaluator->notes = notes_new(job, sizeof(Note), expressions, count);
    for (int i = 0; i < count; i++)
        column_for(evaluator, expressions[i]);
    return evaluator;
}

int64_t *evaluator_variable(Evaluator *evaluator, int number) {
    return evaluator->variables + (ptrdiff_t)number * EVALUATOR_BATCH;
}

Column evaluator_result(const Evaluator *evaluator, const Expr *expression) {
    return ((const Note *)notes_on(&evaluator->notes, expression))->column;
}

// ---- Running ----

// Always a whole batch, which the compiler makes a vector loop. Points not in use may wrap.
static void shift_batch(int64_t *restrict result, const int64_t *a, int64_t shift) {
    for (int p = 0; p < EVALUATOR_BATCH; p++)
        result[p] = (int64_t)((uint64_t)a[p] + (uint64_t)shift);
}

static void run_sum(const Evaluator *evaluator, const Operation *operation, int points) {
    const Expr *sum = operation->expr;
    int64_t *result = operation->result.integers;
    for (int i = 0; i < sum->term_count; i++) {
        const int64_t *atom = evaluator_result(evaluator, sum->terms[i].atom).integers;
        int64_t coefficient = sum->terms[i].coefficient, constant = sum->n;
        if (i == 0)
            for (int p = 0; p < points; p++)
                result[p] = constant + coefficient * atom[p];
        else
            for (int p = 0; p < points; p++)
                result[p] += coefficient * atom[p];
    }
}

static void run_power(const Operation *operation, int points) {
    Divisor modulus = divisor_of(operation->expr->n);
    const int64_t *exponents = operation->b.integers;
    int64_t *result = operation->result.integers;
    const BytePowers *powers = operation->powers;
    for (int p = 0; p < points; p++)
        result[p] = (int64_t)powers[0][exponents[p] & 255];
    for (int byte = 1; byte < exponent_bytes(operation->expr); byte++)
        for (int p = 0; p < points; p++)
            result[p] = (int64_t)divisor_remainder(modulus, (uint64_t)result[p] *
                                                                powers[byte][exponents[p] >> 8 * byte & 255]);
}

static void run_division(const Operation *operation, int points) {
    Divisor divisor = divisor_of(operation->expr->n);
    const int64_t *a = operation->a.integers;
    int64_t *result = operation->result.integers;
    if (operation->expr->op == EXPR_MODULO)
        for (int p = 0; p < points; p++)
            result[p] = divisor_modulo(divisor, a[p]);
    else
        for (int p = 0; p < points; p++)
            result[p] = divisor_floor(divisor, a[p]);
}

static void run_integer(const Evaluator *evaluator, Operation at, int points) {
    int64_t *result = at.result.integers;
    switch (at.expr->op) {
    case EXPR_SUM:
        if (at.shifted)
            shift_batch(result, at.shifted, at.shift);
        else
            run_sum(evaluator, &at, points);
        break;
    case EXPR_PRODUCT:
        for (int p = 0; p < points; p++)
            result[p] = at.a.integers[p] * at.b.integers[p];
        break;
    case EXPR_SELECT: // by a mask, since the signs may come in no order
        for (int p = 0; p < points; p++)
            result[p] =
                at.c.integers[p] ^ ((at.b.integers[p] ^ at.c.integers[p]) & -(int64_t)(at.a.integers[p] < 0));
        break;
    case EXPR_LOOKUP:
        for (int p = 0; p < points; p++)
            result[p] = at.expr->entries[at.a.integers[p]]->n;
        break;
    case EXPR_POWER:
        run_power(&at, points);
        break;
    default:
        run_division(&at, points);
    }
}

static void run_number(const Evaluator *evaluator, Operation at, int points) {
    ExprOp op = at.expr->op;
    Complex *result = at.result.numbers;
    if (op == EXPR_ROOT)
        root_table_get(evaluator->roots, at.expr->n, at.a.integers, result, points);
    else if (op == EXPR_MULTIPLY && at.expr->type == TYPE_COMPLEX)
        complex_multiply_many(at.a.numbers, at.b.numbers, result, points);
    else if (op == EXPR_SERIES)
        expr_sum_series(at.expr, at.a.numbers, result, points);
    else if (op == EXPR_CONJUGATE)
        for (int p = 0; p < points; p++)
            result[p] = complex_conjugate(at.a.numbers[p]);
    else if (op == EXPR_CONVERT)
        for (int p = 0; p < points; p++)
            result[p] = complex_of(wide_of_integer(at.a.integers[p]));
    else if (op == EXPR_SELECT)
        for (int p = 0; p < points; p++)
            result[p] = (at.a.integers[p] < 0 ? at.b : at.c).numbers[p];
    else if (op == EXPR_LOOKUP)
        for (int p = 0; p < points; p++)
            result[p] = at.expr->entries[at.a.integers[p]]->number;
    else
        for (int p = 0; p < points; p++)
            result[p] = expr_compute(op, at.a.numbers[p], (at.expr->b ? at.b : at.a).numbers[p]);
}

static Residue ring_root_at(const Operation *operation, int64_t exponent, uint64_t modulus) {
    const RingRoots *roots = &operation->ring_roots;
    exponent = int_modulo(exponent, operation->expr->n);
    return residue_multiply(roots->low[exponent & ((INT64_C(1) << roots->low_bits) - 1)],
                            roots->high[exponent >> roots->low_bits], modulus);
}

static void run_residue(const Evaluator *evaluator, Operation at, int points) {
    ExprOp op = at.expr->op;
    uint64_t modulus = evaluator->ring->modulus;
    Residue *result = at.result.residues;
    for (int p = 0; p < points; p++) {
        if (op == EXPR_ROOT)
            result[p] = ring_root_at(&at, at.a.integers[p], modulus);
        else if (op == EXPR_CONVERT)
            result[p] = residue_of(at.a.integers[p], modulus);
        else if (op == EXPR_SELECT)
            result[p] = at.a.integers[p] < 0 ? at.b.residues[p] : at.c.residues[p];
        else if (op == EXPR_LOOKUP)
            result[p] = expr_residue(evaluator->job, evaluator->ring, at.expr->entries[at.a.integers[p]]);
        else if (op == EXPR_ADD)
            result[p] = residue_add(at.a.residues[p], at.b.residues[p], modulus);
        else
            result[p] = residue_multiply(at.a.residues[p], at.b.residues[p], modulus);
    }
}

void evaluator_run(Evaluator *evaluator, int points) {
    for (int i = 0; i < evaluator->operations.count; i++) {
        const Operation *operation = &evaluator->operations.items[i];
        if (operation->expr->type == TYPE_INTEGER)
            run_integer(evaluator, *operation, points);
        else if (evaluator->ring)
            run_residue(evaluator, *operation, points);
        else
            run_number(evaluator, *operation, points);
    }
}
