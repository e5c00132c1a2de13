// Prints how a kernel's variants are chosen among: by the compiler, and then by the processor.
#ifndef GEN_EMIT_DISPATCH_H
#define GEN_EMIT_DISPATCH_H

#include "gen/emit/kernel.h"

// Defines a macro for each variant that is to be compiled, and what vector code needs.
void dispatch_print_conditions(const EmittedKernel *kernel, Text *text);

// Appends lines that are compiled only along with that variant.
void dispatch_guard(const EmittedKernel *kernel, int variant, Text *text, const char *lines);

// The end of a function: it runs the statement of the best variant. A choice that `is_lasting` is the same
// as every later one, even if it is made before the program's constructors have run.
void dispatch_print_choice(const EmittedKernel *kernel, const char *const *statements, bool is_lasting,
                           Text *text);

#endif
