#include "gen/formula/formula.h"

#include "gen/math/integer.h"

#include <inttypes.h>

const Formula *formula_new(Job *job, Formula formula) {
    formula.depth = 0;
    formula.descendants = 0;
    for (int k = 0; k < formula.part_count; k++) {
        formula.depth = (int)int_max(formula.depth, formula.parts[k]->depth + 1);
        formula.descendants = int_min(formula.descendants + formula.parts[k]->descendants + 1, INT32_MAX);
    }
    if (formula.part_count)
        formula.parts = COPY(job, const Formula *, formula.parts, formula.part_count);
    return COPY(job, Formula, &formula, 1);
}

const Formula *formula_identity(Job *job, int64_t size) {
    return formula_new(job, (Formula){.op = FORMULA_COMPOSE, .inputs = size, .outputs = size});
}

static Domain agree(Job *job, Domain a, Domain b) {
    if (a != DOMAIN_ANY && b != DOMAIN_ANY && a != b)
        job_fail(job, FAILURE_RULE, "real values meet a factor that is for complex ones, or the reverse");
    return a == DOMAIN_ANY ? b : a;
}

const Formula *formula_compose(Job *job, const Formula *const *parts, int count) {
    if (count == 1)
        return parts[0];
    Formula whole = {.op = FORMULA_COMPOSE, .part_count = count, .parts = parts};
    whole.inputs = whole.outputs = parts[0]->inputs;
    for (int i = 0; i < count; i++) {
        if (parts[i]->inputs != whole.outputs)
            job_fail(job, FAILURE_RULE,
                     "a factor that takes %" PRId64 " points follows one that gives %" PRId64,
                     parts[i]->inputs, whole.outputs);
        whole.outputs = parts[i]->outputs;
        whole.to = formula_result(parts[i], agree(job, whole.to, parts[i]->from));
        if (whole.from == DOMAIN_ANY)
            whole.from = parts[i]->from;
    }
    return formula_new(job, whole);
}

const Formula *formula_tensor(Job *job, int64_t left, const Formula *part, int64_t right) {
    if (left == 1 && right == 1)
        return part;
    int64_t repeats = int_multiply(job, left, right);
    Formula whole = {
        .op = FORMULA_TENSOR, .from = part->from, .to = part->to, .part_count = 1, .parts = &part};
    whole.inputs = int_multiply(job, repeats, part->inputs);
    whole.outputs = int_multiply(job, repeats, part->outputs);
    whole.left = left;
    whole.right = right;
    return formula_new(job, whole);
}

const Formula *formula_sum(Job *job, const Formula *const *parts, int count) {
    if (count == 1)
        return parts[0];
    Formula whole = {.op = FORMULA_SUM, .part_count = count, .parts = parts};
    for (int i = 0; i < count; i++)
        whole.from = agree(job, whole.from, parts[i]->from);
    for (int i = 0; i < count; i++) {
        whole.inputs = int_add(job, whole.inputs, parts[i]->inputs);
        whole.outputs = int_add(job, whole.outputs, parts[i]->outputs);
        whole.to = agree(job, whole.to, formula_result(parts[i], whole.from));
    }
    return formula_new(job, whole);
}

const Formula *formula_patch(Job *job, int64_t size, const int64_t *positions, const Formula *part) {
    if (part->inputs != part->outputs || part->from != part->to)
        job_fail(job, FAILURE_RULE, "a patch must give back as many points as it takes, of the same domain");
    for (int64_t i = 0; i < part->inputs; i++)
        if (positions[i] < (i ? positions[i - 1] + 1 : 0) || positions[i] >= size)
            job_fail(job, FAILURE_RULE, "the positions of a patch must ascend within its %" PRId64 " points",
                     size);
    Formula whole = {
        .op = FORMULA_PATCH, .inputs = size, .outputs = size, .from = part->from, .to = part->to};
    whole.part_count = 1;
    whole.parts = &part;
    whole.positions = positions;
    return formula_new(job, whole);
}

typedef struct {
    Function function;
    ExprPool *pool;
    int64_t rows, columns;
} Transposed;

// Where element i of the transpose is in the array.
static const Expr *trace_transposed(Function *function) {
    const Transposed *self = (const Transposed *)function;
    const Expr *index = expr_variable(self->pool, VARIABLE_INDEX, self->rows * self->columns);
    const Expr *row = expr_modulo(self->pool, index, self->rows);
    return expr_scale_add(self->pool, row, self->columns, expr_quotient(self->pool, index, self->rows));
}

const Formula *formula_transpose(ExprPool *pool, int64_t rows, int64_t columns) {
    int64_t size = int_multiply(pool->job, rows, columns);
    Transposed *both = NEW(pool->job, Transposed, 2);
    both[0] = (Transposed){{.trace = trace_transposed}, pool, rows, columns};
    both[1] = (Transposed){{.trace = trace_transposed}, pool, columns, rows};
    return formula_new(pool->job, (Formula){FORMULA_MAP, size, size, .function = &both[0].function,
                                            .inverse = &both[1].function, .is_transposition = true});
}

const Formula *formula_wrap(Job *job, FormulaOp op, const Formula *part) {
    bool flips = op == FORMULA_ADJOINT;
    return formula_new(job, (Formula){.op = op,
                                      .inputs = flips ? part->outputs : part->inputs,
                                      .outputs = flips ? part->inputs : part->outputs,
                                      .from = flips ? part->to : part->from,
                                      .to = flips ? part->from : part->to,
                                      .part_count = 1,
                                      .parts = &part});
}

const Formula *formula_convert(Job *job, FormulaOp op, int64_t points) {
    bool gives_complex = op == FORMULA_AS_COMPLEX || op == FORMULA_TO_COMPLEX;
    int64_t reals = op == FORMULA_AS_COMPLEX || op == FORMULA_AS_REAL ? int_multiply(job, 2, points) : points;
    return formula_new(job, (Formula){.op = op,
                                      .inputs = gives_complex ? reals : points,
                                      .outputs = gives_complex ? points : reals,
                                      .from = gives_complex ? DOMAIN_REAL : DOMAIN_COMPLEX,
                                      .to = gives_complex ? DOMAIN_COMPLEX : DOMAIN_REAL});
}

Function *function_of(Job *job, const Expr *expr) {
    return COPY(job, Function, &(Function){.expr = expr}, 1);
}

const Expr *function_expr(Function *function) {
    if (!function->expr)
        function->expr = function->trace(function);
    return function->expr;
}

const Expr *function_at(ExprPool *pool, Function *function, const Expr *index) {
    return expr_bind(pool, function_expr(function), VARIABLE_INDEX, index);
}
