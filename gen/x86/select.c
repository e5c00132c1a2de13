#include "gen/x86/select.h"

#include "gen/x86/shuffle.h"
#include "gen/x86/words.h"

enum { UNSELECTED = -1 };
enum { SPARE_NODES = 16 }; // beyond one for each instruction, so that the list seldom has to move

typedef struct {
    Selection selection;
    const Instruction *code;
    int scalar_bytes;
    int *nodes; // for each instruction
} Selector;

typedef enum { TYPE_PS, TYPE_PD, TYPE_SS, TYPE_SD, TYPE_COUNT } Type;

#define X86(name) ZYDIS_MNEMONIC_##name
#define EACH_TYPE(spell, name)                                     \
    {                                                              \
        {spell(name, PS)}, {spell(name, PD)}, {spell(name, SS)}, { \
            spell(name, SD)                                        \
        }                                                          \
    }
#define PLAIN(name, type) ZYDIS_MNEMONIC_##name##type
#define FUSED(name, type) PLAIN(name##132, type), PLAIN(name##213, type), PLAIN(name##231, type)

static const struct {
    Form form;
    uint16_t mnemonics[TYPE_COUNT][3];
} arithmetic[] = {
    [OP_ADD] = {FORM_COMMUTATIVE, EACH_TYPE(PLAIN, VADD)},
    [OP_SUB] = {FORM_BINARY, EACH_TYPE(PLAIN, VSUB)},
    [OP_MUL] = {FORM_COMMUTATIVE, EACH_TYPE(PLAIN, VMUL)},
    [OP_FMADD] = {FORM_FUSED, EACH_TYPE(FUSED, VFMADD)},
    [OP_FMSUB] = {FORM_FUSED, EACH_TYPE(FUSED, VFMSUB)},
    [OP_FNMADD] = {FORM_FUSED, EACH_TYPE(FUSED, VFNMADD)},
    [OP_FNMSUB] = {FORM_FUSED, EACH_TYPE(FUSED, VFNMSUB)},
};

static uint8_t bytes_of(const Selector *s, int instruction) {
    return (uint8_t)(s->code[instruction].lanes * s->scalar_bytes);
}

static uint8_t register_bytes(int bytes) {
    return (uint8_t)(bytes < XMM_BYTES ? XMM_BYTES : bytes);
}

static bool is_half(const Instruction *instruction) {
    return instruction->op == OP_LOW || instruction->op == OP_HIGH;
}

// ---- Parts of vectors ----

typedef struct {
    int whole; // an instruction
    int offset;
} Part;

// Looks through halves of halves, as far as one instruction can reach.
static Part part_of(const Selector *s, int instruction) {
    int widest = bytes_of(s, instruction) < XMM_BYTES ? XMM_BYTES : ZMM_BYTES;
    Part part = {instruction, 0};
    while (is_half(&s->code[part.whole]) && bytes_of(s, part.whole) < widest) {
        if (s->code[part.whole].op == OP_HIGH)
            part.offset += bytes_of(s, part.whole);
        part.whole = s->code[part.whole].operands[0];
    }
    return part;
}

// Takes 16 or 32 bytes out of a wider register, into a register or into memory.
static Node extraction(const Selector *s, int source, int offset, int bytes) {
    return (Node){.form = FORM_UNARY,
                  .mnemonics = {bytes == XMM_BYTES ? s->selection.target->extract_xmm : X86(VEXTRACTF64X4)},
                  .sources = {source},
                  .bytes = (uint8_t)bytes,
                  .last_bytes = offset + bytes > YMM_BYTES ? ZMM_BYTES : YMM_BYTES,
                  .has_immediate = true,
                  .immediate = (uint8_t)(offset / bytes)};
}

// A half is selected only once something needs it in a register, since a store does not.
static int node_of(Selector *s, int instruction) {
    if (s->nodes[instruction] != UNSELECTED)
        return s->nodes[instruction];
    Part part = part_of(s, instruction);
    int node = node_of(s, part.whole);
    int bytes = bytes_of(s, instruction);
    if (part.offset > 0 && bytes >= XMM_BYTES)
        node = node_add(&s->selection, extraction(s, node, part.offset, bytes));
    else if (part.offset > 0)
        node = shuffle_down(&s->selection, node, part.offset, bytes);
    s->nodes[instruction] = node;
    return node;
}

static int select_store(Selector *s, const Instruction *store) {
    int bytes = store->lanes * s->scalar_bytes;
    Part part = part_of(s, store->operands[0]);
    int source = node_of(s, part.whole);
    Node node = {.mnemonics = {target_move(bytes)}, .sources = {source}, .bytes = (uint8_t)bytes};
    if (part.offset > 0 && bytes >= XMM_BYTES) {
        node = extraction(s, source, part.offset, bytes);
    } else if (part.offset > 0 && bytes == sizeof(double)) {
        node.mnemonics[0] = X86(VMOVHPS);
    } else if (part.offset > 0) {
        node.mnemonics[0] = X86(VEXTRACTPS);
        node.has_immediate = true;
        node.immediate = (uint8_t)(part.offset / bytes);
    }
    node.form = FORM_STORE;
    node.place = &store->place;
    return node_add(&s->selection, node);
}

// ---- Arithmetic ----

static int select_constant(Selector *s, double value, int bytes) {
    if (s->scalar_bytes == sizeof value)
        return node_splat(&s->selection, &value, sizeof value, bytes);
    float rounded = (float)value;
    return node_splat(&s->selection, &rounded, sizeof rounded, bytes);
}

