// Shuffles are matched on 32-bit words, so that one set of rules serves both precisions.
#include "gen/x86/shuffle.h"

#define X86(name) ZYDIS_MNEMONIC_##name

enum { WORD_BYTES = 4, XMM_WORDS = 4, YMM_WORDS = 8, ZMM_WORDS = 16 };
enum { ANY = -1, NO_MATCH = -1 };

// Word i of the result is word `word[i]` of the node `source[i]`.
typedef struct {
    int count;             // of the words in a register
    int bytes;             // of the result, which may not fill it
    int source[ZMM_WORDS]; // ANY where the word does not matter
    int word[ZMM_WORDS];
} Shuffle;

// An instruction whose immediate has a field for each unit of the result. The field picks a unit
// from the same span of one operand.
typedef struct {
    ZydisMnemonic mnemonic;
    Encoding encodings;
    Form form;
    int least_words;
    int unit_words;
    int span_words; // 0 for the whole register
    bool repeats;   // every span obeys the same fields
} Picker;

// The cheapest come first. With two operands, the second supplies the later half of each span.
static const Picker pickers[] = {
    {X86(VPERMILPS), ENCODING_ANY, FORM_UNARY, XMM_WORDS, 1, XMM_WORDS, true},
    {X86(VPERMILPD), ENCODING_ANY, FORM_UNARY, XMM_WORDS, 2, XMM_WORDS, false},
    {X86(VSHUFPD), ENCODING_ANY, FORM_BINARY, XMM_WORDS, 2, XMM_WORDS, false},
    {X86(VSHUFPS), ENCODING_ANY, FORM_BINARY, XMM_WORDS, 1, XMM_WORDS, true},
    {X86(VSHUFF64X2), ENCODING_EVEX, FORM_BINARY, YMM_WORDS, XMM_WORDS, 0, false},
    {X86(VPERM2F128), ENCODING_VEX, FORM_BINARY, YMM_WORDS, XMM_WORDS, 0, false},
    {X86(VPERMPD), ENCODING_ANY, FORM_UNARY, YMM_WORDS, 2, YMM_WORDS, true},
};

static int select_shuffle(Selection *selection, const Shuffle *shuffle);

static bool allows(const Shuffle *shuffle, int i, int source, int word) {
    return shuffle->source[i] == ANY || (shuffle->source[i] == source && shuffle->word[i] == word);
}

static Node binary_node(const Shuffle *shuffle, ZydisMnemonic mnemonic, int a, int b) {
    return (Node){.form = FORM_BINARY,
                  .mnemonics = {mnemonic},
                  .sources = {a, b},
                  .bytes = (uint8_t)shuffle->bytes,
                  .memory_bytes = (uint8_t)(shuffle->count * WORD_BYTES)};
}

static int add_with_immediate(Selection *selection, Node node, unsigned immediate) {
    node.has_immediate = true;
    node.immediate = (uint8_t)immediate;
    return node_add(selection, node);
}

// ---- Single instructions; each takes its operands in the order given, or returns NO_MATCH ----

static int match_blend(Selection *selection, const Shuffle *shuffle, int a, int b) {
    unsigned from_b = 0;
    for (int i = 0; i < shuffle->count; i++) {
        if (allows(shuffle, i, a, i))
            continue;
        if (!allows(shuffle, i, b, i))
            return NO_MATCH;
        from_b |= 1U << i;
    }
    if (from_b == 0)
        return a;
    if (selection->target->encoding == ENCODING_VEX)
        return add_with_immediate(selection, binary_node(shuffle, X86(VBLENDPS), a, b), from_b);
    Node node = binary_node(shuffle, X86(VBLENDMPS), a, b);
    node.mask = (uint8_t)node_mask(selection, (uint16_t)from_b);
    return node.mask ? node_add(selection, node) : NO_MATCH;
}

static int match_concat(Selection *selection, const Shuffle *shuffle, int a, int b) {
    int half = shuffle->count / 2;
    for (int i = 0; i < shuffle->count; i++)
        if (!allows(shuffle, i, i < half ? a : b, i % half))
            return NO_MATCH;
    return shuffle_concat(selection, a, b, shuffle->count * WORD_BYTES);
}

static bool is_zip(const Shuffle *shuffle, int a, int b, int first_word) {
    for (int i = 0; i < shuffle->count; i++)
        if (!allows(shuffle, i, i % 2 ? b : a, i - i % XMM_WORDS + first_word + i % XMM_WORDS / 2))
            return false;
    return true;
}

static int match_zip(Selection *selection, const Shuffle *shuffle, int a, int b) {
    if (is_zip(shuffle, a, b, 0))
        return node_add(selection, binary_node(shuffle, X86(VUNPCKLPS), a, b));
    if (is_zip(shuffle, a, b, XMM_WORDS / 2))
        return node_add(selection, binary_node(shuffle, X86(VUNPCKHPS), a, b));
    return NO_MATCH;
}

