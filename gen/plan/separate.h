// Takes a planned convolution apart: what is done to the filter, and what is then done to the data.
//
// The preparation leaves one real vector. Each product becomes a diagonal that finds its factors there.
// Both results carry their plans in their PROBLEM nodes.
#ifndef GEN_PLAN_SEPARATE_H
#define GEN_PLAN_SEPARATE_H

#include "gen/formula/filter.h"
#include "gen/plan/plan.h"

// As for plan_expand, `plans` solve the formula's problems.
const Formula *separate_preparation(ExprPool *pool, const Formula *formula, const Plan *const *plans,
                                    bool is_block);

// `filter` is the spectrum that the diagonals share, but for how its entries lie.
const Formula *separate_application(ExprPool *pool, const Formula *formula, const Plan *const *plans,
                                    bool is_block, Spectrum filter);

#endif
