#include "gen/formula/problem.h"

int formula_position(const FormulaList *list, const Formula *node) {
    for (int i = 0; i < list->count; i++)
        if (list->items[i] == node)
            return i;
    return -1;
}

static void collect(Job *job, const Formula *formula, FormulaList *list) {
    if (formula->op == FORMULA_PROBLEM && formula_position(list, formula) < 0)
        PUSH(job, *list, formula);
    for (int i = 0; i < formula->part_count; i++)
        collect(job, formula->parts[i], list);
}

FormulaList formula_problems(Job *job, const Formula *formula) {
    FormulaList list = {0};
    collect(job, formula, &list);
    return list;
}

static bool contains(const Formula *formula, const Formula *node) {
    for (int i = 0; i < formula->part_count && formula != node; i++)
        if (contains(formula->parts[i], node))
            return true;
    return formula == node;
}

const Ring *formula_ring_around(const Formula *formula, const Formula *node) {
    if (formula->op == FORMULA_MODULO && (!node || contains(formula, node)))
        return formula->ring;
    const Ring *ring = NULL;
    for (int i = 0; i < formula->part_count && !ring; i++)
        ring = formula_ring_around(formula->parts[i], node);
    return ring;
}

const Formula *formula_replace(Job *job, const Formula *formula, const Formula *node, const Formula *by) {
    if (formula == node || formula->part_count == 0)
        return formula == node ? by : formula;
    const Formula **parts = NEW(job, const Formula *, formula->part_count);
    for (int i = 0; i < formula->part_count; i++)
        parts[i] = formula_replace(job, formula->parts[i], node, by);
    Formula copy = *formula;
    copy.parts = parts;
    return formula_new(job, copy);
}
