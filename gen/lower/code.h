// Vector instructions under construction, and their final order.
#ifndef GEN_LOWER_CODE_H
#define GEN_LOWER_CODE_H

#include "gen/program/program.h"

// Starts as {.job = job}.
typedef struct {
    Job *job;
    LIST(Instruction) instructions;
    LIST(int) anchors; // the arithmetic, in the order in which it should run
    LIST(int) data_loads;
    OpCount on_residues;
} Code;

int code_operation(Code *code, Op op, int lanes, int a, int b, int c);
int code_constant(Code *code, Op op, int lanes, double constant);
// `stored` is NO_OPERAND except for a store.
int code_memory(Code *code, Op op, int lanes, Place place, int stored);
// May return an operand, or combine shuffles where `is_any_pattern_cheap`.
int code_shuffle(Code *code, int a, int b, const uint8_t *pattern, bool is_any_pattern_cheap);

// Keeps few values live: everything but the anchors is made just when it is needed, and each store
// follows the last anchor that it depends on. Drops what no store needs.
void code_schedule(const Code *code, Stage *stage);

#endif
