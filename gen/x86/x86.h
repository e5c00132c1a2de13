// Prints programs as x86-64 machine code, for AVX2 and AVX-512.
#ifndef GEN_X86_X86_H
#define GEN_X86_X86_H

#include "gen/program/program.h"

// Position-independent, with its constants inside; to be placed on a 64-byte boundary.
// The first byte is the entry of a System V function of (in, out, work, tables, filter, given trips).
typedef struct {
    const uint8_t *bytes;
    size_t size;
} MachineCode;

MachineCode x86_print(Job *job, const Program *program, const Routine *routine);

#endif
