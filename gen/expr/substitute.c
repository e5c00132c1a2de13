#include "gen/expr/expr.h"

struct Substituted {
    int substitution; // the one that `result` belongs to
    const Expr *result;
};

typedef struct {
    ExprPool *pool;
    const Binding *bindings;
    int count;
    uint64_t variables;
} Substitution;

static const Expr *substitute(const Substitution *s, const Expr *a);

static const Expr *rebuild_sum(const Substitution *s, const Expr *a) {
    Term few[8];
    Term *terms = a->term_count <= COUNT_OF(few) ? few : NEW(s->pool->job, Term, a->term_count);
    for (int i = 0; i < a->term_count; i++)
        terms[i] = (Term){a->terms[i].coefficient, substitute(s, a->terms[i].atom)};
    return expr_sum(s->pool, a->n, terms, a->term_count);
}

// The choice that is not taken may be undefined, so it is left alone.
static const Expr *rebuild_select(const Substitution *s, const Expr *a) {
    const Expr *sign = substitute(s, a->a);
    if (sign->most < 0 || sign->least >= 0)
        return substitute(s, sign->most < 0 ? a->b : a->c);
    const Expr *if_negative = substitute(s, a->b);
    return expr_select(s->pool, sign, if_negative, substitute(s, a->c));
}

static const Expr *rebuild_operation(const Substitution *s, const Expr *node) {
    ExprPool *pool = s->pool;
    const Expr *a = substitute(s, node->a);
    const Expr *b = node->b ? substitute(s, node->b) : NULL;
    switch (node->op) {
    case EXPR_QUOTIENT:
        return expr_quotient(pool, a, node->n);
    case EXPR_MODULO:
        return expr_modulo(pool, a, node->n);
    case EXPR_CONVERT:
        return expr_coefficient(pool, a);
    case EXPR_ROOT:
        return expr_root(pool, node->n, a);
    case EXPR_PRODUCT:
        return expr_product(pool, a, b);
    case EXPR_POWER:
        return expr_power(pool, a->n, b, node->n);
    case EXPR_LOOKUP:
        return expr_lookup(pool, node->entries, node->n, a);
    case EXPR_SERIES:
        return expr_series(pool, node->entries, node->n, a);
    default:
        return b ? expr_binary(pool, node->op, a, b) : expr_unary(pool, node->op, a);
    }
}

static const Expr *substitute(const Substitution *s, const Expr *a) {
    ExprPool *pool = s->pool;
    if (!(a->variables & s->variables))
        return a;
    if (a->op == EXPR_VARIABLE) {
        for (int i = 0; i < s->count; i++)
            if (s->bindings[i].variable == a->n)
                return s->bindings[i].value;
        return a;
    }
    struct Substituted *memo = &pool->substituted.items[a->id];
    if (memo->substitution != pool->substitutions) {
        const Expr *result = a->op == EXPR_SUM      ? rebuild_sum(s, a)
                             : a->op == EXPR_SELECT ? rebuild_select(s, a)
                                                    : rebuild_operation(s, a);
        *memo = (struct Substituted){pool->substitutions, result};
    }
    return memo->result;
}

const Expr *expr_substitute(ExprPool *pool, const Expr *a, const Binding *bindings, int count) {
    Substitution s = {pool, bindings, count, 0};
    for (int i = 0; i < count; i++)
        s.variables |= UINT64_C(1) << (bindings[i].variable % 64);
    while (pool->substituted.count <= a->id)
        PUSH(pool->job, pool->substituted, (struct Substituted){0});
    pool->substitutions++;
    return substitute(&s, a);
}

const Expr *expr_bind(ExprPool *pool, const Expr *a, int64_t variable, const Expr *value) {
    return expr_substitute(pool, a, &(Binding){variable, value}, 1);
}

bool expr_uses(const Expr *a, int64_t variable) {
    if (!a || !(a->variables >> (variable % 64) & 1))
        return false;
    if (a->op == EXPR_VARIABLE)
        return a->n == variable;
    for (int i = 0; i < a->term_count; i++)
        if (expr_uses(a->terms[i].atom, variable))
            return true;
    return expr_uses(a->a, variable) || expr_uses(a->b, variable) || expr_uses(a->c, variable);
}
