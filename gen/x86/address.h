// Keeps a stage's streams in general registers, and turns places into memory operands.
#ifndef GEN_X86_ADDRESS_H
#define GEN_X86_ADDRESS_H

#include "gen/x86/frame.h"

// Serves all the streams that have the same buffer and the same strides.
typedef struct {
    Buffer buffer;
    const Stride *strides; // in bytes
    int64_t first, last;   // the extreme bytes of the buffer at which its places start, on the first trip
    int64_t offset;        // the byte that it points at, on the first trip
    bool moves;            // if not, it is the buffer's own register
    Operand home;          // a register or a slot
} Pointer;

// A register that holds an entry of an index table.
typedef struct {
    int number;
    int stream; // NO_STREAM while it holds none
    int64_t offset;
    int last_use;
} CachedIndex;

typedef struct {
    Assembler *as;
    Frame *frame;
    const Program *program;
    const Stage *stage;
    int pointer_count;
    Pointer *pointers;
    int *pointer_of;   // for each stream
    Operand *counters; // a register or a slot for each of the stage's own loops
    int index_count, index_clock;
    CachedIndex indices[GENERAL_COUNT];
} Addresses;

// The register that holds a buffer; for tables, their block.
int address_buffer_register(Buffer buffer);

// Prints nothing. Leaves the integer slots below first_slot alone.
Addresses address_plan(Assembler *as, Frame *frame, const Program *program, const Stage *stage,
                       int first_slot);

// May print instructions. The operand is good until the next call.
Operand address_of(Addresses *addresses, const Place *place, int bytes);

#endif
