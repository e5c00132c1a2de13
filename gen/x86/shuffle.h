// Picks the instructions that move lanes about. Each function takes nodes and returns one.
#ifndef GEN_X86_SHUFFLE_H
#define GEN_X86_SHUFFLE_H

#include "gen/x86/node.h"

// As OP_SHUFFLE.
int shuffle_lanes(Selection *selection, int a, int b, const uint8_t *pattern, int lanes, int scalar_bytes);

// As OP_CONCAT, with a result of so many bytes.
int shuffle_concat(Selection *selection, int a, int b, int bytes);

// Brings 4 or 8 of a's first 16 bytes to the front.
int shuffle_down(Selection *selection, int a, int offset, int bytes);

#endif