// The immediate that makes a picker do the shuffle, or NO_MATCH.
static int picker_immediate(const Picker *picker, const Shuffle *shuffle, int a, int b) {
    int unit = picker->unit_words;
    int span = picker->span_words ? picker->span_words : shuffle->count;
    unsigned field_bits = span == 2 * unit ? 1 : 2;
    unsigned immediate = 0;
    unsigned settled = 0;
    for (int i = 0; i < shuffle->count; i++) {
        if (shuffle->source[i] == ANY)
            continue;
        int word = shuffle->word[i];
        int source = picker->form == FORM_BINARY && i % span >= span / 2 ? b : a;
        if (shuffle->source[i] != source || word / span != i / span || word % unit != i % unit)
            return NO_MATCH;
        unsigned shift = field_bits * (unsigned)((picker->repeats ? i % span : i) / unit);
        unsigned field = ((1U << field_bits) - 1) << shift;
        unsigned pick = (unsigned)(word % span / unit) << shift;
        if ((settled & field) && (immediate & field) != pick)
            return NO_MATCH;
        immediate |= pick;
        settled |= field;
    }
    return (int)immediate;
}

static int match_picker(Selection *selection, const Shuffle *shuffle, int a, int b) {
    for (const Picker *picker = pickers; picker < pickers + COUNT_OF(pickers); picker++) {
        if (!(picker->encodings & selection->target->encoding) || shuffle->count < picker->least_words)
            continue;
        int immediate = picker_immediate(picker, shuffle, a, b);
        if (immediate == NO_MATCH)
            continue;
        if (picker->mnemonic == X86(VPERM2F128)) // its fields lie apart, and also name the operand
            immediate = (immediate & 1) | (immediate & 2 ? 0x30 : 0x20);
        Node node = binary_node(shuffle, picker->mnemonic, a, b);
        node.form = (uint8_t)picker->form;
        return add_with_immediate(selection, node, (unsigned)immediate);
    }
    return NO_MATCH;
}

static int match_insert(Selection *selection, const Shuffle *shuffle, int a, int b) {
    int changed = NO_MATCH;
    for (int i = 0; i < shuffle->count; i++) {
        if (allows(shuffle, i, a, i))
            continue;
        if (changed != NO_MATCH || shuffle->source[i] != b)
            return NO_MATCH;
        changed = i;
    }
    if (changed == NO_MATCH || shuffle->count != XMM_WORDS)
        return NO_MATCH;
    Node node = binary_node(shuffle, X86(VINSERTPS), a, b);
    node.memory_bytes = 0;
    return add_with_immediate(selection, node, (unsigned)(shuffle->word[changed] * 64 + changed * 16));
}

// ---- Any pattern ----

// The words of `second`, if there is one, are numbered after those of the other source.
static int index_vector(Selection *selection, const Shuffle *shuffle, int second) {
    int32_t indices[ZMM_WORDS];
    for (int i = 0; i < shuffle->count; i++) {
        if (shuffle->source[i] == ANY)
            indices[i] = i;
        else
            indices[i] = shuffle->word[i] + (shuffle->source[i] == second ? shuffle->count : 0);
    }
    return node_constant(selection, indices, shuffle->count * WORD_BYTES);
}

static int permute_one(Selection *selection, const Shuffle *shuffle, int a) {
    int indices = index_vector(selection, shuffle, ANY);
    for (int i = 0; i < shuffle->count; i++)
        if (shuffle->source[i] != ANY && shuffle->word[i] / XMM_WORDS != i / XMM_WORDS)
            return node_add(selection, binary_node(shuffle, X86(VPERMPS), indices, a));
    return node_add(selection, binary_node(shuffle, X86(VPERMILPS), a, indices));
}

static int permute_two(Selection *selection, const Shuffle *shuffle, int a, int b) {
    Node node = binary_node(shuffle, X86(VPERMT2PS), a, index_vector(selection, shuffle, b));
    node.form = FORM_PERMUTE_TWO;
    node.mnemonics[1] = X86(VPERMI2PS);
    node.sources[2] = b;
    return node_add(selection, node);
}

