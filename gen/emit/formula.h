// Prints the function that computes a table at run time, from the table's expressions.
#ifndef GEN_EMIT_FORMULA_H
#define GEN_EMIT_FORMULA_H

#include "gen/emit/kernel.h"

// The functions that formulas call, each with a skeleton in templates/c/helpers/.
typedef enum {
    HELPER_COMPLEX, // the type, which those down to HELPER_PUT need
    HELPER_ROOT,
    HELPER_ADD,
    HELPER_MULTIPLY,
    HELPER_DIVIDE,
    HELPER_CONJUGATE,
    HELPER_PUT,
    HELPER_QUOTIENT,
    HELPER_MODULO,
    HELPER_POWER,
    HELPER_SERIES,
    HELPER_RESIDUE, // the type, which those after it need
    HELPER_RESIDUE_OF,
    HELPER_RESIDUE_ADD,
    HELPER_RESIDUE_MULTIPLY,
    HELPER_RESIDUE_ROOT,
    HELPER_COUNT,
} Helper;

typedef struct {
    bool has[HELPER_COUNT];
} Helpers;

// The function takes a pointer to the table. The helpers that it calls are added to `needed`.
void formula_print_fill(const EmittedKernel *kernel, const Program *program, const Table *table,
                        const char *function, Helpers *needed, Text *text);

void formula_print_helpers(const EmittedKernel *kernel, const Helpers *needed, Text *text);

// Statements that mention each helper, since the variant that calls it may not be compiled.
const char *formula_mention_helpers(const EmittedKernel *kernel, const Helpers *needed);

#endif
