// Puts a plan's formulas together into one, in the form that unrolling and lowering take.
//
// Adjoints and conjugates are pushed down to the leaves, nested products are flattened, a repeated
// adapter becomes one larger adapter, and the two halves of a convolution are fused around its product.
#ifndef GEN_PLAN_EXPAND_H
#define GEN_PLAN_EXPAND_H

#include "gen/formula/problem.h"
#include "gen/plan/plan.h"

// `plans` solve the formula's problems, in the order of formula_problems.
const Formula *plan_expand(ExprPool *pool, const Formula *formula, const Plan *const *plans, bool is_block);

#endif
