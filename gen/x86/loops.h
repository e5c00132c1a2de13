// Prints steps: their loops, and the pointers that the loops move.
#ifndef GEN_X86_LOOPS_H
#define GEN_X86_LOOPS_H

#include "gen/x86/frame.h"

// The buffers must be in their registers. `depth` counts the loops around the steps.
void loops_print(Assembler *as, Frame *frame, const Program *program, Steps steps, int depth);

// Enters the routine's given loops at the trips that the sixth argument lists, and returns their body.
Steps loops_enter_given(Assembler *as, Frame *frame, const Routine *routine);

#endif
