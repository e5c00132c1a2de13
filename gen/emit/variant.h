// Prints one instruction set's share of an emitted file: its tables, its stages and the code that builds
// tables.
#ifndef GEN_EMIT_VARIANT_H
#define GEN_EMIT_VARIANT_H

#include "gen/emit/formula.h"

// It defines NAME_ISA_run(in, out, work), and NAME_ISA_build(void) if it has members. A convolution's
// run also takes a filter, from NAME_ISA_filter(in, out, work).
typedef struct {
    const char *code;
    const char *members;   // NULL, or its built tables as members of the struct NAME_tables.ISA
    int64_t scratch_bytes; // that building needs in NAME_table_work
    int64_t built_bytes;
    int64_t statements;
} PrintedVariant;

typedef struct {
    int64_t budget; // so many entries of tables are printed as data, and the others are built at run time
    bool is_dense;  // statements fill their lines
} Style;

PrintedVariant variant_print(const EmittedKernel *kernel, const Program *program, Style style,
                             Helpers *needed);

#endif
