// The stack frame and the general registers of the function.
//
// RAX is scratch. RSP points at the slots for integers, and RBP into the aligned slots for vectors, so
// neither kind has to be counted before the other is used.
#ifndef GEN_X86_FRAME_H
#define GEN_X86_FRAME_H

#include "gen/x86/assembler.h"

// Starts as {0}. Sets of registers have a bit for each.
typedef struct {
    unsigned reserved; // hold the buffers from start to end
    unsigned touched;
    int integer_slots;
    int64_t vector_bytes;
} Frame;

// Adds a register to *taken and returns it, or returns NO_REGISTER.
int frame_take_register(Frame *frame, unsigned *taken);

Operand frame_integer_slot(Frame *frame, int slot);

// The offset is a multiple of the bytes.
Operand frame_vector_slot(Frame *frame, int64_t offset, int bytes);

// Puts the prologue and the epilogue around a finished body.
MachineCode frame_finish(const Frame *frame, Assembler *body);

#endif
