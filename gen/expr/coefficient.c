// Real and complex expressions: twiddles, scale factors, windows.
#include "gen/expr/expr.h"

#include "gen/math/integer.h"
#include "gen/math/roots.h"

#include <math.h>

const Expr *expr_number(ExprPool *pool, Complex value) {
    if (!isfinite(value.re.high) || !isfinite(value.im.high))
        job_fail(pool->job, FAILURE_RULE, "a constant is infinite or undefined");
    value = (Complex){wide_snap(value.re), wide_snap(value.im)};
    ExprType type = value.im.high == 0 ? TYPE_REAL : TYPE_COMPLEX;
    int64_t tail = pool->ring ? (int64_t)value.re.low : 0; // tells apart integers that round alike
    return expr_intern(pool, (Expr){.op = EXPR_NUMBER, .type = type, .n = tail, .number = value});
}

const Expr *expr_coefficient(ExprPool *pool, const Expr *a) {
    if (a->type != TYPE_INTEGER)
        return a;
    if (expr_is_constant(a))
        return expr_number(pool, complex_of(wide_of_integer(a->n)));
    return expr_intern(pool, (Expr){.op = EXPR_CONVERT, .type = TYPE_REAL, .a = a});
}

typedef struct {
    int64_t order, exponent;
    const Expr *number;
} KnownRoot;

static bool is_same_root(const void *entry, const void *key) {
    const KnownRoot *a = entry;
    const KnownRoot *b = key;
    return a->order == b->order && a->exponent == b->exponent;
}

// A search asks for the same few roots again and again.
static const Expr *constant_root(ExprPool *pool, int64_t order, int64_t exponent) {
    KnownRoot root = {order, exponent, NULL};
    uint64_t hash = hash_mix(hash_mix(0, (uint64_t)order), (uint64_t)exponent);
    void **slot = hash_slot(pool->job, &pool->roots, hash, is_same_root, &root);
    if (!*slot) {
        root.number = expr_number(pool, root_of_unity(order, exponent));
        *slot = COPY(pool->job, KnownRoot, &root, 1);
    }
    return ((const KnownRoot *)*slot)->number;
}

const Expr *expr_root(ExprPool *pool, int64_t order, const Expr *exponent) {
    if (order < 1 || order > MAX_ROOT_ORDER)
        job_fail(pool->job, FAILURE_RULE, "the order of a root of unity must lie between 1 and 2^50");
    Term own;
    Linear linear = expr_linear(exponent, &own);
    int64_t common = int_gcd(order, linear.constant);
    for (int i = 0; i < linear.count; i++)
        common = int_gcd(common, linear.terms[i].coefficient);
    if (common == order || (expr_is_constant(exponent) && (!pool->ring || order == 2 * common)))
        return constant_root(pool, order / common, int_modulo(linear.constant / common, order / common));
    exponent = expr_quotient(pool, exponent, common);
    ExprType type = pool->ring && !pool->ring->is_gaussian ? TYPE_REAL : TYPE_COMPLEX;
    return expr_intern(pool, (Expr){.op = EXPR_ROOT, .type = type, .a = exponent, .n = order / common});
}

Complex expr_compute(ExprOp op, Complex a, Complex b) {
    switch (op) {
    case EXPR_ADD:
        return complex_add(a, b);
    case EXPR_MULTIPLY:
        return complex_multiply(a, b);
    case EXPR_DIVIDE:
        return complex_divide(a, b);
    case EXPR_SQRT:
        return complex_of(wide_sqrt(a.re));
    case EXPR_EXP:
        return complex_of(wide_exp(a.re));
    case EXPR_LOG:
        return complex_of(wide_log(a.re));
    case EXPR_CONJUGATE:
        return complex_conjugate(a);
    case EXPR_IMAGINARY:
        return complex_of(a.im);
    default:
        return complex_of(a.re);
    }
}

const Expr *expr_unary(ExprPool *pool, ExprOp op, const Expr *a) {
    a = expr_coefficient(pool, a);
    if (pool->ring)
        return expr_symbolic_unary(pool, op, a);
    bool is_function = op == EXPR_SQRT || op == EXPR_EXP || op == EXPR_LOG;
    if (is_function && a->type != TYPE_REAL)
        job_fail(pool->job, FAILURE_RULE, "sqrt, exp and log need a real number");
    if (a->op == EXPR_NUMBER)
        return expr_number(pool, expr_compute(op, a->number, a->number));
    if (a->type == TYPE_REAL && !is_function)
        return op == EXPR_IMAGINARY ? expr_number(pool, complex_of(wide_of(0))) : a;
    if (op == EXPR_CONJUGATE && a->op == EXPR_CONJUGATE)
        return a->a;
    return expr_intern(pool,
                       (Expr){.op = op, .type = op == EXPR_CONJUGATE ? TYPE_COMPLEX : TYPE_REAL, .a = a});
}

