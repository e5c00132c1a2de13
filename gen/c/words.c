#include "gen/c/words.h"

#include <inttypes.h>

// In these, @ stands for the macros' prefix, # for the type, ! for a shift's count, and ? for the top bit's
// place.
static const struct {
    const char *scalar, *vector; // NULL: the same as the scalar one
    const char *avx;             // for a whole register, where compilers would miss the instruction
} FORMS[] = {
    [OP_ADD] = {.avx = "@_ADD_DOUBLES(a, b)"},
    [OP_SUB] = {.avx = "@_SUB_DOUBLES(a, b)"},
    [OP_MUL] = {.avx = "@_MUL_DOUBLES(a, b)"},
    [OP_FMSUB] = {.avx = "@_FMSUB_DOUBLES(a, b, c)"},
    [OP_FNMADD] = {.avx = "@_FNMADD_DOUBLES(a, b, c)"},
    [OP_ROUND] = {.avx = "@_ROUND_DOUBLES(a)"},
    [OP_WORD_ADD] = {.scalar = "a + b"},
    [OP_WORD_SUB] = {.scalar = "a - b"},
    [OP_LOW_PRODUCT] = {.scalar = "a * b"},
    [OP_HIGH_PRODUCT] = {"@_HIGH(a, b)", "@_HIGH_LANES(a, b)", "@_HIGH_AVX(a, b)"},
    [OP_HALF_PRODUCT] = {"(a & 0xffffffff) * (b & 0xffffffff)", NULL, "@_HALVES_AVX(a, b)"},
    [OP_SHIFT_LEFT] = {.scalar = "a << !"},
    [OP_SHIFT_RIGHT] = {.scalar = "a >> !"},
    [OP_AND] = {.scalar = "a & b"},
    [OP_LESSER] = {"a + ((b - a) & (zero - (a >> ?)))", "a + ((b - a) & (0 - (a >> ?)))",
                   "@_LESSER_AVX(a, b)"},
    [OP_BORROW] = {"c & (zero - (#)(a < b))", "c & (#)(a < b)", NULL},
};

bool c_is_word_arithmetic(const Program *program, const Instruction *instruction) {
    Op op = instruction->op;
    return program->ring && (int)op < COUNT_OF(FORMS) && (FORMS[op].scalar || FORMS[op].avx);
}

static const char *form_of(const Program *program, const Instruction *instruction) {
    Op op = instruction->op;
    bool has_avx = program->isa == ISA_AVX2 || program->isa == ISA_AVX512;
    bool fills_register = instruction->lanes * program->scalar_bytes >= 16;
    bool lacks_instruction = op == OP_LESSER && program->scalar_bytes == 8;
    if (FORMS[op].avx && (!FORMS[op].scalar || (has_avx && fills_register && !lacks_instruction)))
        return FORMS[op].avx;
    return instruction->lanes > 1 && FORMS[op].vector ? FORMS[op].vector : FORMS[op].scalar;
}

// The operands are the letters a, b and c where they stand alone.
static bool is_operand(const char *form, const char *at) {
    return *at >= 'a' && *at <= 'c' && (at == form || at[-1] == ' ' || at[-1] == '(');
}

const char *c_word_expression(const Printer *printer, const Instruction *instruction, const char *type,
                              const char *const operands[3]) {
    const Program *program = printer->program;
    const char *form = form_of(program, instruction);
    bool is_widened = instruction->lanes == 1 && !FORMS[instruction->op].scalar;
    Text text = {.job = printer->job};
    for (const char *at = form; *at; at++) {
        if (is_operand(form, at) && is_widened)
            text_printf(&text, "%s_TWICE(%s)", printer->macro_prefix, operands[*at - 'a']);
        else if (is_operand(form, at))
            text_add(&text, operands[*at - 'a']);
        else if (*at == '@' || *at == '#')
            text_add(&text, *at == '@' ? printer->macro_prefix : type);
        else if (*at == '!' || *at == '?')
            text_add_integer(&text, *at == '!' ? (int64_t)instruction->word : 8 * program->scalar_bytes - 1);
        else
            text_append(&text, at, 1);
    }
    text_add(&text, is_widened ? "[0]" : "");
    return text.bytes;
}

void c_declare_word_variables(const Printer *printer, const Stage *stage, Text *text) {
    const char *type = c_scalar_type(printer->program);
    for (const Instruction *at = stage->code; at < stage->code + stage->length; at++) {
        if (at->lanes == 1 && (at->op == OP_LESSER || at->op == OP_BORROW)) {
            text_printf(text,
                        "    volatile %s hidden = 0; // so that no compiler can turn a mask into a branch\n"
                        "    const %s zero = hidden;\n",
                        type, type);
            return;
        }
    }
}

const char *c_word_literal(Job *job, uint64_t word) {
    return text_format(job, "%" PRIu64 "u", word);
}

void c_print_word_support(Text *text, const Program *program, const char *macro_prefix) {
    const Blank blanks[] = {{"K", macro_prefix}, {0}};
    if (!program->ring)
        return;
    c_fill_skeleton(text, program->scalar_bytes == 4 ? "words32.in" : "words64.in", blanks);
    if (program->isa != ISA_SCALAR)
        c_fill_skeleton(text, "word_vectors.in", blanks);
}
