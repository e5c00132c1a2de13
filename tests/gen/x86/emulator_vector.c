// The vector instructions, each from its architectural definition.
#include "tests/gen/x86/emulator.h"

#include <math.h>
#include <string.h>

#define X86(name) ZYDIS_MNEMONIC_##name

// An instruction's operands, without its mask and immediate.
typedef struct {
    ZydisMnemonic mnemonic;
    const char *name;
    int count;
    Zmm x[4];     // x[0] is the destination, as it was
    int words[4]; // the size of each
    bool in_memory[4];
    unsigned immediate, mask;
} Inputs;

static Zmm read_operand(const Processor *cpu, const ZydisDecodedOperand *operand) {
    if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER)
        return cpu->vectors[ZydisRegisterGetId(operand->reg.value)];
    Zmm value = {{0}};
    size_t bytes = operand->size / 8;
    if (operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ)
        memcpy(value.bytes, emulate_address(cpu, operand), bytes);
    if (cpu->instruction.avx.broadcast.mode != ZYDIS_BROADCAST_MODE_INVALID)
        for (size_t at = bytes; at < sizeof value; at += bytes)
            memcpy(value.bytes + at, value.bytes, bytes);
    return value;
}

static Inputs read_inputs(const Processor *cpu) {
    Inputs in = {.mnemonic = cpu->instruction.mnemonic,
                 .name = ZydisMnemonicGetString(cpu->instruction.mnemonic),
                 .mask = 0xffff};
    for (int i = 0; i < cpu->instruction.operand_count_visible; i++) {
        const ZydisDecodedOperand *operand = &cpu->operands[i];
        bool is_register = operand->type == ZYDIS_OPERAND_TYPE_REGISTER;
        if (operand->type == ZYDIS_OPERAND_TYPE_IMMEDIATE) {
            in.immediate = operand->imm.value.u & 0xff;
        } else if (is_register && ZydisRegisterGetClass(operand->reg.value) == ZYDIS_REGCLASS_MASK) {
            if (operand->reg.value != ZYDIS_REGISTER_K0)
                in.mask = cpu->masks[ZydisRegisterGetId(operand->reg.value)];
        } else {
            int bits = is_register ? ZydisRegisterGetWidth(ZYDIS_MACHINE_MODE_LONG_64, operand->reg.value)
                                   : operand->size;
            in.words[in.count] = bits / 32;
            in.in_memory[in.count] = !is_register;
            in.x[in.count++] = read_operand(cpu, operand);
        }
    }
    return in;
}

// ---- Arithmetic ----

static bool starts_with(const char *name, const char *start) {
    return strncmp(name, start, strlen(start)) == 0;
}

// The three digits in the name say which operands are multiplied, and which is added.
static double fused_lane(const char *name, const double x[3], bool single) {
    const char *digits = name + strlen(name) - strlen("132ps");
    double a = x[digits[0] - '1'];
    double b = x[digits[1] - '1'];
    double c = x[digits[2] - '1'];
    a = starts_with(name, "vfn") ? -a : a;
    c = strstr(name, "sub") ? -c : c;
    return single ? fmaf((float)a, (float)b, (float)c) : fma(a, b, c);
}

// A sum or product of floats that is rounded to double first still rounds to the right float.
static double arithmetic_lane(const char *name, const double x[3], bool single) {
    if (starts_with(name, "vadd"))
        return x[1] + x[2];
    if (starts_with(name, "vsub"))
        return x[1] - x[2];
    return starts_with(name, "vmul") ? x[1] * x[2] : fused_lane(name, x, single);
}

static bool run_arithmetic(const Inputs *in, Zmm *result) {
    const char *name = in->name;
    bool fused = starts_with(name, "vfm") || starts_with(name, "vfnm");
    if (!fused && !starts_with(name, "vadd") && !starts_with(name, "vsub") && !starts_with(name, "vmul"))
        return false;
    bool single = name[strlen(name) - 1] == 's';
    bool packed = name[strlen(name) - 2] == 'p';
    int lanes = packed ? in->words[0] / (single ? 1 : 2) : 1;
    *result = in->x[fused ? 0 : 1];
    for (int i = 0; i < lanes; i++) {
        double x[3];
        for (int k = 0; k < 3; k++)
            x[k] = single ? in->x[k].floats[i] : in->x[k].doubles[i];
        if (single)
            result->floats[i] = (float)arithmetic_lane(name, x, single);
        else
            result->doubles[i] = arithmetic_lane(name, x, single);
    }
    return true;
}

// ---- Moves: each function gives word i of the result, or -1 if the instruction is not its own ----

