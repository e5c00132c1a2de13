#include "gen/formula/filter.h"

#include "gen/math/integer.h"

#include <inttypes.h>

static bool is_user(Job *job, const Formula *formula) {
    return (formula->op == FORMULA_MODULO && filter_size(job, formula->parts[0]) > 0) ||
           formula->op == FORMULA_PRODUCT || formula->op == FORMULA_FILTERED ||
           (formula->op == FORMULA_TENSOR && formula->is_bank) ||
           (formula->op == FORMULA_PROBLEM && formula->problem->filter_size > 0);
}

static void collect(Job *job, const Formula *formula, bool may_use, FormulaList *users) {
    if (is_user(job, formula)) {
        if (!may_use)
            job_fail(job, FAILURE_RULE, "an adjoint, a conjugate or a spectrum may not use a filter");
        if (formula_position(users, formula) < 0)
            PUSH(job, *users, formula);
        return;
    }
    FormulaOp op = formula->op;
    may_use &=
        op != FORMULA_ADJOINT && op != FORMULA_CONJUGATE && op != FORMULA_SYMMETRIC && op != FORMULA_SPECTRUM;
    for (int i = 0; i < formula->part_count; i++)
        collect(job, formula->parts[i], may_use, users);
}

FormulaList filter_users(Job *job, const Formula *formula) {
    FormulaList users = {0};
    collect(job, formula, true, &users);
    return users;
}

static int64_t size_for(Job *job, const Formula *user) {
    if (user->op == FORMULA_TENSOR)
        return int_multiply(job, user->left, filter_size(job, user->parts[0]));
    if (user->op == FORMULA_MODULO)
        return filter_size(job, user->parts[0]);
    if (user->op == FORMULA_FILTERED)
        return user->parts[1]->inputs;
    return user->op == FORMULA_PRODUCT ? user->taps : user->problem->filter_size;
}

int64_t filter_size(Job *job, const Formula *formula) {
    FormulaList users = filter_users(job, formula);
    int64_t size = 0;
    for (int i = 0; i < users.count; i++)
        size = int_add(job, size, size_for(job, users.items[i]));
    return size;
}

const Formula *filter_prepend(Job *job, const Formula *part, const Formula *preparation) {
    int64_t size = filter_size(job, part);
    if (size == 0 || preparation->outputs != size)
        job_fail(job, FAILURE_RULE,
                 "a preparation gives %" PRId64 " points to a formula whose filter has %" PRId64,
                 preparation->outputs, size);
    if (filter_size(job, preparation) > 0)
        job_fail(job, FAILURE_RULE, "a preparation may not use a filter");
    const Formula *parts[] = {part, preparation};
    return formula_new(job, (Formula){FORMULA_FILTERED, part->inputs, part->outputs, part->from, part->to,
                                      .part_count = 2, .parts = parts});
}

const Formula *filter_bank(Job *job, int64_t count, const Formula *part) {
    if (filter_size(job, part) == 0)
        job_fail(job, FAILURE_RULE, "a bank repeats a formula that uses a filter; for any other, use tensor");
    if (count == 1)
        return part;
    Formula bank = *formula_tensor(job, count, part, 1);
    bank.is_bank = true;
    return formula_new(job, bank);
}
