// Runs a program slowly, for any instruction set, with the rounding of its machine code.
#ifndef GEN_PROGRAM_INTERPRET_H
#define GEN_PROGRAM_INTERPRET_H

#include "gen/program/program.h"

// The block of all tables, filled and transformed.
const void *interpret_tables(Job *job, const Program *program);

void interpret_routine(Job *job, const Program *program, const Routine *routine, const void *in, void *out,
                       void *work, const void *tables);

// A whole call of a program that has a filter.
void interpret_convolution(Job *job, const Program *program, const void *in, const void *filter, void *out,
                           void *work, const void *tables);

// Is told of each multiplication that is not fused.
typedef struct {
    void (*on_product)(void *state, double data, double factor);
    void *state;
} Observer;

// One call of a program without a filter, on an input in which nothing cancels by chance.
void interpret_on_noise(Job *job, const Program *program, const void *tables, Observer observer);

#endif
