// Prints steps: their loops, and the pointers that the loops move.
#ifndef GEN_X86_LOOPS_H
#define GEN_X86_LOOPS_H

#include "gen/x86/frame.h"

// The buffers must be in their registers.
void loops_print(Assembler *as, Frame *frame, const Program *program, Steps steps);

#endif
