#include "tests/gen/x86/emulator.h"

#include "gen/program/isa.h"
#include "tests/support/testing.h"

#include <stdlib.h>

enum { STACK_POINTER = 4, STACK_BYTES = 1 << 20 };

static bool does_nothing(ZydisMnemonic mnemonic) {
    return mnemonic == ZYDIS_MNEMONIC_NOP || mnemonic == ZYDIS_MNEMONIC_PREFETCHT0;
}

static uint64_t *general_register(Processor *cpu, ZydisRegister name) {
    assert_int_equal(ZydisRegisterGetClass(name), ZYDIS_REGCLASS_GPR64);
    return &cpu->general[ZydisRegisterGetId(name)];
}

static uint64_t effective_address(const Processor *cpu, const ZydisDecodedOperand *operand) {
    uint64_t address = (uint64_t)operand->mem.disp.value;
    if (operand->mem.base == ZYDIS_REGISTER_RIP)
        return address + (uintptr_t)cpu->next;
    address += cpu->general[ZydisRegisterGetId(operand->mem.base)];
    if (operand->mem.index != ZYDIS_REGISTER_NONE)
        address += cpu->general[ZydisRegisterGetId(operand->mem.index)] * operand->mem.scale;
    return address;
}

void *emulate_address(const Processor *cpu, const ZydisDecodedOperand *operand) {
    return (void *)(uintptr_t)effective_address(cpu, operand);
}

// A 32-bit operand in memory is sign-extended.
static uint64_t read_integer(Processor *cpu, int which) {
    const ZydisDecodedOperand *operand = &cpu->operands[which];
    if (operand->type == ZYDIS_OPERAND_TYPE_IMMEDIATE)
        return operand->imm.value.u;
    if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER)
        return *general_register(cpu, operand->reg.value);
    if (operand->size == 32)
        return (uint64_t)(int64_t) * (const int32_t *)emulate_address(cpu, operand);
    return *(const uint64_t *)emulate_address(cpu, operand);
}

static void write_integer(Processor *cpu, uint64_t value) {
    const ZydisDecodedOperand *operand = &cpu->operands[0];
    assert_int_equal(operand->size, 64);
    if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER)
        *general_register(cpu, operand->reg.value) = value;
    else
        *(uint64_t *)emulate_address(cpu, operand) = value;
}

static uint64_t subtract(Processor *cpu, uint64_t a, uint64_t b) {
    cpu->zero = a == b;
    cpu->carry = a < b;
    cpu->less = (int64_t)a < (int64_t)b;
    return a - b;
}

static uint64_t set_flags(Processor *cpu, uint64_t result) {
    return subtract(cpu, result, 0);
}

static bool run_arithmetic(Processor *cpu) {
    int count = cpu->instruction.operand_count_visible;
    if (count < 2)
        return false;
    switch (cpu->instruction.mnemonic) {
    case ZYDIS_MNEMONIC_MOV:
    case ZYDIS_MNEMONIC_MOVSXD:
        write_integer(cpu, read_integer(cpu, 1));
        return true;
    case ZYDIS_MNEMONIC_CMOVZ:
        write_integer(cpu, read_integer(cpu, cpu->zero));
        return true;
    case ZYDIS_MNEMONIC_LEA:
        write_integer(cpu, effective_address(cpu, &cpu->operands[1]));
        return true;
    case ZYDIS_MNEMONIC_ADD:
        write_integer(cpu, set_flags(cpu, read_integer(cpu, 0) + read_integer(cpu, 1)));
        return true;
    case ZYDIS_MNEMONIC_SUB:
        write_integer(cpu, subtract(cpu, read_integer(cpu, 0), read_integer(cpu, 1)));
        return true;
    case ZYDIS_MNEMONIC_SBB:
        write_integer(cpu, subtract(cpu, read_integer(cpu, 0), read_integer(cpu, 1) + cpu->carry));
        return true;
    case ZYDIS_MNEMONIC_AND:
        write_integer(cpu, set_flags(cpu, read_integer(cpu, 0) & read_integer(cpu, 1)));
        return true;
    case ZYDIS_MNEMONIC_IMUL:
        write_integer(cpu, set_flags(cpu, read_integer(cpu, count - 2) * read_integer(cpu, count - 1)));
        return true;
    case ZYDIS_MNEMONIC_CMP:
        subtract(cpu, read_integer(cpu, 0), read_integer(cpu, 1));
        return true;
    case ZYDIS_MNEMONIC_TEST:
        set_flags(cpu, read_integer(cpu, 0) & read_integer(cpu, 1));
        return true;
    default:
        return false;
    }
}

static bool jump_if(Processor *cpu, bool taken) {
    if (taken)
        cpu->next += cpu->operands[0].imm.value.s;
    return true;
}

