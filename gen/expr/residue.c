// Coefficients for a kernel on residues. They stay symbolic, and take a value only in a given ring.
#include "gen/expr/expr.h"

#include <inttypes.h>
#include <math.h>

// A rule's 0.25 means a quarter in any ring; its 0.7071 means nothing.
enum { FRACTION_BITS = 8 };

static _Noreturn void fail_lacking(Job *job, const Ring *ring, const char *what) {
    job_fail(job, FAILURE_SPEC, "it needs %s, which the modulus %" PRIu64 " lacks", what, ring->modulus);
}

static Residue divided(Job *job, const Ring *ring, Residue a, Residue b) {
    if (!residue_invert(&b, ring->modulus))
        fail_lacking(job, ring, "the inverse of a constant");
    return residue_multiply(a, b, ring->modulus);
}

static Residue residue_of_number(Job *job, const Ring *ring, Wide number) {
    Wide scale = wide_of(number.high == floor(number.high) ? 1 : 1 << FRACTION_BITS);
    Wide whole = wide_multiply(number, scale);
    if (whole.high != floor(whole.high) || fabs(whole.high) > 0x1p64)
        fail_lacking(job, ring, "a floating-point constant");
    return divided(job, ring, (Residue){ring_from_wide(ring, whole), 0},
                   (Residue){ring_from_wide(ring, scale), 0});
}

static void check_node(Job *job, const Ring *ring, const Expr *a) {
    if (a->op == EXPR_ROOT && ring->order % (uint64_t)a->n != 0)
        job_fail(job, FAILURE_SPEC, "it needs a root of order %" PRId64 " modulo %" PRIu64, a->n,
                 ring->modulus);
    for (int64_t i = 0; a->op == EXPR_LOOKUP && i < a->n; i++)
        expr_residue(job, ring, a->entries[i]);
    if (a->op == EXPR_SQRT)
        fail_lacking(job, ring, "a square root");
    if (a->op == EXPR_DIVIDE && !expr_is_constant(a))
        fail_lacking(job, ring, "a divisor that varies");
}

Residue expr_residue(Job *job, const Ring *ring, const Expr *a) {
    if (a->type == TYPE_INTEGER || a->memo->ring == ring)
        return a->type == TYPE_INTEGER ? residue_of(a->n, ring->modulus) : a->memo->value;
    check_node(job, ring, a);
    Residue x = a->a ? expr_residue(job, ring, a->a) : residue_of_number(job, ring, a->number.re);
    Residue y = a->b ? expr_residue(job, ring, a->b) : x;
    if (a->c)
        expr_residue(job, ring, a->c);
    if (!expr_is_constant(a))
        x = (Residue){0, 0};
    else if (a->op == EXPR_ROOT)
        x = ring_root(ring, a->n, a->a->n);
    else if (a->op == EXPR_ADD)
        x = residue_add(x, y, ring->modulus);
    else if (a->op == EXPR_MULTIPLY)
        x = residue_multiply(x, y, ring->modulus);
    else if (a->op == EXPR_DIVIDE)
        x = divided(job, ring, x, y);
    a->memo->ring = ring;
    return a->memo->value = x;
}

Complex expr_constant(const ExprPool *pool, const Expr *a) {
    if (!pool->ring)
        return a->number;
    Residue value = expr_residue(pool->job, pool->ring, a);
    return (Complex){ring_to_wide(pool->ring, value.re), ring_to_wide(pool->ring, value.im)};
}

// No map on residues sends each root to its inverse, so that is done to the expression.
static const Expr *conjugate(ExprPool *pool, const Expr *a) {
    if (a->op == EXPR_NUMBER || a->op == EXPR_CONVERT || a->op == EXPR_SQRT)
        return a;
    if (a->op == EXPR_ROOT)
        return expr_root(pool, a->n, expr_sum(pool, 0, &(Term){-1, a->a}, 1));
    if (a->memo->conjugate)
        return a->memo->conjugate;
    if (a->op == EXPR_LOOKUP) {
        const Expr **entries = NEW(pool->job, const Expr *, a->n);
        for (int64_t i = 0; i < a->n; i++)
            entries[i] = conjugate(pool, a->entries[i]);
        return a->memo->conjugate = expr_lookup(pool, entries, a->n, a->a);
    }
    const Expr *b = conjugate(pool, a->b);
    return a->memo->conjugate = a->op == EXPR_SELECT ? expr_select(pool, a->a, b, conjugate(pool, a->c))
                                                     : expr_binary(pool, a->op, conjugate(pool, a->a), b);
}

const Expr *expr_symbolic_unary(ExprPool *pool, ExprOp op, const Expr *a) {
    if (op == EXPR_SQRT || op == EXPR_EXP || op == EXPR_LOG)
        return expr_intern(pool, (Expr){.op = op, .type = TYPE_REAL, .a = a});
    const Expr *other = conjugate(pool, a);
    if (op == EXPR_CONJUGATE || (op == EXPR_REAL && other == a))
        return other;
    if (other == a)
        return expr_coefficient(pool, expr_integer(pool, 0));
    if (op == EXPR_IMAGINARY)
        other = expr_binary(pool, EXPR_MULTIPLY, other, expr_integer(pool, -1));
    const Expr *twice = expr_binary(pool, EXPR_ADD, a, other);
    if (op == EXPR_IMAGINARY)
        twice = expr_binary(pool, EXPR_MULTIPLY, twice, expr_root(pool, 4, expr_integer(pool, 1)));
    return expr_binary(pool, EXPR_DIVIDE, twice, expr_integer(pool, 2));
}
