// Prints a block's nodes in order, giving each its operands.
#ifndef GEN_X86_BLOCK_H
#define GEN_X86_BLOCK_H

#include "gen/x86/registers.h"

// What goes before the innermost loop: the masks and the hoisted values.
void block_print_invariants(Registers *registers);

void block_print(Registers *registers);

#endif
