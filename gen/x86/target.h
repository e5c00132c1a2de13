// What sets the x86 instruction sets apart, beyond their IsaTraits.
#ifndef GEN_X86_TARGET_H
#define GEN_X86_TARGET_H

#include "gen/x86/assembler.h"

// Anything chosen for EVEX has to reach all 32 registers, so the older spellings will not do there.
typedef enum { ENCODING_VEX = 1, ENCODING_EVEX = 2, ENCODING_ANY = 3 } Encoding;

typedef struct {
    Isa isa;
    Encoding encoding;
    ZydisMnemonic insert_xmm, extract_xmm; // 128 bits, into and out of a wider register
} Target;

const Target *target_for(Job *job, Isa isa);

// Moves exactly so many bytes between memory and a register.
ZydisMnemonic target_move(int bytes);

// Fills so many bytes of a register with one scalar from memory.
ZydisMnemonic target_broadcast(int scalar_bytes, int bytes);

#endif
