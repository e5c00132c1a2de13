#include "gen/x86/assembler.h"

#include <string.h>

enum { LOOP_ALIGNMENT = 32, POOL_HASH_BITS = 10, VEX_REGISTERS = 16, CODE_LIMIT = 1 << 29 };
enum { SHORT_JUMP_BYTES = 2, NEAR_JUMP_BYTES = 6 };

// Room for more bytes at the end; the caller counts those that it uses.
static uint8_t *reserve(Job *job, ByteList *list, size_t bytes) {
    if (list->size + bytes > list->capacity) {
        if (list->size > CODE_LIMIT)
            job_fail(job, FAILURE_LIMIT, "the kernel is past the limit of 512 MiB of machine code");
        list->capacity = 2 * list->capacity + bytes + 1024;
        uint8_t *larger = NEW(job, uint8_t, list->capacity);
        if (list->size > 0)
            memcpy(larger, list->bytes, list->size);
        list->bytes = larger;
    }
    return list->bytes + list->size;
}

static size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

static void add_to_displacement(uint8_t *at, int64_t amount) {
    int32_t displacement = 0;
    memcpy(&displacement, at, sizeof displacement);
    displacement = (int32_t)(displacement + amount);
    memcpy(at, &displacement, sizeof displacement);
}

// ---- Instructions ----

static bool lacks_vex_form(ZydisMnemonic mnemonic) {
    switch (mnemonic) {
    case ZYDIS_MNEMONIC_VINSERTF32X4:
    case ZYDIS_MNEMONIC_VEXTRACTF32X4:
    case ZYDIS_MNEMONIC_VSHUFF64X2:
    case ZYDIS_MNEMONIC_VPERMT2PS:
    case ZYDIS_MNEMONIC_VPERMI2PS:
    case ZYDIS_MNEMONIC_VBLENDMPS:
    case ZYDIS_MNEMONIC_VPMULLQ:
    case ZYDIS_MNEMONIC_VPMINUQ:
    case ZYDIS_MNEMONIC_VRNDSCALEPD:
        return true;
    default:
        return false;
    }
}

// Zydis wants a mask, if only k0, wherever the EVEX form can have one.
static bool can_be_masked(ZydisMnemonic mnemonic) {
    switch (mnemonic) {
    case ZYDIS_MNEMONIC_VMOVHPS:
    case ZYDIS_MNEMONIC_VMOVLHPS:
    case ZYDIS_MNEMONIC_VINSERTPS:
    case ZYDIS_MNEMONIC_VEXTRACTPS:
        return false;
    default:
        return true;
    }
}

static bool needs_evex(const Operand *operand) {
    if (operand->kind == OPERAND_VECTOR)
        return operand->number >= VEX_REGISTERS || operand->bytes == ZMM_BYTES;
    return operand->copies > 0;
}

static ZydisRegister first_vector_register(int bytes) {
    if (bytes == ZMM_BYTES)
        return ZYDIS_REGISTER_ZMM0;
    return bytes == YMM_BYTES ? ZYDIS_REGISTER_YMM0 : ZYDIS_REGISTER_XMM0;
}

static void request_register(ZydisEncoderOperand *out, ZydisRegister first, int number) {
    out->type = ZYDIS_OPERAND_TYPE_REGISTER;
    out->reg.value = (ZydisRegister)((int)first + number);
}

static void request_memory(ZydisEncoderRequest *request, ZydisEncoderOperand *out, const Operand *operand) {
    static const ZydisBroadcastMode broadcasts[MAX_LANES + 1] = {[2] = ZYDIS_BROADCAST_MODE_1_TO_2,
                                                                 [4] = ZYDIS_BROADCAST_MODE_1_TO_4,
                                                                 [8] = ZYDIS_BROADCAST_MODE_1_TO_8,
                                                                 [16] = ZYDIS_BROADCAST_MODE_1_TO_16};
    out->type = ZYDIS_OPERAND_TYPE_MEMORY;
    out->mem.base = operand->kind == OPERAND_POOL ? ZYDIS_REGISTER_RIP
                                                  : (ZydisRegister)(ZYDIS_REGISTER_RAX + operand->number);
    if (operand->scale > 0) {
        out->mem.index = (ZydisRegister)(ZYDIS_REGISTER_RAX + operand->index);
        out->mem.scale = operand->scale;
    }
    out->mem.displacement = operand->kind == OPERAND_POOL ? 0 : operand->value;
    out->mem.size = operand->bytes;
    request->evex.broadcast = broadcasts[operand->copies];
}

