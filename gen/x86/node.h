// A block as x86 instructions whose registers have not been chosen yet.
#ifndef GEN_X86_NODE_H
#define GEN_X86_NODE_H

#include "gen/x86/target.h"

// How a node's sources become operands. Only the last operand can be in memory.
typedef enum {
    FORM_MEMORY,      // no instruction: a value that lies at `place`, or else in the pool
    FORM_STORE,       // place, a
    FORM_UNARY,       // result, a
    FORM_BINARY,      // result, a, b
    FORM_COMMUTATIVE, // the same, either way round
    FORM_TERNARY,     // result, a, b, c
    FORM_FUSED,       // overwrites one of a * b + c; the mnemonics are those ending in 132, 213 and 231
    FORM_PERMUTE_TWO, // (table, index, table); the mnemonics overwrite the first table, and the index
    FORM_COUNT,
} Form;

enum { MASK_REGISTERS = 7 };

// Named by its position. A source may be wider than the node needs, which takes its first bytes.
typedef struct {
    const Place *place;
    int pool_offset;
    int sources[3];
    uint16_t mnemonics[3];
    uint16_t memory_mnemonic; // if set, it serves where the last operand is in memory
    uint8_t form;
    uint8_t bytes;        // of the result, or of what is stored
    uint8_t last_bytes;   // picks the register of the last operand, if `bytes` does not
    uint8_t memory_bytes; // read from a last operand in memory; 0 if it must be a register
    uint8_t scalar_bytes; // set if that operand can be a broadcast, or if this FORM_MEMORY is one
    uint8_t mask;         // a mask register, or 0
    uint8_t immediate;
    bool has_immediate;
} Node;

typedef struct {
    Assembler *as;
    const Target *target;
    LIST(Node) nodes;
    LIST(int) constants; // the nodes that node_constant made
    int mask_count;
    uint16_t masks[MASK_REGISTERS]; // what k1, k2... must hold
} Selection;

static inline int node_source_count(const Node *node) {
    static const uint8_t counts[FORM_COUNT] = {
        [FORM_STORE] = 1, [FORM_UNARY] = 1,       [FORM_BINARY] = 2,  [FORM_COMMUTATIVE] = 2,
        [FORM_FUSED] = 3, [FORM_PERMUTE_TWO] = 3, [FORM_TERNARY] = 3,
    };
    return counts[node->form];
}

int node_add(Selection *selection, Node node);

// A vector with these bytes.
int node_constant(Selection *selection, const void *data, int bytes);

// A vector of so many bytes, with this scalar in every lane.
int node_splat(Selection *selection, const void *scalar, int scalar_bytes, int bytes);

// The mask register that holds these bits, or 0 if all are taken.
int node_mask(Selection *selection, uint16_t bits);

#endif
