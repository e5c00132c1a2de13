#include "gen/x86/x86.h"

#include "gen/x86/address.h"
#include "gen/x86/loops.h"

static unsigned register_bit(Buffer buffer) {
    return 1U << address_buffer_register(buffer);
}

static Operand buffer_operand(Buffer buffer) {
    return operand_general(address_buffer_register(buffer));
}

// The registers of the buffers that the steps use.
static unsigned buffer_registers(Steps steps) {
    unsigned used = 0;
    for (int i = 0; i < steps.count; i++) {
        const Stage *stage = steps.items[i].stage;
        if (!stage)
            used |= buffer_registers(steps.items[i].body);
        for (int k = 0; stage && k < stage->stream_count; k++)
            used |= register_bit(stage->streams[k].buffer);
    }
    return used;
}

static void point_into_work(Assembler *as, const Program *program, Buffer buffer, int64_t offset) {
    asm_offset(as, address_buffer_register(buffer), address_buffer_register(BUFFER_WORK),
               offset * program->scalar_bytes);
}

static void print_stash(Assembler *as, Frame *frame, const Program *program, const Routine *routine) {
    EMIT(as, CMP, buffer_operand(BUFFER_IN), buffer_operand(BUFFER_OUT));
    size_t apart = asm_jump_ahead(as, ZYDIS_MNEMONIC_JNZ);
    loops_print(as, frame, program, routine->stash, 0);
    point_into_work(as, program, BUFFER_IN, routine->stash_offset);
    asm_land(as, apart);
}

static void choose_mid(Assembler *as, const Program *program, const Routine *routine) {
    Operand out = buffer_operand(BUFFER_OUT);
    Operand mid = buffer_operand(BUFFER_MID);
    Operand candidate = operand_general(RAX);
    if (routine->work_bytes == 0) {
        EMIT(as, MOV, mid, out);
        return;
    }
    point_into_work(as, program, BUFFER_MID, routine->mid_offset);
    EMIT(as, MOV, candidate, out);
    EMIT(as, CMP, out, buffer_operand(BUFFER_IN));
    EMIT(as, CMOVZ, candidate, mid);
    EMIT(as, TEST, out, operand_immediate(program_mid_alignment(program) - 1));
    EMIT(as, CMOVZ, mid, candidate);
}

MachineCode x86_print(Job *job, const Program *program, const Routine *routine) {
    Assembler as = {.job = job};
    Frame frame = {.reserved = buffer_registers(routine->stash) | buffer_registers(routine->steps)};
    bool has_stash = routine->stash.count > 0;
    bool has_mid = frame.reserved & register_bit(BUFFER_MID);
    if (has_stash || has_mid)
        frame.reserved |= register_bit(BUFFER_IN) | register_bit(BUFFER_OUT) | register_bit(BUFFER_WORK);

    Steps steps = loops_enter_given(&as, &frame, routine); // first: the list is in the register of mid
    if (frame.reserved & register_bit(BUFFER_WORK)) {
        EMIT(&as, ADD, buffer_operand(BUFFER_WORK), operand_immediate(PROGRAM_ALIGNMENT - 1));
        EMIT(&as, AND, buffer_operand(BUFFER_WORK), operand_immediate(-PROGRAM_ALIGNMENT));
    }
    if (has_mid)
        choose_mid(&as, program, routine);
    if (has_stash)
        print_stash(&as, &frame, program, routine);
    loops_print(&as, &frame, program, steps, routine->given_count);
    return frame_finish(&frame, &as);
}
