// Whether a ring has all that a formula asks of it.
#ifndef GEN_PLAN_FIT_H
#define GEN_PLAN_FIT_H

#include "gen/script/script.h"

// As rule_formula; but where the pool's ring lacks a root or an inverse that the formula uses, NULL and the
// reason. So rules need know nothing of rings. The formula's own problems are not looked into.
const Formula *fit_formula(ExprPool *pool, Script *script, const Rule *rule, const Problem *problem,
                           const char *choice, const char **reason);

#endif
