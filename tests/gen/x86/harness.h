// Runs a routine as machine code, and compares every byte with what the interpreter leaves.
#ifndef TESTS_GEN_X86_HARNESS_H
#define TESTS_GEN_X86_HARNESS_H

#include "gen/x86/x86.h"

#include <Zydis/Mnemonic.h>

typedef struct {
    Isa isa;
    int scalar_bytes;
} Variant;

enum { VARIANT_COUNT = 4 };
extern const Variant x86_variants[VARIANT_COUNT];

// Emulated always, and on the processor too where it can. In place as well if the counts are equal, and
// with each buffer ending at a page that cannot be touched.
void x86_check(Job *job, const Program *program, const void *tables, const char *label);

// Counts the instructions before the return; all of them where the mnemonic is ZYDIS_MNEMONIC_INVALID.
int x86_count(MachineCode code, ZydisMnemonic mnemonic);

#endif