static bool is_exactly(const Expr *a, double value) {
    return a->op == EXPR_NUMBER && a->type == TYPE_REAL && a->number.re.high == value;
}

static ExprType wider_type(const Expr *a, const Expr *b) {
    return a->type > b->type ? a->type : b->type;
}

const Expr *expr_binary(ExprPool *pool, ExprOp op, const Expr *a, const Expr *b) {
    a = expr_coefficient(pool, a);
    b = expr_coefficient(pool, b);
    if (a->op == EXPR_NUMBER && b->op == EXPR_NUMBER && !pool->ring)
        return expr_number(pool, expr_compute(op, a->number, b->number));
    if (op == EXPR_DIVIDE && expr_is_constant(b) && !expr_is_constant(a))
        return expr_binary(pool, EXPR_MULTIPLY, a, expr_binary(pool, op, expr_integer(pool, 1), b));
    if (a->op == EXPR_NUMBER && b->op != EXPR_NUMBER && op != EXPR_DIVIDE)
        return expr_binary(pool, op, b, a);
    if (is_exactly(b, op == EXPR_ADD ? 0 : 1))
        return a;
    if (op == EXPR_MULTIPLY && is_exactly(b, 0))
        return b;
    return expr_intern(pool, (Expr){.op = op, .type = wider_type(a, b), .a = a, .b = b});
}

const Expr *expr_select(ExprPool *pool, const Expr *sign, const Expr *if_negative, const Expr *otherwise) {
    Expr node = {.op = EXPR_SELECT, .type = wider_type(if_negative, otherwise), .a = sign};
    if (node.type == TYPE_INTEGER) {
        node.least = int_min(if_negative->least, otherwise->least);
        node.most = int_max(if_negative->most, otherwise->most);
    } else {
        if_negative = expr_coefficient(pool, if_negative);
        otherwise = expr_coefficient(pool, otherwise);
    }
    if (sign->most < 0 || if_negative == otherwise)
        return if_negative;
    if (sign->least >= 0)
        return otherwise;
    node.b = if_negative;
    node.c = otherwise;
    return expr_intern(pool, node);
}

// Only the entries that the index can reach decide the type and the bounds, and whether a list is needed.
const Expr *expr_lookup(ExprPool *pool, const Expr *const *entries, int64_t count, const Expr *index) {
    index = expr_modulo(pool, index, count);
    const Expr *first = entries[index->least];
    Expr node = {.op = EXPR_LOOKUP, .type = first->type, .a = index, .n = count, .entries = entries};
    node.least = node.most = first->n;
    bool is_uniform = true;
    bool counts_up = first->type == TYPE_INTEGER;
    for (int64_t i = index->least; i <= index->most; i++) {
        is_uniform &= entries[i] == first;
        counts_up &= entries[i]->n == i;
        node.type = wider_type(&node, entries[i]);
        node.least = int_min(node.least, entries[i]->n);
        node.most = int_max(node.most, entries[i]->n);
    }
    return is_uniform ? first : counts_up ? index : expr_intern(pool, node);
}

void expr_sum_series(const Expr *series, const Complex *points, Complex *sums, int count) {
    for (int p = 0; p < count; p++)
        sums[p] = series->entries[series->n - 1]->number;
    for (int64_t k = series->n - 2; k >= 0; k--)
        for (int p = 0; p < count; p++)
            sums[p].re = wide_add(wide_multiply(sums[p].re, points[p].re), series->entries[k]->number.re);
}

const Expr *expr_series(ExprPool *pool, const Expr *const *entries, int64_t count, const Expr *a) {
    Expr node = {.op = EXPR_SERIES, .type = TYPE_REAL, .n = count, .entries = entries};
    node.a = expr_coefficient(pool, a);
    bool is_real = node.a->type == TYPE_REAL;
    for (int64_t k = 0; k < count; k++)
        is_real &= entries[k]->type == TYPE_REAL;
    if (!is_real)
        job_fail(pool->job, FAILURE_RULE, "a polynomial needs real numbers, and its list no mere integers");
    if (node.a->op != EXPR_NUMBER)
        return expr_intern(pool, node);
    Complex sum;
    expr_sum_series(&node, &node.a->number, &sum, 1);
    return expr_number(pool, sum);
}
