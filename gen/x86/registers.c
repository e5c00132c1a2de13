#include "gen/x86/registers.h"

// A value that memory already holds leaves without a store, and may come back as a memory operand. So it
// counts as this many times further from its next use.
enum { CLEAN_WEIGHT = 3 };

Registers registers_start(const Selection *selection, Addresses *addresses) {
    int count = isa_traits(selection->target->isa)->registers;
    Registers r = {.addresses = addresses,
                   .selection = selection,
                   .lives = lifetime_analyze(selection, addresses->stage),
                   .values = NEW(selection->as->job, Value, selection->nodes.count),
                   .count = count,
                   .free = (uint32_t)((1ULL << count) - 1)};
    for (int i = 0; i < selection->nodes.count; i++) {
        r.values[i] = (Value){NO_REGISTER, NO_SLOT, r.lives[i].first_use};
        if (selection->nodes.items[i].bytes > r.slot_bytes)
            r.slot_bytes = selection->nodes.items[i].bytes;
    }
    return r;
}

static const Node *node_at(const Registers *r, int value) {
    return &r->selection->nodes.items[value];
}

static bool is_clean(const Registers *r, int value) {
    return r->lives[value].stays_in_memory || r->values[value].slot != NO_SLOT;
}

// The size of the one scalar that memory holds for all the lanes, or else 0.
static int broadcast_bytes(const Registers *r, int value) {
    return r->values[value].slot == NO_SLOT ? node_at(r, value)->scalar_bytes : 0;
}

static Operand memory_of(Registers *r, int value, int bytes) {
    const Node *node = node_at(r, value);
    if (r->values[value].slot != NO_SLOT)
        return frame_vector_slot(r->addresses->frame, (int64_t)r->values[value].slot * r->slot_bytes, bytes);
    return node->place ? address_of(r->addresses, node->place, bytes)
                       : operand_pool(node->pool_offset, bytes);
}

static void spill(Registers *r, int value) {
    int bytes = node_at(r, value)->bytes;
    r->values[value].slot =
        r->free_slots.count > 0 ? r->free_slots.items[--r->free_slots.count] : r->slot_count++;
    Operand operands[] = {memory_of(r, value, bytes), operand_vector(r->values[value].number, bytes)};
    asm_emit(r->selection->as, target_move(bytes), COUNT_OF(operands), operands);
}

static int furthest_register(const Registers *r, uint32_t keep) {
    int furthest = 0;
    int64_t longest = -1;
    for (int number = 0; number < r->count; number++) {
        if ((keep | r->hoisted) & (1U << number))
            continue;
        int value = r->holders[number];
        int64_t wait =
            (int64_t)(r->values[value].next_use - r->now) * (is_clean(r, value) ? CLEAN_WEIGHT : 1);
        if (wait > longest) {
            longest = wait;
            furthest = number;
        }
    }
    return furthest;
}

int registers_take(Registers *r, uint32_t keep) {
    if (r->free) {
        int number = 0;
        while (!(r->free & (1U << number)))
            number++;
        return number;
    }
    int number = furthest_register(r, keep);
    if (!is_clean(r, r->holders[number]))
        spill(r, r->holders[number]);
    registers_free_register(r, r->holders[number]);
    return number;
}

void registers_assign(Registers *r, int value, int number) {
    r->values[value].number = number;
    r->holders[number] = value;
    r->free &= ~(1U << number);
    if (r->lives[value].is_hoisted)
        r->hoisted |= 1U << number;
}

void registers_load(Registers *r, int value, int number) {
    int bytes = node_at(r, value)->bytes;
    int scalar_bytes = broadcast_bytes(r, value);
    Operand operands[] = {operand_vector(number, bytes),
                          memory_of(r, value, scalar_bytes ? scalar_bytes : bytes)};
    asm_emit(r->selection->as, scalar_bytes ? target_broadcast(scalar_bytes, bytes) : target_move(bytes),
             COUNT_OF(operands), operands);
}

int registers_fetch(Registers *r, int value) {
    if (r->values[value].number == NO_REGISTER) {
        int number = registers_take(r, 0); // spares this node's other sources, which have no wait
        registers_load(r, value, number);
        registers_assign(r, value, number);
    }
    return r->values[value].number;
}

bool registers_can_fold(const Registers *r, int value, const Node *user) {
    int scalar_bytes = broadcast_bytes(r, value);
    if (user->memory_bytes == 0)
        return false;
    if (user->memory_bytes <= (scalar_bytes ? scalar_bytes : node_at(r, value)->bytes))
        return true;
    return scalar_bytes > 0 && scalar_bytes == user->scalar_bytes &&
           r->selection->target->encoding == ENCODING_EVEX;
}

Operand registers_fold(Registers *r, int value, const Node *user) {
    int scalar_bytes = broadcast_bytes(r, value);
    if (scalar_bytes == 0 || user->memory_bytes <= scalar_bytes)
        return memory_of(r, value, user->memory_bytes);
    Operand operand = memory_of(r, value, scalar_bytes);
    operand.copies = (uint8_t)(user->memory_bytes / scalar_bytes);
    return operand;
}

void registers_free_register(Registers *r, int value) {
    if (r->values[value].number == NO_REGISTER || r->lives[value].is_hoisted)
        return;
    r->free |= 1U << r->values[value].number;
    r->values[value].number = NO_REGISTER;
}

void registers_free_slot(Registers *r, int value) {
    if (r->values[value].slot == NO_SLOT)
        return;
    PUSH(r->selection->as->job, r->free_slots, r->values[value].slot);
    r->values[value].slot = NO_SLOT;
}
