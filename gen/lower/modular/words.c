#include "gen/lower/modular/words.h"

#include <string.h>

enum { HALF = 32 };

typedef struct {
    Instruction instruction;
    int position;
} Made;

static bool matches(const void *entry, const void *key) {
    const Instruction *x = &((const Made *)entry)->instruction;
    const Instruction *y = key;
    return x->op == y->op && x->word == y->word && memcmp(x->operands, y->operands, sizeof x->operands) == 0;
}

static int make(Words *words, Instruction instruction) {
    Job *job = words->code->job;
    uint64_t hash = hash_mix(instruction.op, instruction.word);
    hash = hash_mix(hash, (uint64_t)instruction.operands[0] << 32 | (uint32_t)instruction.operands[1]);
    void **slot = hash_slot(job, &words->made, hash, matches, &instruction);
    if (!*slot) {
        instruction.lanes = words->lanes;
        Made made = {instruction, PUSH(job, words->code->instructions, instruction)};
        *slot = COPY(job, Made, &made, 1);
    }
    return ((const Made *)*slot)->position;
}

int word_constant(Words *words, uint64_t value) {
    value = words->bits == 64 ? value : (uint32_t)value;
    return make(words,
                (Instruction){OP_WORD, .operands = {NO_OPERAND, NO_OPERAND, NO_OPERAND}, .word = value});
}

int word_operation(Words *words, Op op, int a, int b, int c) {
    return make(words, (Instruction){op, .operands = {a, b, c}, .word = 0});
}

static bool is_constant(const Words *words, int a, uint64_t *value) {
    const Instruction *instruction = &words->code->instructions.items[a];
    *value = instruction->op == OP_WORD ? instruction->word : 0;
    return instruction->op == OP_WORD;
}

static bool is_zero(const Words *words, int a) {
    uint64_t value;
    return is_constant(words, a, &value) && value == 0;
}

int word_add(Words *words, int a, int b) {
    if (is_zero(words, a) || is_zero(words, b))
        return is_zero(words, a) ? b : a;
    return word_operation(words, OP_WORD_ADD, a, b, NO_OPERAND);
}

int word_subtract(Words *words, int a, int b) {
    return is_zero(words, b) ? a : word_operation(words, OP_WORD_SUB, a, b, NO_OPERAND);
}

static int shift(Words *words, Op op, int a, int count) {
    uint64_t value;
    if (is_constant(words, a, &value))
        return word_constant(words, op == OP_SHIFT_LEFT ? value << count : value >> count);
    if (count == 0)
        return a;
    return make(words, (Instruction){op, .operands = {a, NO_OPERAND, NO_OPERAND}, .word = (uint64_t)count});
}

int word_shift_left(Words *words, int a, int count) {
    return shift(words, OP_SHIFT_LEFT, a, count);
}

int word_shift_right(Words *words, int a, int count) {
    return shift(words, OP_SHIFT_RIGHT, a, count);
}

int word_low_bits(Words *words, int a, int count) {
    return word_operation(words, OP_AND, a, word_constant(words, (UINT64_C(1) << count) - 1), NO_OPERAND);
}

// ---- Products ----

bool word_products_are_built(const Words *words) {
    return words->bits == 64 && words->isa != ISA_SCALAR;
}

static int half_product(Words *words, int a, int b) {
    uint64_t value;
    if (is_zero(words, a) || (is_constant(words, b, &value) && (uint32_t)value == 0))
        return word_constant(words, 0);
    return word_operation(words, OP_HALF_PRODUCT, a, b, NO_OPERAND);
}

static int upper(Words *words, int a) {
    return word_shift_right(words, a, HALF);
}

// low + cross * 2^32
typedef struct {
    int low, cross;
} Product;

// Statements, not nested calls, fix the order in which instructions are made; so do the others below.
static Product low_product(Words *words, int a, int b) {
    uint64_t value;
    bool is_known = is_constant(words, b, &value);
    int zero = word_constant(words, 0);
    if (is_known && value == 1)
        return (Product){a, zero};
    if (!word_products_are_built(words) || words->isa == ISA_AVX512)
        return (Product){word_operation(words, OP_LOW_PRODUCT, a, b, NO_OPERAND), zero};
    int cross = half_product(words, a, upper(words, b));
    if (is_known && (uint32_t)value == 1) // as in many primes with long transforms
        return (Product){a, cross};
    cross = word_add(words, cross, half_product(words, upper(words, a), b));
    return (Product){half_product(words, a, b), cross};
}

int word_low_product(Words *words, int a, int b) {
    Product product = low_product(words, a, b);
    return word_add(words, product.low, word_shift_left(words, product.cross, HALF));
}

int word_product_difference(Words *words, int a, int b, int c, int d) {
    Product first = low_product(words, a, b);
    Product second = low_product(words, c, d);
    int cross = word_shift_left(words, word_subtract(words, first.cross, second.cross), HALF);
    return word_add(words, word_subtract(words, first.low, second.low), cross);
}

static int high_product(Words *words, int a, int b, bool carries) {
    int a_upper = upper(words, a);
    int b_upper = upper(words, b);
    int first = half_product(words, a_upper, b);
    int second = half_product(words, a, b_upper);
    if (carries) {
        first = word_add(words, first, upper(words, half_product(words, a, b)));
        second = word_add(words, second, word_low_bits(words, first, HALF));
    }
    int high = half_product(words, a_upper, b_upper);
    high = word_add(words, high, upper(words, first));
    return word_add(words, high, upper(words, second));
}

int word_high_product(Words *words, int a, int b) {
    return word_products_are_built(words) ? high_product(words, a, b, true)
                                          : word_operation(words, OP_HIGH_PRODUCT, a, b, NO_OPERAND);
}

int word_high_estimate(Words *words, int a, int b) {
    return high_product(words, a, b, false);
}
