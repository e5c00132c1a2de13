#include "gen/x86/block.h"

#include "gen/program/prefetch.h"

// One way to spell a node.
typedef struct {
    uint8_t mnemonic; // which of the node's
    uint8_t order[3]; // the source for each operand
} Spelling;

static const struct {
    bool overwrites; // the first operand is also the result
    int count;
    Spelling spellings[6];
} forms[FORM_COUNT] = {
    [FORM_UNARY] = {false, 1, {{0, {0}}}},
    [FORM_BINARY] = {false, 1, {{0, {0, 1}}}},
    [FORM_COMMUTATIVE] = {false, 2, {{0, {0, 1}}, {0, {1, 0}}}},
    [FORM_TERNARY] = {false, 1, {{0, {0, 1, 2}}}},
    [FORM_FUSED] =
        {true,
         6,
         {{2, {2, 0, 1}}, {2, {2, 1, 0}}, {0, {0, 2, 1}}, {0, {1, 2, 0}}, {1, {0, 1, 2}}, {1, {1, 0, 2}}}},
    [FORM_PERMUTE_TWO] = {true, 2, {{0, {0, 1, 2}}, {1, {1, 0, 2}}}},
};

static bool in_register(const Registers *r, int value) {
    return r->values[value].number != NO_REGISTER;
}

static bool is_last_use(const Registers *r, const Node *node, int source) {
    return r->lives[r->now].next_uses[source] == NEVER && !r->lives[node->sources[source]].is_hoisted;
}

// What a source costs in each role: 2 for a move, or 1 for a load that later nodes can share.
typedef struct {
    int as_first, as_middle, as_last;
} SourceCost;

static SourceCost source_cost(const Registers *r, const Node *node, int source) {
    int value = node->sources[source];
    bool dies = is_last_use(r, node, source);
    SourceCost cost = {0};
    if (!in_register(r, value)) {
        cost.as_first = cost.as_middle = dies ? 2 : 1;
        cost.as_last = registers_can_fold(r, value, node) ? 0 : cost.as_middle;
    }
    if (forms[node->form].overwrites)
        cost.as_first = in_register(r, value) && dies ? 0 : 2;
    return cost;
}

static const Spelling *best_spelling(const Registers *r, const Node *node) {
    const Spelling *best = forms[node->form].spellings;
    if (forms[node->form].count == 1)
        return best;
    int last = node_source_count(node) - 1;
    SourceCost costs[3] = {{0}};
    for (int i = 0; i <= last; i++)
        costs[i] = source_cost(r, node, i);
    int least = INT32_MAX;
    for (int i = 0; i < forms[node->form].count; i++) {
        const Spelling *spelling = &forms[node->form].spellings[i];
        int cost = costs[spelling->order[0]].as_first + costs[spelling->order[last]].as_last +
                   (last > 1 ? costs[spelling->order[1]].as_middle : 0);
        if (cost < least) {
            least = cost;
            best = spelling;
        }
    }
    return best;
}

// A value that is needed again gets a register, if that leaves one for the result.
static bool should_fold(const Registers *r, const Node *node, int source) {
    int value = node->sources[source];
    if (in_register(r, value) || !registers_can_fold(r, value, node))
        return false;
    bool has_two_free = (r->free & (r->free - 1)) != 0;
    return is_last_use(r, node, source) || !has_two_free;
}

static void advance_sources(Registers *r, const Node *node) {
    for (int i = 0; i < node_source_count(node); i++)
        r->values[node->sources[i]].next_use = r->lives[r->now].next_uses[i];
}

static void free_dead_registers(Registers *r, const Node *node) {
    for (int i = 0; i < node_source_count(node); i++)
        if (is_last_use(r, node, i))
            registers_free_register(r, node->sources[i]);
}

