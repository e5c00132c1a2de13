// Pictures of a plan, in Graphviz's language.
#ifndef CLI_PLAN_DOT_H
#define CLI_PLAN_DOT_H

#include "gen/compile.h"

// One graph: the tree of the factorization and, if the scalar kernel is one small block, its signal flow.
void dot_print(Job *job, const Spec *spec, Compiler *compiler, const Plan *plan);

#endif
