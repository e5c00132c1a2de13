// Spells the instructions of a kernel on residues.
#ifndef GEN_C_WORDS_H
#define GEN_C_WORDS_H

#include "gen/c/printer.h"

// Whether c_word_expression is the one to spell this instruction.
bool c_is_word_arithmetic(const Program *program, const Instruction *instruction);

// The operands are spelled with all their lanes; `type` is the result's.
const char *c_word_expression(const Printer *printer, const Instruction *instruction, const char *type,
                              const char *const operands[3]);

// What those expressions use in this stage, besides their operands.
void c_declare_word_variables(const Printer *printer, const Stage *stage, Text *text);

const char *c_word_literal(Job *job, uint64_t word);

// The macros and functions that those expressions use; nothing unless the program is on residues.
void c_print_word_support(Text *text, const Program *program, const char *macro_prefix);

#endif
