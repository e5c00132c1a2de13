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
    RingRoots ring_roots;
    const RootTable *roots;
    const BytePowers *powers;
} Operation;

struct Evaluator {
    Job *job;
    const Ring *ring;
    int64_t *variables;
    Notes columns;
    LIST(Operation) operations;
};

static const RootTable *roots_of_order(Evaluator *evaluator, int64_t order) {
    for (int i = 0; i < evaluator->operations.count; i++) {
        const Operation *earlier = &evaluator->operations.items[i];
        if (earlier->roots && earlier->expr->n == order)
            return earlier->roots;
    }
    return root_table_new(evaluator->job, order);
}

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

static const BytePowers *powers_for(Evaluator *evaluator, const Expr *power) {
    for (int i = 0; i < evaluator->operations.count; i++) {
        const Operation *earlier = &evaluator->operations.items[i];
        if (earlier->powers && earlier->expr->n == power->n && earlier->expr->a == power->a)
            return earlier->powers;
    }
    BytePowers *powers = NEW(evaluator->job, BytePowers, sizeof(int64_t));
    uint64_t modulus = (uint64_t)power->n;
    uint64_t base = (uint64_t)power->a->n;
    for (size_t byte = 0; byte < sizeof(int64_t); byte++) {
        powers[byte][0] = 1 % modulus;
        for (int i = 1; i < 256; i++)
            powers[byte][i] = powers[byte][i - 1] * base % modulus;
        base = powers[byte][255] * base % modulus;
    }
    return (const BytePowers *)powers;
}

static void add_operation(Evaluator *evaluator, const Expr *expr) {
    if (!expr || evaluator_result(evaluator, expr).integers)
        return;
    Column *column = notes_on(&evaluator->columns, expr);
    if (expr->op == EXPR_VARIABLE) {
        column->integers = evaluator_variable(evaluator, (int)expr->n);
        return;
    }
    if (evaluator->ring && expr->type != TYPE_INTEGER && expr_is_constant(expr)) {
        column->residues = NEW(evaluator->job, Residue, EVALUATOR_BATCH);
        for (int p = 0; p < EVALUATOR_BATCH; p++)
            column->residues[p] = expr_residue(evaluator->job, evaluator->ring, expr);
        return;
    }
    if (expr->op == EXPR_NUMBER) {
        column->numbers = NEW(evaluator->job, Complex, EVALUATOR_BATCH);
        for (int p = 0; p < EVALUATOR_BATCH; p++)
            column->numbers[p] = expr->number;
        return;
    }
    add_operation(evaluator, expr->a);
    add_operation(evaluator, expr->b);
    add_operation(evaluator, expr->c);
    for (int i = 0; i < expr->term_count; i++)
        add_operation(evaluator, expr->terms[i].atom);
    if (expr->type == TYPE_INTEGER)
        column->integers = NEW(evaluator->job, int64_t, EVALUATOR_BATCH);
    else if (evaluator->ring)
        column->residues = NEW(evaluator->job, Residue, EVALUATOR_BATCH);
    else
        column->numbers = NEW(evaluator->job, Complex, EVALUATOR_BATCH);
    Operation operation = {.expr = expr};
    if (expr->op == EXPR_ROOT && evaluator->ring)
        operation.ring_roots = ring_roots_of_order(evaluator, expr->n);
    else if (expr->op == EXPR_ROOT)
        operation.roots = roots_of_order(evaluator, expr->n);
    if (expr->op == EXPR_POWER)
        operation.powers = powers_for(evaluator, expr);
    PUSH(evaluator->job, evaluator->operations, operation);
}

Evaluator *evaluator_new(Job *job, const Ring *ring, const Expr *const *expressions, int count,
                         int variable_count) {
    Evaluator *evaluator = NEW(job, Evaluator, 1);
    evaluator->job = job;
    evaluator->ring = ring;
    evaluator->variables = NEW(job, int64_t, variable_count * EVALUATOR_BATCH);
    evaluator->columns = notes_new(job, sizeof(Column), expressions, count);
    for (int i = 0; i < count; i++)
        add_operation(evaluator, expressions[i]);
    return evaluator;
}

int64_t *evaluator_variable(Evaluator *evaluator, int number) {
    return evaluator->variables + (ptrdiff_t)number * EVALUATOR_BATCH;
}

Column evaluator_result(const Evaluator *evaluator, const Expr *expression) {
    return *(const Column *)notes_on(&evaluator->columns, expression);
}

static int64_t raise(const BytePowers *powers, uint64_t exponent, uint64_t modulus) {
    uint64_t power = powers[0][exponent & 255];
    for (int byte = 1; (exponent >>= 8) != 0; byte++)
        power = power * powers[byte][exponent & 255] % modulus;
    return (int64_t)power;
}

