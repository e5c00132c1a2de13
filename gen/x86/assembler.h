// Encodes instructions, and keeps the pool of constants that follows them.
#ifndef GEN_X86_ASSEMBLER_H
#define GEN_X86_ASSEMBLER_H

#include "gen/x86/x86.h"

#include <Zydis/Encoder.h>

// The general registers, as the processor numbers them.
enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15, GENERAL_COUNT };
enum { NO_REGISTER = -1, GENERAL_BYTES = 8, XMM_BYTES = 16, YMM_BYTES = 32, ZMM_BYTES = 64 };

typedef enum {
    OPERAND_GENERAL,
    OPERAND_VECTOR,
    OPERAND_MASK,
    OPERAND_MEMORY,
    OPERAND_POOL,
    OPERAND_IMMEDIATE,
} OperandKind;

typedef struct {
    int64_t value; // an immediate, a displacement, or an offset in the pool
    OperandKind kind;
    int16_t number; // of the register, or of the base register
    uint8_t bytes;
    uint8_t index, scale; // there is no index where scale is 0
    uint8_t copies;       // of an embedded broadcast; else 0
} Operand;

// A vector register is the narrowest that holds so many bytes.
static inline Operand operand_vector(int number, int bytes) {
    return (Operand){.kind = OPERAND_VECTOR, .number = (int16_t)number, .bytes = (uint8_t)bytes};
}

static inline Operand operand_general(int number) {
    return (Operand){.kind = OPERAND_GENERAL, .number = (int16_t)number};
}

static inline Operand operand_mask(int number) {
    return (Operand){.kind = OPERAND_MASK, .number = (int16_t)number};
}

static inline Operand operand_memory(int base, int64_t displacement, int bytes) {
    return (Operand){
        .kind = OPERAND_MEMORY, .number = (int16_t)base, .value = displacement, .bytes = (uint8_t)bytes};
}

static inline Operand operand_pool(int offset, int bytes) {
    return (Operand){.kind = OPERAND_POOL, .value = offset, .bytes = (uint8_t)bytes};
}

static inline Operand operand_immediate(int64_t value) {
    return (Operand){.kind = OPERAND_IMMEDIATE, .value = value};
}

static inline bool fits_32_bits(int64_t value) {
    return value >= INT32_MIN && value <= INT32_MAX;
}

typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
} ByteList;

typedef struct {
    int offset, bytes;
    int older; // the entry before it with the same hash, counted from 1
} PoolEntry;

// Starts as {.job = job}.
typedef struct {
    Job *job;
    ByteList code, pool;
    LIST(PoolEntry) entries;
    int *newest_entry;    // for each hash, counted from 1
    LIST(int) pool_links; // where the code holds a displacement that still lacks the pool's position
    bool has_aligned_loop;
    bool has_wide_vector;
    ZydisEncoderRequest request; // kept between instructions, since it is slow to clear
} Assembler;

// A mask, if there is one, is the second operand.
void asm_emit(Assembler *as, ZydisMnemonic mnemonic, int count, const Operand *operands);

#define EMIT(as, name, ...) \
    asm_emit(as, ZYDIS_MNEMONIC_##name, COUNT_OF(((Operand[]){__VA_ARGS__})), (Operand[]){__VA_ARGS__})

// An immediate where the value fits one; else RAX, after loading it.
Operand asm_integer(Assembler *as, int64_t value);

// Sets a general register to base + offset.
void asm_offset(Assembler *as, int target, int base, int64_t offset);

// The offset of these bytes in the pool. Their count is a power of two, and they are aligned to it.
int asm_constant(Assembler *as, const void *data, int bytes);

size_t asm_label(const Assembler *as);
size_t asm_aligned_label(Assembler *as);
void asm_jump_back(Assembler *as, ZydisMnemonic jump, size_t label);

// The result goes to asm_land, at the place to jump to.
size_t asm_jump_ahead(Assembler *as, ZydisMnemonic jump);
void asm_land(Assembler *as, size_t jump);

// Joins a prologue that uses no constants, the body, and the body's pool.
MachineCode asm_link(Assembler *prologue, const Assembler *body);

#endif
