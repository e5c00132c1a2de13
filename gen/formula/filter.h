// The filter of a convolution, as rules hand it down to the problems that they leave.
//
// A formula's filter is those of its users, one after another. A user is a product, a filtered formula, a
// bank, or a problem or a modulo that has a filter. A node that is used twice is one user, and is prepared
// once.
#ifndef GEN_FORMULA_FILTER_H
#define GEN_FORMULA_FILTER_H

#include "gen/formula/problem.h"

// The outermost ones, in the order in which they first run.
FormulaList filter_users(Job *job, const Formula *formula);

// Elements in a formula's filter; 0 if it has none.
int64_t filter_size(Job *job, const Formula *formula);

// The part, whose filter is the preparation applied to the one that it is given.
const Formula *filter_prepend(Job *job, const Formula *part, const Formula *preparation);

// Repeats of the part side by side, each with a filter of its own.
const Formula *filter_bank(Job *job, int64_t count, const Formula *part);

#endif