static bool run_control(Processor *cpu) {
    uint64_t *top = (uint64_t *)(uintptr_t)cpu->general[STACK_POINTER];
    switch (cpu->instruction.mnemonic) {
    case ZYDIS_MNEMONIC_PUSH:
        top[-1] = read_integer(cpu, 0);
        cpu->general[STACK_POINTER] -= sizeof *top;
        return true;
    case ZYDIS_MNEMONIC_POP:
        write_integer(cpu, *top);
        cpu->general[STACK_POINTER] += sizeof *top;
        return true;
    case ZYDIS_MNEMONIC_JZ:
        return jump_if(cpu, cpu->zero);
    case ZYDIS_MNEMONIC_JNZ:
        return jump_if(cpu, !cpu->zero);
    case ZYDIS_MNEMONIC_JNLE:
        return jump_if(cpu, !cpu->zero && !cpu->less);
    case ZYDIS_MNEMONIC_KMOVW:
        memcpy(&cpu->masks[ZydisRegisterGetId(cpu->operands[0].reg.value)],
               emulate_address(cpu, &cpu->operands[1]), sizeof cpu->masks[0]);
        return true;
    case ZYDIS_MNEMONIC_VZEROUPPER:
        cpu->upper_halves_dirty = false;
        return true;
    default:
        return does_nothing(cpu->instruction.mnemonic);
    }
}

static void check_extension(const Processor *cpu, bool has_avx512) {
    const char *set = ZydisISASetGetString(cpu->instruction.meta.isa_set);
    bool is_avx512 = strncmp(set, "AVX512", strlen("AVX512")) == 0;
    bool is_basic = strncmp(set, "AVX512F_", strlen("AVX512F_")) == 0 ||
                    strncmp(set, "AVX512DQ_", strlen("AVX512DQ_")) == 0;
    if (is_avx512 && !(has_avx512 && is_basic))
        fail_msg("%s needs %s", ZydisMnemonicGetString(cpu->instruction.mnemonic), set);
}

// Follows the lowest byte of the stack that has been touched.
static void check_stack(const Processor *cpu, uint64_t bottom, uint64_t *lowest) {
    if (cpu->instruction.mnemonic == ZYDIS_MNEMONIC_LEA || does_nothing(cpu->instruction.mnemonic))
        return;
    for (int i = 0; i < cpu->instruction.operand_count; i++) {
        if (cpu->operands[i].type != ZYDIS_OPERAND_TYPE_MEMORY)
            continue;
        uint64_t address = effective_address(cpu, &cpu->operands[i]);
        if (address < bottom || address >= bottom + STACK_BYTES)
            continue;
        assert_true(address >= cpu->general[STACK_POINTER]);
        assert_true(address + PAGE_BYTES + sizeof address >= *lowest);
        assert_int_equal(address % (cpu->operands[i].size / 8), 0);
        *lowest = address < *lowest ? address : *lowest;
    }
}

static void run_to_return(Processor *cpu, bool has_avx512, uint64_t stack_bottom) {
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    uint64_t lowest = cpu->general[STACK_POINTER];
    for (;;) {
        assert_true(ZYAN_SUCCESS(ZydisDecoderDecodeFull(&decoder, cpu->next, ZYDIS_MAX_INSTRUCTION_LENGTH,
                                                        &cpu->instruction, cpu->operands)));
        cpu->next += cpu->instruction.length;
        if (cpu->instruction.mnemonic == ZYDIS_MNEMONIC_RET)
            return;
        check_extension(cpu, has_avx512);
        check_stack(cpu, stack_bottom, &lowest);
        if (!run_control(cpu) && !run_arithmetic(cpu) && !emulate_vector_instruction(cpu))
            fail_msg("the emulator lacks %s", ZydisMnemonicGetString(cpu->instruction.mnemonic));
    }
}

void emulate_call(const uint8_t *code, bool has_avx512, const void *const arguments[4]) {
    static const int argument_registers[] = {7, 6, 2, 1};
    static const int preserved_registers[] = {3, 4, 5, 12, 13, 14, 15};
    enum { JUNK = 0xf5, CALLER_BYTES = 200 };
    uint8_t *stack = malloc(STACK_BYTES);
    assert_non_null(stack);
    uint8_t *top = stack + STACK_BYTES - CALLER_BYTES;
    memset(top, JUNK, CALLER_BYTES);

    Processor cpu = {.next = code};
    memset(cpu.vectors, JUNK, sizeof cpu.vectors);
    memset(cpu.masks, JUNK, sizeof cpu.masks);
    for (int i = 0; i < 16; i++)
        cpu.general[i] = 0xdead000000000000U + (unsigned)i;
    for (int i = 0; i < 4; i++)
        cpu.general[argument_registers[i]] = (uintptr_t)arguments[i];
    cpu.general[STACK_POINTER] = (uintptr_t)top;

    Processor before = cpu;
    run_to_return(&cpu, has_avx512, (uintptr_t)stack);
    for (size_t i = 0; i < sizeof preserved_registers / sizeof *preserved_registers; i++)
        assert_int_equal(cpu.general[preserved_registers[i]], before.general[preserved_registers[i]]);
    for (int i = 0; i < CALLER_BYTES; i++)
        assert_int_equal(top[i], JUNK);
    assert_false(cpu.upper_halves_dirty);
    free(stack);
}