static int64_t moved_word(const Inputs *in, int i) {
    const uint32_t *a = in->x[1].words;
    const uint32_t *b = in->x[2].words;
    int immediate = (int)in->immediate;
    switch (in->mnemonic) {
    case X86(VMOVUPS):
    case X86(VMOVAPS):
    case X86(VMOVSS):
    case X86(VMOVSD):
        return in->count == 2 ? (int64_t)a[i] : -1;
    case X86(VBROADCASTSS):
        return a[0];
    case X86(VBROADCASTSD):
        return a[i % 2];
    case X86(VMOVDDUP):
        return a[i / 4 * 4 + i % 2];
    case X86(VMOVHPS):
        if (in->in_memory[0])
            return a[2 + i];
        return i < 2 ? a[i] : b[i - 2];
    case X86(VMOVLHPS):
        return i < 2 ? a[i] : b[i - 2];
    case X86(VEXTRACTPS):
        return a[immediate & 3];
    case X86(VEXTRACTF128):
    case X86(VEXTRACTF32X4):
    case X86(VEXTRACTF64X4):
        return a[immediate * in->words[0] % in->words[1] + i];
    case X86(VINSERTF128):
    case X86(VINSERTF32X4):
    case X86(VINSERTF64X4):
        return i / in->words[2] == immediate % (in->words[0] / in->words[2]) ? b[i % in->words[2]] : a[i];
    case X86(VINSERTPS):
        if (immediate >> i & 1)
            return 0;
        return i == (immediate >> 4 & 3) ? b[in->in_memory[2] ? 0 : immediate >> 6] : a[i];
    case X86(VXORPS):
    case X86(VXORPD):
        return a[i] ^ b[i];
    case X86(VANDPS):
    case X86(VANDPD):
        return a[i] & b[i];
    default:
        return -1;
    }
}

static uint32_t from_two_tables(const Zmm *first, const Zmm *second, uint32_t index, int words) {
    return (index & (uint32_t)words ? second : first)->words[index % (uint32_t)words];
}

static int64_t shuffled_word(const Inputs *in, int i) {
    const uint32_t *a = in->x[1].words;
    const uint32_t *b = in->x[2].words;
    int immediate = (int)in->immediate;
    int words = in->words[0];
    int lane = i / 4 * 4; // the first word of the same 128 bits
    int j = i % 4;
    switch (in->mnemonic) {
    case X86(VUNPCKLPS):
        return (j % 2 ? b : a)[lane + j / 2];
    case X86(VUNPCKHPS):
        return (j % 2 ? b : a)[lane + 2 + j / 2];
    case X86(VSHUFPS):
        return (j < 2 ? a : b)[lane + (immediate >> 2 * j & 3)];
    case X86(VSHUFPD):
        return (j < 2 ? a : b)[lane + 2 * (immediate >> i / 2 & 1) + i % 2];
    case X86(VPERMILPS):
        return a[lane + (in->count == 3 ? (int)(b[i] & 3) : immediate >> 2 * j & 3)];
    case X86(VPERMILPD):
        return in->count == 2 ? (int64_t)a[lane + 2 * (immediate >> i / 2 & 1) + i % 2] : -1;
    case X86(VPERMPD):
        return in->count == 2 ? (int64_t)a[i / 8 * 8 + 2 * (immediate >> 2 * (i / 2 % 4) & 3) + i % 2] : -1;
    case X86(VPERMPS):
        return b[a[i] % (uint32_t)words];
    case X86(VPERM2F128):
        if (immediate >> lane & 8)
            return 0;
        return (immediate >> lane & 2 ? b : a)[4 * (immediate >> lane & 1) + j];
    case X86(VSHUFF64X2):
        return (i < words / 2
                    ? a
                    : b)[4 * (words == 8 ? immediate >> i / 4 & 1 : immediate >> i / 4 * 2 & 3) + j];
    case X86(VBLENDPS):
        return (immediate >> i & 1 ? b : a)[i];
    case X86(VBLENDMPS):
        return (in->mask >> i & 1 ? b : a)[i];
    case X86(VPERMT2PS):
        return from_two_tables(&in->x[0], &in->x[2], a[i], words);
    case X86(VPERMI2PS):
        return from_two_tables(&in->x[1], &in->x[2], in->x[0].words[i], words);
    default:
        return moved_word(in, i);
    }
}

static bool run_move(const Inputs *in, Zmm *result) {
    for (int i = 0; i < in->words[0]; i++) {
        int64_t word = shuffled_word(in, i);
        if (word < 0)
            return false;
        result->words[i] = (uint32_t)word;
    }
    return true;
}

bool emulate_vector_instruction(Processor *cpu) {
    if (cpu->instruction.encoding == ZYDIS_INSTRUCTION_ENCODING_LEGACY)
        return false;
    Inputs in = read_inputs(cpu);
    bool masks_result = in.mask != 0xffff && in.mnemonic != X86(VBLENDMPS);
    if (masks_result || cpu->instruction.avx.mask.mode == ZYDIS_MASK_MODE_CONTROL_ZEROING ||
        cpu->instruction.avx.rounding.mode != ZYDIS_ROUNDING_MODE_INVALID)
        return false;
    Zmm result = {{0}};
    if (!run_arithmetic(&in, &result) && !run_move(&in, &result) &&
        !emulate_words(in.mnemonic, in.x, in.immediate, &result))
        return false;

    size_t bytes = (size_t)in.words[0] * sizeof result.words[0];
    if (in.in_memory[0]) {
        memcpy(emulate_address(cpu, &cpu->operands[0]), result.bytes, bytes);
        return true;
    }
    memset(result.bytes + bytes, 0, sizeof result - bytes);
    cpu->vectors[ZydisRegisterGetId(cpu->operands[0].reg.value)] = result;
    cpu->upper_halves_dirty |= in.words[0] > 4;
    return true;
}
