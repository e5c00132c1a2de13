#include "gen/expr/expr.h"

static uint64_t hash_of(const Expr *node) {
    uint64_t hash = hash_mix(node->op, (uint64_t)node->n);
    hash = hash_mix(hash, node->a ? (uint64_t)node->a->id : (uint64_t)node->most);
    hash = hash_mix(hash, node->b ? (uint64_t)node->b->id : 0);
    if (node->op == EXPR_NUMBER)
        hash = hash_double(hash_double(hash, node->number.re.high), node->number.im.high);
    for (int i = 0; i < node->term_count; i++)
        hash =
            hash_mix(hash, (uint64_t)node->terms[i].coefficient * 8191 + (uint64_t)node->terms[i].atom->id);
    return hash;
}

// Numbers that round to the same doubles are taken to be one number, reached by two roads.
static bool matches(const void *entry, const void *key) {
    const Expr *x = entry;
    const Expr *y = key;
    if (x->op != y->op || x->n != y->n || x->a != y->a || x->b != y->b || x->c != y->c ||
        x->entries != y->entries || x->most != y->most || x->term_count != y->term_count ||
        x->number.re.high != y->number.re.high || x->number.im.high != y->number.im.high)
        return false;
    for (int i = 0; i < x->term_count; i++)
        if (x->terms[i].coefficient != y->terms[i].coefficient || x->terms[i].atom != y->terms[i].atom)
            return false;
    return true;
}

static void inherit(Expr *node, const Expr *operand) {
    if (!operand)
        return;
    node->variables |= operand->variables;
    node->depth = operand->depth < node->depth ? node->depth : operand->depth + 1;
}

const Expr *expr_intern(ExprPool *pool, Expr node) {
    void **slot = hash_slot(pool->job, &pool->interned, hash_of(&node), matches, &node);
    if (*slot)
        return *slot;
    node.id = pool->count++;
    const Expr *operands[] = {node.a, node.b, node.c};
    for (int i = 0; i < COUNT_OF(operands); i++)
        inherit(&node, operands[i]);
    for (int i = 0; i < node.term_count; i++)
        inherit(&node, node.terms[i].atom);
    node.memo = pool->ring && node.type != TYPE_INTEGER ? NEW(pool->job, ResidueMemo, 1) : NULL;
    node.terms = node.term_count ? COPY(pool->job, Term, node.terms, node.term_count) : NULL;
    *slot = COPY(pool->job, Expr, &node, 1);
    return *slot;
}
