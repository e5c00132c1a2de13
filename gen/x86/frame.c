#include "gen/x86/frame.h"

// RBP lies this far into the vector slots, to make use of negative one-byte displacements.
enum { VECTOR_BIAS = 128 };

static const int callee_saved[] = {RBP, RBX, R12, R13, R14, R15};

int frame_take_register(Frame *frame, unsigned *taken) {
    // Those that need no saving come first, and among them those with the shorter encodings.
    static const int order[] = {RCX, RDX, RSI, RDI, R8, R9, R10, R11, RBX, R14, R15, R13, R12};
    for (int i = 0; i < COUNT_OF(order); i++) {
        unsigned bit = 1U << order[i];
        if (!((*taken | frame->reserved) & bit)) {
            *taken |= bit;
            frame->touched |= bit;
            return order[i];
        }
    }
    return NO_REGISTER;
}

Operand frame_integer_slot(Frame *frame, int slot) {
    if (slot >= frame->integer_slots)
        frame->integer_slots = slot + 1;
    return operand_memory(RSP, (int64_t)slot * GENERAL_BYTES, GENERAL_BYTES);
}

Operand frame_vector_slot(Frame *frame, int64_t offset, int bytes) {
    frame->touched |= 1U << RBP;
    if (offset + bytes > frame->vector_bytes)
        frame->vector_bytes = offset + bytes;
    return operand_memory(RBP, offset - VECTOR_BIAS, bytes);
}

static int64_t integer_bytes(const Frame *frame) {
    return (int64_t)frame->integer_slots * GENERAL_BYTES;
}

static int64_t frame_bytes(const Frame *frame) {
    int64_t vector_lines = (frame->vector_bytes + ZMM_BYTES - 1) / ZMM_BYTES;
    return integer_bytes(frame) + (vector_lines > 0 ? (vector_lines + 1) * ZMM_BYTES : 0);
}

static void print_prologue(const Frame *frame, Assembler *as) {
    for (int i = 0; i < COUNT_OF(callee_saved); i++)
        if (frame->touched & (1U << callee_saved[i]))
            EMIT(as, PUSH, operand_general(callee_saved[i]));

    // Touch every page, so as not to step over the guard at the end of a stack.
    int64_t rest = frame_bytes(frame);
    for (; rest >= PAGE_BYTES; rest -= PAGE_BYTES) {
        EMIT(as, SUB, operand_general(RSP), operand_immediate(PAGE_BYTES));
        EMIT(as, MOV, operand_memory(RSP, 0, GENERAL_BYTES), operand_general(RAX));
    }
    if (rest > 0)
        EMIT(as, SUB, operand_general(RSP), operand_immediate(rest));
    if (frame->vector_bytes > 0) {
        asm_offset(as, RBP, RSP, integer_bytes(frame) + ZMM_BYTES + VECTOR_BIAS);
        EMIT(as, AND, operand_general(RBP), operand_immediate(-ZMM_BYTES));
    }
}

static void print_epilogue(const Frame *frame, Assembler *as) {
    if (frame_bytes(frame) > 0)
        EMIT(as, ADD, operand_general(RSP), operand_immediate(frame_bytes(frame)));
    for (int i = COUNT_OF(callee_saved) - 1; i >= 0; i--)
        if (frame->touched & (1U << callee_saved[i]))
            EMIT(as, POP, operand_general(callee_saved[i]));
    if (as->has_wide_vector)
        asm_emit(as, ZYDIS_MNEMONIC_VZEROUPPER, 0, NULL);
    asm_emit(as, ZYDIS_MNEMONIC_RET, 0, NULL);
}

MachineCode frame_finish(const Frame *frame, Assembler *body) {
    Assembler prologue = {.job = body->job};
    print_prologue(frame, &prologue);
    print_epilogue(frame, body);
    return asm_link(&prologue, body);
}
