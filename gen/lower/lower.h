// From an expanded formula to a program.
#ifndef GEN_LOWER_LOWER_H
#define GEN_LOWER_LOWER_H

#include "gen/formula/formula.h"
#include "gen/program/program.h"

typedef struct {
    Isa isa;
    int scalar_bytes;
    bool saves_arithmetic; // never trade operations for speed or memory
} Target;

// `domain` is that of the input.
const Program *lower(ExprPool *pool, const Formula *formula, Domain domain, Target target);

#endif