static void request_operand(ZydisEncoderRequest *request, Operand operand) {
    ZydisEncoderOperand *out = &request->operands[request->operand_count++];
    *out = (ZydisEncoderOperand){0};
    switch (operand.kind) {
    case OPERAND_GENERAL:
        request_register(out, ZYDIS_REGISTER_RAX, operand.number);
        break;
    case OPERAND_VECTOR:
        request_register(out, first_vector_register(operand.bytes), operand.number);
        out->reg.is4 = request->mnemonic == ZYDIS_MNEMONIC_VBLENDVPD && request->operand_count == 4;
        break;
    case OPERAND_MASK:
        request_register(out, ZYDIS_REGISTER_K0, operand.number);
        break;
    case OPERAND_MEMORY:
    case OPERAND_POOL:
        request_memory(request, out, &operand);
        break;
    case OPERAND_IMMEDIATE:
        out->type = ZYDIS_OPERAND_TYPE_IMMEDIATE;
        out->imm.s = operand.value;
        break;
    }
}

static ZydisEncoderRequest *start_request(Assembler *as, ZydisMnemonic mnemonic, bool evex) {
    ZydisEncoderRequest *request = &as->request;
    request->machine_mode = ZYDIS_MACHINE_MODE_LONG_64;
    request->mnemonic = mnemonic;
    request->allowed_encodings =
        evex ? ZYDIS_ENCODABLE_ENCODING_EVEX : ZYDIS_ENCODABLE_ENCODING_LEGACY | ZYDIS_ENCODABLE_ENCODING_VEX;
    request->branch_width = ZYDIS_BRANCH_WIDTH_NONE;
    request->evex.broadcast = ZYDIS_BROADCAST_MODE_INVALID;
    request->operand_count = 0;
    return request;
}

static void encode(Assembler *as, const ZydisEncoderRequest *request) {
    ZyanUSize length = ZYDIS_MAX_INSTRUCTION_LENGTH;
    if (ZYAN_FAILED(ZydisEncoderEncodeInstruction(request, reserve(as->job, &as->code, length), &length)))
        job_fail(as->job, FAILURE_INTERNAL, "cannot encode %s", ZydisMnemonicGetString(request->mnemonic));
    as->code.size += length;
}

// The displacement comes last in an instruction, but for an immediate byte, and counts from its end.
static void link_to_pool(Assembler *as, int64_t offset, bool has_immediate) {
    size_t at = as->code.size - sizeof(int32_t) - has_immediate;
    add_to_displacement(as->code.bytes + at, offset - (int64_t)as->code.size);
    PUSH(as->job, as->pool_links, (int)at);
}

void asm_emit(Assembler *as, ZydisMnemonic mnemonic, int count, const Operand *operands) {
    bool evex = lacks_vex_form(mnemonic);
    const Operand *pooled = NULL;
    for (int i = 0; i < count; i++) {
        evex |= needs_evex(&operands[i]);
        as->has_wide_vector |= operands[i].kind == OPERAND_VECTOR && operands[i].bytes > XMM_BYTES;
        if (operands[i].kind == OPERAND_POOL)
            pooled = &operands[i];
    }
    ZydisEncoderRequest *request = start_request(as, mnemonic, evex);
    for (int i = 0; i < count; i++) {
        if (i == 1 && evex && operands[i].kind != OPERAND_MASK && can_be_masked(mnemonic))
            request_operand(request, operand_mask(0));
        request_operand(request, operands[i]);
    }
    encode(as, request);
    if (pooled)
        link_to_pool(as, pooled->value, operands[count - 1].kind == OPERAND_IMMEDIATE);
}

Operand asm_integer(Assembler *as, int64_t value) {
    if (fits_32_bits(value))
        return operand_immediate(value);
    EMIT(as, MOV, operand_general(RAX), operand_immediate(value));
    return operand_general(RAX);
}

