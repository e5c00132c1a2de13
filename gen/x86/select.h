// Picks the instructions for a block.
#ifndef GEN_X86_SELECT_H
#define GEN_X86_SELECT_H

#include "gen/x86/node.h"

// Keeps the order of the block's arithmetic, loads and stores.
Selection select_block(Assembler *as, const Program *program, const Stage *stage);

#endif
