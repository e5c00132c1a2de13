// Prints programs as C.
#ifndef GEN_C_PRINT_H
#define GEN_C_PRINT_H

#include "gen/program/program.h"

// A translation unit for the JIT. It includes no header, and defines
//
//     void kernel(const void *in, void *out, void *work, const void *tables, const void *prepared);
//
// and likewise a filter's preparation, transform_N for each table N that has a transform, and piece_N for
// each piece. libtcc accepts it where the program's instruction set is scalar; gcc and clang always do, with
// no flag. Under -DK_ANY_PROCESSOR they compile vectors of any width for the baseline instruction set.
const char *c_print_loadable(Job *job, const Program *program);

#endif
