#include "gen/emit/kernel.h"

#include "gen/c/printer.h"

void emit_skeleton(const EmittedKernel *kernel, Text *text, const char *file) {
    const char *scalar = c_scalar_type(kernel->variants[0].program);
    c_fill_skeleton(text, file,
                    (Blank[]){{"k", kernel->name}, {"K", kernel->macro_prefix}, {"T", scalar}, {0}});
}
