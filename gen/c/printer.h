// Spells out the routines of one program, for the JIT and for emitted files alike.
//
// What it prints needs ptrdiff_t, uintptr_t, int32_t and int64_t, and for vectors c_print_vector_support.
#ifndef GEN_C_PRINTER_H
#define GEN_C_PRINTER_H

#include "gen/c/syntax.h"
#include "gen/program/program.h"

typedef struct {
    const char *name;
    const char *text; // from its parameters on
} PrintedStage;

typedef struct {
    Job *job;
    const Program *program;
    const char *prefix;        // of functions, such as "k_avx2_"
    const char *macro_prefix;  // such as "K", without the underscore
    const char *const *tables; // for each table, an expression that points to its first element
    bool is_for_people;        // else constants are hexadecimal and go unexplained
    bool is_dense;             // statements fill their lines

    Text text; // the functions so far
    LIST(PrintedStage) stages;
    LIST(int) tables_read; // with repeats
} Printer;

// Prints any stages not printed before, and then `head {`, `prologue` and the routine's steps. The steps use
// `in`, `out` and `filter`, which point to scalars, `work`, and for given loops the array `given`.
void c_print_routine(Printer *printer, const Routine *routine, const char *head, const char *prologue);

// The macros that vector code uses. They need a compiler that defines __GNUC__.
void c_print_vector_support(Text *text, const char *macro_prefix);

// What the instruction set needs beyond its family's baseline, as compilers name it; the list ends in NULL.
const char *const *c_features(Isa isa);

const char *c_scalar_type(const Program *program);
const char *c_table_type(const Program *program, const Table *table);

// ---- Between the printer's own files ----

// A stage's block, given a name for each of its streams.
typedef struct {
    const char *declarations; // at depth 1
    const char *statements;
} PrintedBlock;

PrintedBlock c_print_block(const Printer *printer, const Stage *stage, const char *const *streams, int depth);

// Which instructions a store depends on; printing any other would draw a warning.
bool *c_live_instructions(Job *job, const Stage *stage);

#endif
