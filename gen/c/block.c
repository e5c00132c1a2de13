// Prints a block: a statement for each instruction, on temporaries that are used again once they are free.
#include "gen/c/number.h"
#include "gen/c/words.h"
#include "gen/program/prefetch.h"

#include <math.h>

enum { NO_USE = -1, MAX_OPERANDS = 3 };

typedef struct {
    const char *name;
    int lanes;
    bool is_busy;
} Temporary;

typedef struct {
    const char *name;
    double value;
    uint64_t word; // instead, in a kernel on residues
} Constant;

typedef struct {
    Job *job;
    const Printer *printer;
    const Stage *stage;
    const char *const *streams;

    int *last_use;       // of each instruction
    int *temporary_of;   // NO_USE where it has none
    const char **values; // how each instruction's result is spelled
    LIST(Temporary) temporaries;
    LIST(Constant) constants;
    unsigned widths;         // the sum of the lane counts whose types are named
    unsigned ordered_widths; // likewise, of the types for memory that a crowded block has
    bool is_crowded;
} Block;

static bool has_operand(const Instruction *instruction, int which) {
    return instruction->operands[which] != NO_OPERAND;
}

bool *c_live_instructions(Job *job, const Stage *stage) {
    bool *live = NEW(job, bool, stage->length);
    for (int i = stage->length - 1; i >= 0; i--) {
        const Instruction *instruction = &stage->code[i];
        live[i] |= instruction->op == OP_STORE;
        for (int j = 0; live[i] && j < MAX_OPERANDS; j++)
            if (has_operand(instruction, j))
                live[instruction->operands[j]] = true;
    }
    return live;
}

// ---- Expressions ----

static const char *type_of(Block *block, int lanes) {
    block->widths |= (unsigned)lanes;
    return lanes == 1 ? c_scalar_type(block->printer->program) : text_format(block->job, "v%d", lanes);
}

static const char *constant_name(Block *block, double value) {
    for (int i = 0; i < block->constants.count; i++) {
        Constant known = block->constants.items[i];
        if (known.value == value && !signbit(known.value) == !signbit(value))
            return known.name;
    }
    const char *name = text_format(block->job, "c%d", block->constants.count);
    PUSH(block->job, block->constants, (Constant){name, value, 0});
    return name;
}

static const char *word_name(Block *block, uint64_t word) {
    for (int i = 0; i < block->constants.count; i++)
        if (block->constants.items[i].word == word)
            return block->constants.items[i].name;
    const char *name = text_format(block->job, "c%d", block->constants.count);
    PUSH(block->job, block->constants, (Constant){name, 0, word});
    return name;
}

static const char *splat(Block *block, int lanes, const char *scalar) {
    if (lanes == 1)
        return scalar;
    return text_format(block->job, "%s_SPLAT(%s, %s)", block->printer->macro_prefix, type_of(block, lanes),
                       scalar);
}

static const char *alternating(Block *block, const Instruction *instruction) {
    const char *name = constant_name(block, instruction->constant);
    Text text = {.job = block->job};
    text_printf(&text, "(%s){-%s, %s", type_of(block, instruction->lanes), name, name);
    for (int lane = 2; lane < instruction->lanes; lane += 2)
        text_printf(&text, ", -%s, %s", name, name);
    text_add(&text, "}");
    return text.bytes;
}

static const char *element(Block *block, const Place *place) {
    const char *base = block->streams[place->stream];
    if (place->index_stream == NO_STREAM)
        return text_format(block->job, "%s[%lld]", base, (long long)place->offset);
    const char *index = text_format(block->job, "%s[%lld]", block->streams[place->index_stream],
                                    (long long)place->index_offset);
    if (place->offset == 0)
        return text_format(block->job, "%s[%s]", base, index);
    // Were the two offsets added first, clang would add them in vectors, and then take those apart.
    return text_format(block->job, "(%s + %s)[%lld]", base, index, (long long)place->offset);
}

