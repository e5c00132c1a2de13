// Picks the instructions for the operations on words.
#ifndef GEN_X86_WORDS_H
#define GEN_X86_WORDS_H

#include "gen/x86/node.h"

// `sources` are the nodes of the instruction's operands.
int words_select(Selection *selection, const Instruction *instruction, int word_bytes, const int sources[3]);

#endif
