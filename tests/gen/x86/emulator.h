// Runs the printer's machine code by decoding it, so that AVX-512 is tested on any processor.
#ifndef TESTS_GEN_X86_EMULATOR_H
#define TESTS_GEN_X86_EMULATOR_H

#include <Zydis/Zydis.h>
#include <stdbool.h>
#include <stdint.h>

typedef union {
    uint8_t bytes[64];
    uint32_t words[16];
    uint64_t longs[8];
    float floats[16];
    double doubles[8];
} Zmm;

typedef struct {
    uint64_t general[16];
    Zmm vectors[32];
    uint16_t masks[8];
    bool zero, carry, less;
    bool upper_halves_dirty;
    const uint8_t *next; // the instruction pointer, already past `instruction`
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
} Processor;

// Calls a System V function of four pointers. Fails the test if it breaks the calling convention, steps
// over a page of stack, or has an instruction outside AVX2 and FMA, or outside AVX-512 F, VL and DQ.
void emulate_call(const uint8_t *code, bool has_avx512, const void *const arguments[4]);

void *emulate_address(const Processor *cpu, const ZydisDecodedOperand *operand);

// Returns false if it does not know the instruction.
bool emulate_vector_instruction(Processor *cpu);

// Likewise. The operands are the destination and the sources; it fills the whole result.
bool emulate_words(ZydisMnemonic mnemonic, const Zmm x[4], unsigned immediate, Zmm *result);

#endif
