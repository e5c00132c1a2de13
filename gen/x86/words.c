#include "gen/x86/words.h"

#include "gen/x86/shuffle.h"

#define X86(name) ZYDIS_MNEMONIC_##name

enum { ROUND_TO_NEAREST_QUIETLY = 8 };

typedef struct {
    Selection *selection;
    int word_bytes;
    int bytes; // of the vector
} Words;

// For words of 4 bytes and of 8.
static const struct {
    Form form;
    uint16_t mnemonics[2];
} PLAIN[] = {
    [OP_WORD_ADD] = {FORM_COMMUTATIVE, {X86(VPADDD), X86(VPADDQ)}},
    [OP_WORD_SUB] = {FORM_BINARY, {X86(VPSUBD), X86(VPSUBQ)}},
    [OP_LOW_PRODUCT] = {FORM_COMMUTATIVE, {X86(VPMULLD), X86(VPMULLQ)}},
    [OP_HALF_PRODUCT] = {FORM_COMMUTATIVE, {X86(VPMULUDQ), X86(VPMULUDQ)}},
    [OP_SHIFT_LEFT] = {FORM_UNARY, {X86(VPSLLD), X86(VPSLLQ)}},
    [OP_SHIFT_RIGHT] = {FORM_UNARY, {X86(VPSRLD), X86(VPSRLQ)}},
    [OP_AND] = {FORM_COMMUTATIVE, {X86(VANDPS), X86(VANDPD)}},
    [OP_LESSER] = {FORM_COMMUTATIVE, {X86(VPMINUD), X86(VPMINUQ)}},
};

static int register_bytes(const Words *w) {
    return w->bytes < XMM_BYTES ? XMM_BYTES : w->bytes;
}

static bool is_evex(const Words *w) {
    return w->selection->target->encoding == ENCODING_EVEX;
}

static int splat(const Words *w, uint64_t word) {
    return node_splat(w->selection, &word, w->word_bytes, register_bytes(w));
}

static Node node_for(const Words *w, Form form, ZydisMnemonic mnemonic, int a, int b) {
    return (Node){.form = (uint8_t)form,
                  .mnemonics = {mnemonic},
                  .sources = {a, b},
                  .bytes = (uint8_t)w->bytes,
                  .memory_bytes = (uint8_t)register_bytes(w)};
}

static int other(const Words *w, Form form, ZydisMnemonic mnemonic, int a, int b) {
    return node_add(w->selection, node_for(w, form, mnemonic, a, b));
}

static int plain(const Words *w, Op op, int a, int b) {
    Node node = node_for(w, PLAIN[op].form, PLAIN[op].mnemonics[w->word_bytes == 8], a, b);
    node.scalar_bytes = (uint8_t)w->word_bytes;
    return node_add(w->selection, node);
}

static int with_immediate(const Words *w, ZydisMnemonic mnemonic, int a, uint64_t immediate) {
    Node node = node_for(w, FORM_UNARY, mnemonic, a, 0);
    node.memory_bytes = 0;
    node.has_immediate = true;
    node.immediate = (uint8_t)immediate;
    return node_add(w->selection, node);
}

// Puts the odd lanes where vpmuludq reads. Lanes that are all alike need no move.
static int odd_lanes(const Words *w, int a) {
    const Node *node = &w->selection->nodes.items[a];
    bool is_uniform = node->form == FORM_MEMORY && (!node->place || node->scalar_bytes);
    return is_uniform ? a : other(w, FORM_UNARY, X86(VMOVSHDUP), a, 0);
}

static int high_product(const Words *w, int a, int b) {
    Words whole = {w->selection, w->word_bytes, register_bytes(w)};
    int even = odd_lanes(&whole, other(&whole, FORM_COMMUTATIVE, X86(VPMULUDQ), a, b));
    int lanes = w->bytes / w->word_bytes;
    if (lanes == 1)
        return even;
    a = odd_lanes(w, a);
    int odd = other(w, FORM_COMMUTATIVE, X86(VPMULUDQ), a, odd_lanes(w, b));
    uint8_t pattern[MAX_LANES];
    for (int lane = 0; lane < lanes; lane++)
        pattern[lane] = (uint8_t)(lane % 2 ? lanes + lane : lane);
    return shuffle_lanes(w->selection, even, odd, pattern, lanes, w->word_bytes);
}

// AVX2 has no minimum of 64-bit words, but it can choose by a top bit.
static int lesser(const Words *w, int a, int b) {
    if (w->word_bytes == 4 || is_evex(w))
        return plain(w, OP_LESSER, a, b);
    Node node = node_for(w, FORM_TERNARY, X86(VBLENDVPD), a, b);
    node.sources[2] = a;
    node.memory_bytes = 0;
    return node_add(w->selection, node);
}

// AVX-512 compares only into mask registers, so there the mask is worked out: a is below b just where their
// minimum is not b.
static int borrow(const Words *w, int a, int b, int c) {
    if (is_evex(w)) {
        int excess = plain(w, OP_WORD_SUB, b, plain(w, OP_LESSER, a, b));
        int one_if_below = plain(w, OP_LESSER, excess, splat(w, 1));
        return plain(w, OP_AND, plain(w, OP_WORD_SUB, splat(w, 0), one_if_below), c);
    }
    if (w->word_bytes == 4) {
        int is_not_below = other(w, FORM_COMMUTATIVE, X86(VPCMPEQD), plain(w, OP_LESSER, a, b), b);
        return other(w, FORM_BINARY, X86(VANDNPS), is_not_below, c);
    }
    int top_bit = splat(w, UINT64_C(1) << 63);
    a = plain(w, OP_WORD_ADD, a, top_bit);
    b = plain(w, OP_WORD_ADD, b, top_bit);
    return plain(w, OP_AND, other(w, FORM_BINARY, X86(VPCMPGTQ), b, a), c);
}

int words_select(Selection *selection, const Instruction *instruction, int word_bytes, const int sources[3]) {
    const Words w = {selection, word_bytes, instruction->lanes * word_bytes};
    Op op = instruction->op;
    switch (op) {
    case OP_WORD:
        return splat(&w, instruction->word);
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return with_immediate(&w, PLAIN[op].mnemonics[word_bytes == 8], sources[0], instruction->word);
    case OP_ROUND:
        return with_immediate(&w, is_evex(&w) ? X86(VRNDSCALEPD) : X86(VROUNDPD), sources[0],
                              ROUND_TO_NEAREST_QUIETLY);
    case OP_HIGH_PRODUCT:
        return high_product(&w, sources[0], sources[1]);
    case OP_LESSER:
        return lesser(&w, sources[0], sources[1]);
    case OP_BORROW:
        return borrow(&w, sources[0], sources[1], sources[2]);
    default:
        return plain(&w, op, sources[0], sources[1]);
    }
}