static int select_alternating(Selector *s, double value, int bytes) {
    union {
        double doubles[ZMM_BYTES / sizeof(double)];
        float floats[ZMM_BYTES / sizeof(float)];
    } vector;
    for (int lane = 0; lane < ZMM_BYTES / s->scalar_bytes; lane++) {
        if (s->scalar_bytes == sizeof value)
            vector.doubles[lane] = lane % 2 ? value : -value;
        else
            vector.floats[lane] = (float)(lane % 2 ? value : -value);
    }
    return node_constant(&s->selection, &vector, register_bytes(bytes));
}

static int select_arithmetic(Selector *s, const Instruction *instruction) {
    bool single = s->scalar_bytes == sizeof(float);
    Type type = single ? TYPE_SS : TYPE_SD;
    Node node = {.form = (uint8_t)arithmetic[instruction->op].form,
                 .bytes = (uint8_t)(instruction->lanes * s->scalar_bytes),
                 .memory_bytes = (uint8_t)s->scalar_bytes};
    if (instruction->lanes > 1) {
        type = single ? TYPE_PS : TYPE_PD;
        node.memory_bytes = register_bytes(node.bytes);
        node.scalar_bytes = (uint8_t)s->scalar_bytes;
    }
    for (int i = 0; i < COUNT_OF(node.mnemonics); i++)
        node.mnemonics[i] = arithmetic[instruction->op].mnemonics[type][i];
    for (int i = 0; i < node_source_count(&node); i++)
        node.sources[i] = node_of(s, instruction->operands[i]);
    return node_add(&s->selection, node);
}

// Flips or clears the sign bits.
static int select_sign(Selector *s, const Instruction *instruction) {
    static const uint16_t mnemonics[2][2] = {{X86(VANDPD), X86(VANDPS)}, {X86(VXORPD), X86(VXORPS)}};
    bool flips = instruction->op == OP_NEG;
    int bytes = instruction->lanes * s->scalar_bytes;
    uint8_t bits[sizeof(double)];
    for (int i = 0; i < s->scalar_bytes; i++)
        bits[i] = (uint8_t)((i == s->scalar_bytes - 1 ? 0x80 : 0) ^ (flips ? 0 : 0xff));
    int source = node_of(s, instruction->operands[0]);
    int mask = node_splat(&s->selection, bits, s->scalar_bytes, register_bytes(bytes));
    return node_add(&s->selection, (Node){.form = FORM_COMMUTATIVE,
                                          .mnemonics = {mnemonics[flips][s->scalar_bytes == sizeof(float)]},
                                          .sources = {source, mask},
                                          .bytes = (uint8_t)bytes,
                                          .memory_bytes = register_bytes(bytes),
                                          .scalar_bytes = (uint8_t)s->scalar_bytes});
}

// ---- The block ----

static int select_load(Selector *s, const Instruction *load) {
    Node node = {
        .form = FORM_MEMORY, .place = &load->place, .bytes = (uint8_t)(load->lanes * s->scalar_bytes)};
    if (load->op == OP_BROADCAST && load->lanes > 1) {
        node.bytes = register_bytes(node.bytes);
        node.scalar_bytes = (uint8_t)s->scalar_bytes;
    }
    return node_add(&s->selection, node);
}

static int select_rearrangement(Selector *s, const Instruction *instruction) {
    int a = node_of(s, instruction->operands[0]);
    int b = instruction->operands[1] == NO_OPERAND ? a : node_of(s, instruction->operands[1]);
    if (instruction->op == OP_CONCAT)
        return shuffle_concat(&s->selection, a, b, instruction->lanes * s->scalar_bytes);
    return shuffle_lanes(&s->selection, a, b, instruction->pattern, instruction->lanes, s->scalar_bytes);
}

static int select_word(Selector *s, const Instruction *instruction) {
    int sources[3] = {0};
    for (int i = 0; i < COUNT_OF(sources) && instruction->operands[i] != NO_OPERAND; i++)
        sources[i] = node_of(s, instruction->operands[i]);
    return words_select(&s->selection, instruction, s->scalar_bytes, sources);
}

static int select_instruction(Selector *s, const Instruction *instruction) {
    switch (instruction->op) {
    case OP_CONSTANT:
        return select_constant(s, instruction->constant, instruction->lanes * s->scalar_bytes);
    case OP_ALTERNATING:
        return select_alternating(s, instruction->constant, instruction->lanes * s->scalar_bytes);
    case OP_LOAD:
    case OP_BROADCAST:
        return select_load(s, instruction);
    case OP_STORE:
        return select_store(s, instruction);
    case OP_ADD:
    case OP_SUB:
    case OP_MUL:
    case OP_FMADD:
    case OP_FMSUB:
    case OP_FNMADD:
    case OP_FNMSUB:
        return select_arithmetic(s, instruction);
    case OP_NEG:
    case OP_ABS:
        return select_sign(s, instruction);
    case OP_SHUFFLE:
    case OP_CONCAT:
        return select_rearrangement(s, instruction);
    case OP_LOW:
    case OP_HIGH:
        return UNSELECTED;
    default:
        return select_word(s, instruction);
    }
}

Selection select_block(Assembler *as, const Program *program, const Stage *stage) {
    Selector s = {.selection = {.as = as, .target = target_for(as->job, program->isa)},
                  .code = stage->code,
                  .scalar_bytes = program->scalar_bytes,
                  .nodes = NEW(as->job, int, stage->length)};
    s.selection.nodes.capacity = stage->length + SPARE_NODES;
    s.selection.nodes.items = NEW(as->job, Node, s.selection.nodes.capacity);
    for (int i = 0; i < stage->length; i++)
        s.nodes[i] = select_instruction(&s, &stage->code[i]);
    return s.selection;
}