static const char *memory(Block *block, const Instruction *access) {
    const char *first = element(block, &access->place);
    if (access->lanes == 1)
        return first;
    const char *type = type_of(block, access->lanes);
    if (block->is_crowded) {
        block->ordered_widths |= (unsigned)access->lanes;
        type = text_format(block->job, "m%d", access->lanes);
    }
    return text_format(block->job, "*(%s%s *)&%s", access->op == OP_STORE ? "" : "const ", type, first);
}

static bool is_constant(const Block *block, int position) {
    return block->stage->code[position].op == OP_CONSTANT || block->stage->code[position].op == OP_WORD;
}

// With all its lanes.
static const char *operand(Block *block, const Instruction *user, int which) {
    int position = user->operands[which];
    const char *value = block->values[position];
    return is_constant(block, position) ? splat(block, block->stage->code[position].lanes, value) : value;
}

// Fills in the letters a, b and c. Beside a vector a constant stays a scalar, which C spreads by itself.
static const char *arithmetic(Block *block, const Instruction *instruction, const char *form) {
    const int *operands = instruction->operands;
    Text text = {.job = block->job};
    for (; *form; form++) {
        if (*form == 'a' && is_constant(block, operands[1]))
            text_add(&text, operand(block, instruction, 0));
        else if (*form >= 'a' && *form <= 'c')
            text_add(&text, block->values[operands[*form - 'a']]);
        else
            text_append(&text, form, 1);
    }
    return text.bytes;
}

static const char *magnitude(Block *block, const Instruction *instruction) {
    const char *a = operand(block, instruction, 0);
    const Program *program = block->printer->program;
    if (instruction->lanes > 1)
        return text_format(block->job, "%s_ABS(%s)", block->printer->macro_prefix, a);
    if (program->isa != ISA_SCALAR)
        return text_format(block->job, "__builtin_fabs%s(%s)", program->scalar_bytes == 4 ? "f" : "", a);
    return text_format(block->job, "-%s > %s ? -%s : %s", a, a, a, a);
}

static const char *shuffle(Block *block, const Instruction *instruction) {
    const char *a = operand(block, instruction, 0);
    const char *b = has_operand(instruction, 1) ? operand(block, instruction, 1) : a;
    if (instruction->lanes == 1)
        return text_format(block->job, "%d ? %s : %s", instruction->pattern[0], b, a);
    Text text = {.job = block->job};
    text_printf(&text, "%s_SHUFFLE(%s, %s", block->printer->macro_prefix, a, b);
    for (int lane = 0; lane < instruction->lanes; lane++)
        text_printf(&text, ", %d", instruction->pattern[lane]);
    text_add(&text, ")");
    return text.bytes;
}

static const char *join(Block *block, const Instruction *instruction) {
    const char *type = type_of(block, instruction->lanes);
    const char *a = operand(block, instruction, 0);
    const char *b = operand(block, instruction, 1);
    if (instruction->lanes == 2)
        return text_format(block->job, "(%s){%s, %s}", type, a, b);
    int bits = 8 * instruction->lanes * block->printer->program->scalar_bytes;
    return text_format(block->job, "%s_JOIN%d(%s, %s, %s)", block->printer->macro_prefix, bits, type, a, b);
}

static const char *half(Block *block, const Instruction *instruction, int which) {
    const char *a = operand(block, instruction, 0);
    if (instruction->lanes == 1)
        return text_format(block->job, "%s[%d]", a, which);
    return text_format(block->job, "%s_HALF(%s, %s, %d)", block->printer->macro_prefix,
                       type_of(block, instruction->lanes), a, which);
}

static const char *word_arithmetic(Block *block, const Instruction *instruction) {
    const char *operands[MAX_OPERANDS] = {0};
    for (int i = 0; i < MAX_OPERANDS && has_operand(instruction, i); i++)
        operands[i] = operand(block, instruction, i);
    return c_word_expression(block->printer, instruction, type_of(block, instruction->lanes), operands);
}