static void run_sum(const Evaluator *evaluator, const Expr *sum, int points) {
    int64_t *result = evaluator_result(evaluator, sum).integers;
    for (int p = 0; p < points; p++)
        result[p] = sum->n;
    for (int i = 0; i < sum->term_count; i++) {
        const int64_t *atom = evaluator_result(evaluator, sum->terms[i].atom).integers;
        int64_t coefficient = sum->terms[i].coefficient;
        for (int p = 0; p < points; p++)
            result[p] += coefficient * atom[p];
    }
}

static void run_lookup(const Evaluator *evaluator, const Expr *lookup, int points) {
    Column result = evaluator_result(evaluator, lookup);
    for (int p = 0; p < points; p++) {
        const Expr *entry = lookup->entries[evaluator_result(evaluator, lookup->a).integers[p]];
        if (lookup->type == TYPE_INTEGER)
            result.integers[p] = entry->n;
        else if (evaluator->ring)
            result.residues[p] = expr_residue(evaluator->job, evaluator->ring, entry);
        else
            result.numbers[p] = entry->number;
    }
}

// The result and the operands of an operation. An operand that it lacks stands in as the result.
typedef struct {
    Column result, a, b, c;
} Columns;

static void run_integer(const Operation *operation, Columns at, int points) {
    int64_t n = operation->expr->n;
    const int64_t *a = at.a.integers;
    const int64_t *b = at.b.integers;
    int64_t *result = at.result.integers;
    switch (operation->expr->op) {
    case EXPR_PRODUCT:
        for (int p = 0; p < points; p++)
            result[p] = a[p] * b[p];
        break;
    case EXPR_SELECT:
        for (int p = 0; p < points; p++)
            result[p] = a[p] < 0 ? b[p] : at.c.integers[p];
        break;
    case EXPR_MODULO:
        for (int p = 0; p < points; p++)
            result[p] = int_modulo(a[p], n);
        break;
    case EXPR_QUOTIENT:
        for (int p = 0; p < points; p++)
            result[p] = int_floor_divide(a[p], n);
        break;
    default:
        for (int p = 0; p < points; p++)
            result[p] = raise(operation->powers, (uint64_t)b[p], (uint64_t)n);
    }
}

static void run_number(const Operation *operation, Columns at, int points) {
    ExprOp op = operation->expr->op;
    Complex *result = at.result.numbers;
    if (op == EXPR_CONVERT)
        for (int p = 0; p < points; p++)
            result[p] = complex_of(wide_of_integer(at.a.integers[p]));
    else if (op == EXPR_SELECT)
        for (int p = 0; p < points; p++)
            result[p] = at.a.integers[p] < 0 ? at.b.numbers[p] : at.c.numbers[p];
    else
        for (int p = 0; p < points; p++)
            result[p] = expr_compute(op, at.a.numbers[p], at.b.numbers[p]);
}

static Residue ring_root_at(const Operation *operation, int64_t exponent, uint64_t modulus) {
    const RingRoots *roots = &operation->ring_roots;
    exponent = int_modulo(exponent, operation->expr->n);
    return residue_multiply(roots->low[exponent & ((INT64_C(1) << roots->low_bits) - 1)],
                            roots->high[exponent >> roots->low_bits], modulus);
}

static void run_residue(const Operation *operation, Columns at, int points, uint64_t modulus) {
    ExprOp op = operation->expr->op;
    Residue *result = at.result.residues;
    for (int p = 0; p < points; p++) {
        if (op == EXPR_ROOT)
            result[p] = ring_root_at(operation, at.a.integers[p], modulus);
        else if (op == EXPR_CONVERT)
            result[p] = residue_of(at.a.integers[p], modulus);
        else if (op == EXPR_SELECT)
            result[p] = at.a.integers[p] < 0 ? at.b.residues[p] : at.c.residues[p];
        else if (op == EXPR_ADD)
            result[p] = residue_add(at.a.residues[p], at.b.residues[p], modulus);
        else
            result[p] = residue_multiply(at.a.residues[p], at.b.residues[p], modulus);
    }
}

void evaluator_run(Evaluator *evaluator, int points) {
    for (int i = 0; i < evaluator->operations.count; i++) {
        const Operation *operation = &evaluator->operations.items[i];
        const Expr *expr = operation->expr;
        Columns at = {evaluator_result(evaluator, expr),
                      evaluator_result(evaluator, expr->a ? expr->a : expr),
                      evaluator_result(evaluator, expr->b ? expr->b : expr),
                      evaluator_result(evaluator, expr->c ? expr->c : expr)};
        if (expr->op == EXPR_SUM)
            run_sum(evaluator, expr, points);
        else if (operation->roots)
            root_table_get(operation->roots, at.a.integers, at.result.numbers, points);
        else if (expr->op == EXPR_LOOKUP)
            run_lookup(evaluator, expr, points);
        else if (expr->op == EXPR_SERIES)
            expr_sum_series(expr, at.a.numbers, at.result.numbers, points);
        else if (expr->type == TYPE_INTEGER)
            run_integer(operation, at, points);
        else if (evaluator->ring)
            run_residue(operation, at, points, evaluator->ring->modulus);
        else
            run_number(operation, at, points);
    }
}