// Works where the sources are not both asked for the same word.
static int blend_then_permute(Selection *selection, const Shuffle *shuffle) {
    Shuffle blend = {.count = shuffle->count, .bytes = shuffle->bytes};
    for (int i = 0; i < shuffle->count; i++) {
        blend.source[i] = ANY;
        blend.word[i] = i;
    }
    for (int i = 0; i < shuffle->count; i++) {
        if (shuffle->source[i] == ANY)
            continue;
        if (!allows(&blend, shuffle->word[i], shuffle->source[i], shuffle->word[i]))
            return NO_MATCH;
        blend.source[shuffle->word[i]] = shuffle->source[i];
    }
    int blended = select_shuffle(selection, &blend);
    Shuffle permutation = *shuffle;
    for (int i = 0; i < shuffle->count; i++)
        if (shuffle->source[i] != ANY)
            permutation.source[i] = blended;
    return select_shuffle(selection, &permutation);
}

// Moves the words that come from one source to their places, and leaves the rest to chance.
static int permute_share(Selection *selection, const Shuffle *shuffle, int source) {
    Shuffle share = *shuffle;
    for (int i = 0; i < shuffle->count; i++)
        if (shuffle->source[i] != source)
            share.source[i] = ANY;
    return select_shuffle(selection, &share);
}

static int permute_then_blend(Selection *selection, const Shuffle *shuffle, int a, int b) {
    int from_a = permute_share(selection, shuffle, a);
    int from_b = permute_share(selection, shuffle, b);
    Shuffle blend = *shuffle;
    for (int i = 0; i < shuffle->count; i++) {
        if (shuffle->source[i] != ANY)
            blend.source[i] = shuffle->source[i] == a ? from_a : from_b;
        blend.word[i] = i;
    }
    return select_shuffle(selection, &blend);
}

static int select_shuffle(Selection *selection, const Shuffle *shuffle) {
    static int (*const matchers[])(Selection *, const Shuffle *, int,
                                   int) = {match_blend, match_concat, match_zip, match_picker, match_insert};
    int a = ANY;
    int b = ANY;
    for (int i = 0; i < shuffle->count; i++) {
        if (a == ANY)
            a = b = shuffle->source[i];
        else if (shuffle->source[i] != ANY && shuffle->source[i] != a)
            b = shuffle->source[i];
    }
    for (int i = 0; i < COUNT_OF(matchers); i++) {
        int node = matchers[i](selection, shuffle, a, b);
        if (node == NO_MATCH && a != b)
            node = matchers[i](selection, shuffle, b, a);
        if (node != NO_MATCH)
            return node;
    }
    if (a == b)
        return permute_one(selection, shuffle, a);
    if (selection->target->encoding == ENCODING_EVEX)
        return permute_two(selection, shuffle, a, b);
    int node = blend_then_permute(selection, shuffle);
    return node != NO_MATCH ? node : permute_then_blend(selection, shuffle, a, b);
}

int shuffle_lanes(Selection *selection, int a, int b, const uint8_t *pattern, int lanes, int scalar_bytes) {
    int lane_words = scalar_bytes / WORD_BYTES;
    int used = lanes * lane_words;
    Shuffle shuffle = {.count = used < XMM_WORDS ? XMM_WORDS : used, .bytes = lanes * scalar_bytes};
    for (int i = 0; i < used; i++) {
        int lane = pattern[i / lane_words];
        shuffle.source[i] = lane < lanes ? a : b;
        shuffle.word[i] = lane % lanes * lane_words + i % lane_words;
    }
    for (int i = used; i < shuffle.count; i++)
        shuffle.source[i] = ANY;
    return select_shuffle(selection, &shuffle);
}

int shuffle_concat(Selection *selection, int a, int b, int bytes) {
    enum { TO_SECOND_WORD_AND_CLEAR_THE_REST = 0x1c };
    Node node = {.form = FORM_BINARY,
                 .sources = {a, b},
                 .bytes = (uint8_t)bytes,
                 .last_bytes = (uint8_t)(bytes / 2),
                 .memory_bytes = (uint8_t)(bytes / 2)};
    if (bytes > XMM_BYTES) {
        node.mnemonics[0] = bytes == YMM_BYTES ? selection->target->insert_xmm : X86(VINSERTF64X4);
        return add_with_immediate(selection, node, 1);
    }
    if (bytes < XMM_BYTES) {
        node.mnemonics[0] = X86(VINSERTPS);
        return add_with_immediate(selection, node, TO_SECOND_WORD_AND_CLEAR_THE_REST);
    }
    node.mnemonics[0] = X86(VMOVLHPS);
    node.memory_mnemonic = X86(VMOVHPS);
    return node_add(selection, node);
}

int shuffle_down(Selection *selection, int a, int offset, int bytes) {
    Shuffle shuffle = {.count = XMM_WORDS, .bytes = bytes};
    for (int i = 0; i < XMM_WORDS; i++) {
        shuffle.source[i] = a;
        shuffle.word[i] = (offset + i * WORD_BYTES % bytes) / WORD_BYTES;
    }
    return select_shuffle(selection, &shuffle);
}