void asm_offset(Assembler *as, int target, int base, int64_t offset) {
    if (offset == 0) {
        EMIT(as, MOV, operand_general(target), operand_general(base));
    } else if (fits_32_bits(offset)) {
        EMIT(as, LEA, operand_general(target), operand_memory(base, offset, GENERAL_BYTES));
    } else {
        EMIT(as, MOV, operand_general(target), operand_immediate(offset));
        EMIT(as, ADD, operand_general(target), operand_general(base));
    }
}

// ---- Constants ----

static uint32_t pool_hash(const uint8_t *data, int bytes) {
    uint32_t hash = 0;
    for (int i = 0; i < bytes; i++)
        hash = (hash + data[i] + 1) * 0x9e3779b1U;
    return hash >> (32 - POOL_HASH_BITS);
}

int asm_constant(Assembler *as, const void *data, int bytes) {
    if (!as->newest_entry)
        as->newest_entry = NEW(as->job, int, 1 << POOL_HASH_BITS);
    int *newest = &as->newest_entry[pool_hash(data, bytes)];
    for (int i = *newest; i > 0; i = as->entries.items[i - 1].older) {
        const PoolEntry *entry = &as->entries.items[i - 1];
        if (entry->bytes == bytes && memcmp(as->pool.bytes + entry->offset, data, (size_t)bytes) == 0)
            return entry->offset;
    }
    reserve(as->job, &as->pool, 2 * (size_t)bytes);
    size_t offset = round_up(as->pool.size, (size_t)bytes);
    memcpy(as->pool.bytes + offset, data, (size_t)bytes);
    as->pool.size = offset + (size_t)bytes;
    PUSH(as->job, as->entries, (PoolEntry){(int)offset, bytes, *newest});
    *newest = as->entries.count;
    return (int)offset;
}

// ---- Jumps ----

size_t asm_label(const Assembler *as) {
    return as->code.size;
}

size_t asm_aligned_label(Assembler *as) {
    size_t padding = round_up(as->code.size, LOOP_ALIGNMENT) - as->code.size;
    ZydisEncoderNopFill(reserve(as->job, &as->code, LOOP_ALIGNMENT), padding);
    as->code.size += padding;
    as->has_aligned_loop = true;
    return as->code.size;
}

static void emit_jump(Assembler *as, ZydisMnemonic jump, ZydisBranchWidth width, int64_t distance) {
    ZydisEncoderRequest *request = start_request(as, jump, false);
    request->branch_width = width;
    request_operand(request, operand_immediate(distance));
    encode(as, request);
}

void asm_jump_back(Assembler *as, ZydisMnemonic jump, size_t label) {
    int64_t distance = (int64_t)label - (int64_t)as->code.size;
    if (distance - SHORT_JUMP_BYTES >= INT8_MIN)
        emit_jump(as, jump, ZYDIS_BRANCH_WIDTH_8, distance - SHORT_JUMP_BYTES);
    else
        emit_jump(as, jump, ZYDIS_BRANCH_WIDTH_32, distance - NEAR_JUMP_BYTES);
}

size_t asm_jump_ahead(Assembler *as, ZydisMnemonic jump) {
    emit_jump(as, jump, ZYDIS_BRANCH_WIDTH_32, 0);
    return as->code.size;
}

void asm_land(Assembler *as, size_t jump) {
    add_to_displacement(as->code.bytes + jump - sizeof(int32_t), (int64_t)(as->code.size - jump));
}

MachineCode asm_link(Assembler *prologue, const Assembler *body) {
    enum { TRAP = 0xcc };
    size_t body_at = body->has_aligned_loop ? asm_aligned_label(prologue) : asm_label(prologue);
    size_t body_end = body_at + body->code.size;
    size_t pool_at = body->pool.size > 0 ? round_up(body_end, ZMM_BYTES) : body_end;
    uint8_t *bytes = NEW(body->job, uint8_t, pool_at + body->pool.size);
    if (body_at > 0)
        memcpy(bytes, prologue->code.bytes, body_at);
    memcpy(bytes + body_at, body->code.bytes, body->code.size);
    memset(bytes + body_end, TRAP, pool_at - body_end);
    if (body->pool.size > 0)
        memcpy(bytes + pool_at, body->pool.bytes, body->pool.size);
    for (int i = 0; i < body->pool_links.count; i++)
        add_to_displacement(bytes + body_at + body->pool_links.items[i], (int64_t)(pool_at - body_at));
    return (MachineCode){bytes, pool_at + body->pool.size};
}