// The fused forms are those that both gcc and clang contract.
static const char *expression(Block *block, const Instruction *instruction) {
    if (c_is_word_arithmetic(block->printer->program, instruction))
        return word_arithmetic(block, instruction);
    switch (instruction->op) {
    case OP_WORD:
        return word_name(block, instruction->word);
    case OP_CONSTANT:
        return constant_name(block, instruction->constant);
    case OP_ALTERNATING:
        return alternating(block, instruction);
    case OP_LOAD:
    case OP_STORE:
        return memory(block, instruction);
    case OP_BROADCAST:
        return splat(block, instruction->lanes, element(block, &instruction->place));
    case OP_ADD:
        return arithmetic(block, instruction, "a + b");
    case OP_SUB:
        return arithmetic(block, instruction, "a - b");
    case OP_MUL:
        return arithmetic(block, instruction, "a * b");
    case OP_NEG:
        return text_format(block->job, "-%s", operand(block, instruction, 0));
    case OP_ABS:
        return magnitude(block, instruction);
    case OP_FMADD:
        return arithmetic(block, instruction, "a * b + c");
    case OP_FMSUB:
        return arithmetic(block, instruction, "a * b - c");
    case OP_FNMADD:
        return arithmetic(block, instruction, "c - a * b");
    case OP_FNMSUB:
        return arithmetic(block, instruction, "-a * b - c");
    case OP_SHUFFLE:
        return shuffle(block, instruction);
    case OP_CONCAT:
        return join(block, instruction);
    case OP_LOW:
        return half(block, instruction, 0);
    case OP_HIGH:
        return half(block, instruction, 1);
    default:
        job_fail(block->job, FAILURE_INTERNAL, "no C for the instruction %d", (int)instruction->op);
    }
}

// ---- Statements ----

static int take_temporary(Block *block, int lanes) {
    int free = 0;
    while (free < block->temporaries.count &&
           (block->temporaries.items[free].is_busy || block->temporaries.items[free].lanes != lanes))
        free++;
    if (free == block->temporaries.count)
        PUSH(block->job, block->temporaries, (Temporary){text_format(block->job, "t%d", free), lanes, false});
    block->temporaries.items[free].is_busy = true;
    return free;
}

static void release_operands(Block *block, int position) {
    const Instruction *instruction = &block->stage->code[position];
    for (int i = 0; i < MAX_OPERANDS; i++) {
        int used = instruction->operands[i];
        if (used != NO_OPERAND && block->last_use[used] == position && block->temporary_of[used] != NO_USE)
            block->temporaries.items[block->temporary_of[used]].is_busy = false;
    }
}

static bool is_only_stored_next(const Block *block, int position) {
    return block->last_use[position] == position + 1 && block->stage->code[position + 1].op == OP_STORE;
}

// The last line is left open.
static void add_statement(const Block *block, const char *statement, Text *text, int depth) {
    if (block->printer->is_dense && text->length) {
        c_flow(text, depth, statement);
        return;
    }
    text_add(text, text->length ? "\n" : "");
    text_add(c_indent(text, depth), statement);
}

static void assign(const Block *block, const char *target, const char *value, Text *text, int depth) {
    add_statement(block, text_format(block->job, "%s = %s;", target, value), text, depth);
}

static void print_prefetch(const Block *block, const Place *place, Text *text, int depth) {
    add_statement(block,
                  text_format(block->job, "%s_PREFETCH(%s, %lld);", block->printer->macro_prefix,
                              block->streams[place->stream], (long long)place->offset),
                  text, depth);
}

static void print_instruction(Block *block, int position, Text *text, int depth) {
    const Instruction *instruction = &block->stage->code[position];
    const char *value = expression(block, instruction);
    release_operands(block, position);
    if (instruction->op == OP_STORE) {
        assign(block, value, operand(block, instruction, 0), text, depth);
    } else if (is_constant(block, position) || is_only_stored_next(block, position)) {
        block->values[position] = value;
    } else {
        int temporary = block->temporary_of[position] = take_temporary(block, instruction->lanes);
        block->values[position] = block->temporaries.items[temporary].name;
        assign(block, block->values[position], value, text, depth);
    }
}

// ---- Declarations ----

