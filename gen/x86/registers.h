// Tracks where each value of a block is: in a vector register, in a stack slot, or where it came from.
#ifndef GEN_X86_REGISTERS_H
#define GEN_X86_REGISTERS_H

#include "gen/x86/address.h"
#include "gen/x86/lifetime.h"

enum { MAX_REGISTERS = 32, NO_SLOT = -1 };

typedef struct {
    int number; // of its register, or NO_REGISTER
    int slot;
    int next_use;
} Value;

// Values are named by their nodes. Sets of registers have a bit for each.
typedef struct {
    Addresses *addresses;
    const Selection *selection;
    const Lifetime *lives;
    Value *values;
    int now; // the node being printed
    int count;
    int holders[MAX_REGISTERS];
    uint32_t free, hoisted;
    int slot_bytes, slot_count;
    LIST(int) free_slots;
} Registers;

Registers registers_start(const Selection *selection, Addresses *addresses);

// Empties a register that is not in `keep`, spilling if it must. Nothing holds it until registers_assign.
int registers_take(Registers *registers, uint32_t keep);
void registers_assign(Registers *registers, int value, int number);

// Copies a value from memory to a register, without recording that.
void registers_load(Registers *registers, int value, int number);

// The register of a value, after loading it if need be.
int registers_fetch(Registers *registers, int value);

// Whether a value in memory can be the last operand of a node as it lies, and that operand.
bool registers_can_fold(const Registers *registers, int value, const Node *user);
Operand registers_fold(Registers *registers, int value, const Node *user);

void registers_free_register(Registers *registers, int value);
void registers_free_slot(Registers *registers, int value);

#endif
