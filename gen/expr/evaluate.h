// Evaluates expressions at many points, a batch at a time.
#ifndef GEN_EXPR_EVALUATE_H
#define GEN_EXPR_EVALUATE_H

#include "gen/expr/expr.h"

enum { EVALUATOR_BATCH = 64 };

// An expression's value at each point of a batch.
typedef union {
    int64_t *integers;
    Complex *numbers;
    Residue *residues; // instead of numbers, where there is a ring
} Column;

typedef struct Evaluator Evaluator;

// The expressions' variables are numbered below variable_count. The ring may be NULL.
Evaluator *evaluator_new(Job *job, const Ring *ring, const Expr *const *expressions, int count,
                         int variable_count);

// Where to put a variable's values, which must be within its bounds, before each run.
int64_t *evaluator_variable(Evaluator *evaluator, int number);
void evaluator_run(Evaluator *evaluator, int points);
Column evaluator_result(const Evaluator *evaluator, const Expr *expression);

#endif
