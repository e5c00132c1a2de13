#include "gen/x86/loops.h"

#include "gen/x86/block.h"
#include "gen/x86/select.h"

// A Step loop keeps its trip, and 1 or 0 for whether that is the last, in slots. Each stage inside works
// out its pointers from those.
enum { SLOT_TRIP, SLOT_IS_LAST, SLOTS_PER_LOOP };

typedef struct {
    Assembler *as;
    Frame *frame;
    const Program *program;
} Printer;

static Operand loop_slot(Frame *frame, int depth, int which) {
    return frame_integer_slot(frame, depth * SLOTS_PER_LOOP + which);
}

static void add_constant(Assembler *as, Operand target, int64_t amount) {
    if (amount != 0)
        EMIT(as, ADD, target, asm_integer(as, amount));
}

static void add_product(Assembler *as, Operand target, Operand slot, int64_t factor) {
    if (factor == 0)
        return;
    if (fits_32_bits(factor))
        EMIT(as, IMUL, operand_general(RAX), slot, operand_immediate(factor));
    else
        EMIT(as, IMUL, asm_integer(as, factor), slot);
    EMIT(as, ADD, target, operand_general(RAX));
}

// ---- A stage's own loops ----

static void start_pointer(const Addresses *a, const Pointer *pointer) {
    bool in_register = pointer->home.kind == OPERAND_GENERAL;
    asm_offset(a->as, in_register ? pointer->home.number : RAX, address_buffer_register(pointer->buffer),
               pointer->offset);
    if (!in_register)
        EMIT(a->as, MOV, pointer->home, operand_general(RAX));
    for (int depth = 0; depth < a->stage->outer_count; depth++) {
        Stride stride = pointer->strides[depth];
        add_product(a->as, pointer->home, loop_slot(a->frame, depth, SLOT_TRIP), stride.step);
        add_product(a->as, pointer->home, loop_slot(a->frame, depth, SLOT_IS_LAST), -stride.rewind);
    }
}

static Stride stride_in(const Addresses *a, const Pointer *pointer, int loop) {
    return pointer->strides[a->stage->outer_count + loop];
}

static bool loop_rewinds(const Addresses *a, int loop) {
    for (int i = 0; i < a->pointer_count; i++)
        if (stride_in(a, &a->pointers[i], loop).rewind != 0)
            return true;
    return false;
}

// How far a finished loop has moved a pointer: it rewinds both before its last trip and after.
static int64_t distance_moved(const Addresses *a, const Pointer *pointer, int loop) {
    if (loop == a->stage->loop_count)
        return 0;
    Stride stride = stride_in(a, pointer, loop);
    return a->stage->trips[loop] * stride.step - 2 * stride.rewind;
}

// The counter runs down to 0. If the loop rewinds, one more trip follows, outside the hot path.
static void close_loop(const Addresses *a, int loop, size_t head) {
    for (const Pointer *pointer = a->pointers; pointer < a->pointers + a->pointer_count; pointer++)
        add_constant(a->as, pointer->home,
                     stride_in(a, pointer, loop).step - distance_moved(a, pointer, loop + 1));
    EMIT(a->as, SUB, a->counters[loop], operand_immediate(1));
    asm_jump_back(a->as, ZYDIS_MNEMONIC_JNLE, head);
    if (!loop_rewinds(a, loop))
        return;
    for (const Pointer *pointer = a->pointers; pointer < a->pointers + a->pointer_count; pointer++)
        add_constant(a->as, pointer->home, -stride_in(a, pointer, loop).rewind);
    EMIT(a->as, CMP, a->counters[loop], operand_immediate(0));
    asm_jump_back(a->as, ZYDIS_MNEMONIC_JZ, head);
}

static void print_stage(const Printer *p, const Stage *stage) {
    Selection selection = select_block(p->as, p->program, stage);
    Addresses a = address_plan(p->as, p->frame, p->program, stage, stage->outer_count * SLOTS_PER_LOOP);
    Registers registers = registers_start(&selection, &a);
    for (int i = 0; i < a.pointer_count; i++)
        if (a.pointers[i].moves)
            start_pointer(&a, &a.pointers[i]);

    size_t *heads = NEW(p->as->job, size_t, stage->loop_count);
    for (int loop = 0; loop < stage->loop_count; loop++) {
        EMIT(p->as, MOV, a.counters[loop], asm_integer(p->as, stage->trips[loop] - loop_rewinds(&a, loop)));
        heads[loop] = asm_label(p->as);
    }
    block_print_invariants(&registers);
    if (stage->loop_count > 0)
        heads[stage->loop_count - 1] = asm_aligned_label(p->as);
    block_print(&registers);
    for (int loop = stage->loop_count - 1; loop >= 0; loop--)
        close_loop(&a, loop, heads[loop]);
}

// ---- Step loops ----

static void print_steps(const Printer *p, Steps steps, int depth);

static void note_if_last(Assembler *as, Frame *frame, const Step *step, int depth) {
    Operand is_last = loop_slot(frame, depth, SLOT_IS_LAST);
    EMIT(as, MOV, is_last, operand_immediate(1));
    EMIT(as, CMP, loop_slot(frame, depth, SLOT_TRIP), asm_integer(as, step->trips - 1));
    EMIT(as, SBB, is_last, operand_immediate(0));
}

static void print_step_loop(const Printer *p, const Step *step, int depth) {
    if (step->trips < 1)
        return;
    Operand trip = loop_slot(p->frame, depth, SLOT_TRIP);
    Operand is_last = loop_slot(p->frame, depth, SLOT_IS_LAST);
    EMIT(p->as, MOV, trip, operand_immediate(0));
    size_t head = asm_label(p->as);
    note_if_last(p->as, p->frame, step, depth);
    print_steps(p, step->body, depth + 1);
    add_constant(p->as, trip, 1);
    EMIT(p->as, CMP, is_last, operand_immediate(0));
    asm_jump_back(p->as, ZYDIS_MNEMONIC_JZ, head);
}

static void print_steps(const Printer *p, Steps steps, int depth) {
    for (int i = 0; i < steps.count; i++) {
        if (steps.items[i].stage)
            print_stage(p, steps.items[i].stage);
        else
            print_step_loop(p, &steps.items[i], depth);
    }
}

void loops_print(Assembler *as, Frame *frame, const Program *program, Steps steps, int depth) {
    print_steps(&(Printer){as, frame, program}, steps, depth);
}

Steps loops_enter_given(Assembler *as, Frame *frame, const Routine *routine) {
    Steps steps = routine->steps;
    for (int depth = 0; depth < routine->given_count; depth++, steps = steps.items[0].body) {
        EMIT(as, MOV, operand_general(RAX),
             operand_memory(R9, (int64_t)depth * GENERAL_BYTES, GENERAL_BYTES));
        EMIT(as, MOV, loop_slot(frame, depth, SLOT_TRIP), operand_general(RAX));
        note_if_last(as, frame, &steps.items[0], depth);
    }
    return steps;
}