static void declare_constants(Block *block, Text *text) {
    const Printer *printer = block->printer;
    int bytes = printer->program->scalar_bytes;
    for (int i = 0; i < block->constants.count; i++) {
        Constant constant = block->constants.items[i];
        if (printer->program->ring) {
            text_printf(text, "    const %s %s = %s;\n", type_of(block, 1), constant.name,
                        c_word_literal(block->job, constant.word));
            continue;
        }
        const char *literal =
            (printer->is_for_people ? c_decimal : c_hexadecimal)(block->job, constant.value, bytes);
        const char *meaning = printer->is_for_people ? c_meaning(block->job, constant.value) : NULL;
        text_printf(text, "    const %s %s = %s;%s%s\n", type_of(block, 1), constant.name, literal,
                    meaning ? " // " : "", meaning ? meaning : "");
    }
}

static void declare_temporaries(Block *block, Text *text, int lanes) {
    bool is_first = true;
    for (int i = 0; i < block->temporaries.count; i++) {
        if (block->temporaries.items[i].lanes != lanes)
            continue;
        if (is_first)
            text_printf(text, "    %s ", type_of(block, lanes));
        c_list_item(text, 2, is_first, block->temporaries.items[i].name);
        is_first = false;
    }
    if (!is_first)
        text_add(text, ";\n");
}

static void declare_types(Block *block, Text *text, int lanes) {
    const char *prefix = block->printer->macro_prefix;
    if (block->widths & (unsigned)lanes)
        text_printf(text, "    typedef %s_VECTOR(%s, %d) v%d;\n", prefix, type_of(block, 1), lanes, lanes);
    if (block->ordered_widths & (unsigned)lanes)
        text_printf(text, "    typedef %s_IN_MEMORY v%d m%d;\n", prefix, lanes, lanes);
}

static const char *declarations(Block *block) {
    Text variables = {.job = block->job}, text = {.job = block->job};
    declare_constants(block, &variables);
    c_declare_word_variables(block->printer, block->stage, &variables);
    for (int lanes = MAX_LANES; lanes >= 1; lanes /= 2)
        declare_temporaries(block, &variables, lanes);
    if (block->is_crowded)
        text_printf(&text, "    %s_IN_ORDER\n", block->printer->macro_prefix);
    for (int lanes = MAX_LANES; lanes > 1; lanes /= 2)
        declare_types(block, &text, lanes);
    text_add(&text, text_string(&variables));
    return text.bytes;
}

// Whether its whole vectors all but fill the registers. Only then is it worth keeping clang from reordering a
// block, which also keeps it from merging accesses and from widening scalars.
static bool is_crowded(const Block *block) {
    const Program *program = block->printer->program;
    const IsaTraits *traits = isa_traits(program->isa);
    int *deaths = NEW(block->job, int, block->stage->length);
    for (int i = 0, alive = 0; i < block->stage->length; i++) {
        alive -= deaths[i];
        if (block->last_use[i] == NO_USE || is_constant(block, i) ||
            block->stage->code[i].lanes * program->scalar_bytes != traits->vector_bytes)
            continue;
        deaths[block->last_use[i]]++;
        if (++alive > traits->registers * 3 / 4)
            return true;
    }
    return false;
}

PrintedBlock c_print_block(const Printer *printer, const Stage *stage, const char *const *streams,
                           int depth) {
    Job *job = printer->job;
    Block block = {.job = job, .printer = printer, .stage = stage, .streams = streams};
    block.last_use = NEW(job, int, stage->length);
    block.temporary_of = NEW(job, int, stage->length);
    block.values = NEW(job, const char *, stage->length);
    const bool *live = c_live_instructions(job, stage);
    for (int i = 0; i < stage->length; i++) {
        block.last_use[i] = block.temporary_of[i] = NO_USE;
        for (int j = 0; live[i] && j < MAX_OPERANDS; j++)
            if (has_operand(&stage->code[i], j))
                block.last_use[stage->code[i].operands[j]] = i;
    }
    block.is_crowded = is_crowded(&block);
    Text statements = {.job = job};
    Prefetches prefetches = prefetches_of(job, printer->program, stage);
    for (int i = 0; i < stage->length; i++) {
        for (const Place *due; (due = prefetches_take(&prefetches, i, stage->length));)
            print_prefetch(&block, due, &statements, depth);
        if (live[i])
            print_instruction(&block, i, &statements, depth);
    }
    text_add(&statements, "\n");
    return (PrintedBlock){declarations(&block), statements.bytes};
}