// A register that holds the source and may be overwritten.
static int expendable_copy(Registers *r, const Node *node, int source, uint32_t keep) {
    int value = node->sources[source];
    int original = r->values[value].number;
    if (original != NO_REGISTER && is_last_use(r, node, source))
        return original;
    int copy = registers_take(r, keep);
    if (original == NO_REGISTER)
        registers_load(r, value, copy);
    else if (copy != original)
        EMIT(r->selection->as, VMOVAPS, operand_vector(copy, node->bytes),
             operand_vector(original, node->bytes));
    return copy;
}

static void emit_node(Registers *r, const Node *node, ZydisMnemonic mnemonic, Operand *operands, int count) {
    if (node->has_immediate)
        operands[count++] = operand_immediate(node->immediate);
    asm_emit(r->selection->as, mnemonic, count, operands);
}

static int last_operand_bytes(const Node *node) {
    return node->last_bytes ? node->last_bytes : node->bytes;
}

static void print_operation(Registers *r, const Node *node) {
    const Spelling *spelling = best_spelling(r, node);
    bool overwrites = forms[node->form].overwrites;
    int last = node_source_count(node) - 1;
    Operand operands[5];
    int count = 1;
    if (node->mask)
        operands[count++] = operand_mask(node->mask);

    bool folds = false;
    uint32_t read = 0;
    for (int i = overwrites; i <= last; i++) {
        folds = i == last && should_fold(r, node, spelling->order[i]);
        if (!folds) {
            int number = registers_fetch(r, node->sources[spelling->order[i]]);
            operands[count++] = operand_vector(number, i == last ? last_operand_bytes(node) : node->bytes);
            read |= 1U << number;
        }
    }

    advance_sources(r, node);
    int result = overwrites ? expendable_copy(r, node, spelling->order[0], read) : NO_REGISTER;
    free_dead_registers(r, node);
    if (!overwrites)
        result = registers_take(r, 0);
    registers_assign(r, r->now, result);
    operands[0] = operand_vector(result, node->bytes);

    if (folds)
        operands[count++] = registers_fold(r, node->sources[spelling->order[last]], node);
    emit_node(r, node,
              folds && node->memory_mnemonic ? node->memory_mnemonic : node->mnemonics[spelling->mnemonic],
              operands, count);
}

static void print_store(Registers *r, const Node *node) {
    Operand operands[3];
    operands[1] = operand_vector(registers_fetch(r, node->sources[0]), last_operand_bytes(node));
    operands[0] = address_of(r->addresses, node->place, node->bytes);
    emit_node(r, node, node->mnemonics[0], operands, 2);
    advance_sources(r, node);
    free_dead_registers(r, node);
}

void block_print_invariants(Registers *r) {
    const Selection *selection = r->selection;
    for (int i = 0; i < selection->mask_count; i++) {
        int bytes = sizeof selection->masks[i];
        int offset = asm_constant(selection->as, &selection->masks[i], bytes);
        EMIT(selection->as, KMOVW, operand_mask(i + 1), operand_pool(offset, bytes));
    }
    for (int i = 0; i < selection->nodes.count; i++)
        if (r->lives[i].is_hoisted)
            registers_fetch(r, i);
}

void block_print(Registers *r) {
    Assembler *as = r->selection->as;
    Prefetches prefetches = prefetches_of(as->job, r->addresses->program, r->addresses->stage);
    for (r->now = 0; r->now < r->selection->nodes.count; r->now++) {
        for (const Place *due; (due = prefetches_take(&prefetches, r->now, r->selection->nodes.count));)
            EMIT(as, PREFETCHT0, address_of(r->addresses, due, 1));
        const Node *node = &r->selection->nodes.items[r->now];
        const Lifetime *life = &r->lives[r->now];
        if (node->form == FORM_STORE)
            print_store(r, node);
        else if (life->use_count == 0 || life->stays_in_memory)
            continue;
        else if (node->form == FORM_MEMORY)
            registers_fetch(r, r->now);
        else
            print_operation(r, node);

        // Not before now, or the spill that made room for the result could land on a memory operand.
        for (int i = 0; i < node_source_count(node); i++)
            if (is_last_use(r, node, i))
                registers_free_slot(r, node->sources[i]);
    }
}
