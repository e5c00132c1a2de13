// The compiler's front door: from a spec to a program that a printer can spell out.
#ifndef GEN_COMPILE_H
#define GEN_COMPILE_H

#include "gen/plan/variations.h"
#include "gen/program/count.h"
#include "gen/program/program.h"
#include "gen/spec/spec.h"

typedef struct Compiler Compiler;

// Loads the rules. `templates` is NULL, or a folder whose files add to and override the built-in ones.
Compiler *compiler_new(Job *job, const Spec *spec, const char *templates);

// For fitting the speed model: before the first plan, replaces the numbers of gen/plan/weights.h.
void compiler_set_weights(Compiler *compiler, const double *weights);

// The one that plans and programs for `isa` really use: two lanes are no help with residues of 64 bits.
Isa compiler_isa(const Compiler *compiler, Isa isa);

// No plan needs less work: it holds the prepared filter, or else a whole transform between two stages.
size_t compiler_least_work_bytes(const Compiler *compiler);

// The best factorization differs between instruction sets. One that a user's templates have had a part in is
// checked before it is returned.
const Plan *compiler_plan(Compiler *compiler, Isa isa);
const Program *compiler_lower(Compiler *compiler, const Plan *plan, Isa isa);

// Of the plan that compiler_plan gave last.
void compiler_vary(Compiler *compiler, const Plan *plan, const Variety *variety);

// The arithmetic of any node of a plan, as a scalar kernel of its own.
OpCount compiler_count_part(Compiler *compiler, const Plan *part);

#endif
