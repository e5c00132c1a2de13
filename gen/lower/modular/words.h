// Instructions on unsigned words, made once each. What an instruction set lacks is built from what it has.
#ifndef GEN_LOWER_MODULAR_WORDS_H
#define GEN_LOWER_MODULAR_WORDS_H

#include "gen/lower/code.h"

typedef struct {
    Code *code;
    Isa isa;
    int lanes, bits;
    HashTable made;
} Words;

int word_constant(Words *words, uint64_t value);
int word_operation(Words *words, Op op, int a, int b, int c);

int word_add(Words *words, int a, int b);
int word_subtract(Words *words, int a, int b);
int word_shift_left(Words *words, int a, int count);
int word_shift_right(Words *words, int a, int count);
int word_low_bits(Words *words, int a, int count);

int word_low_product(Words *words, int a, int b);
int word_high_product(Words *words, int a, int b);
// The low word of a * b - c * d.
int word_product_difference(Words *words, int a, int b, int c, int d);

// Whether a high product is built from four products of halves. If so, an estimate needs only three, and
// falls short by at most 2.
bool word_products_are_built(const Words *words);
int word_high_estimate(Words *words, int a, int b);

#endif
