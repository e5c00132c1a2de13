#include "gen/base/hash.h"

#include <string.h>

static void grow(Job *job, HashTable *table) {
    HashTable larger = {.capacity = table->capacity ? 4 * table->capacity : 64};
    larger.slots = NEW(job, struct HashSlot, larger.capacity);
    for (size_t i = 0; i < table->capacity; i++) {
        if (!table->slots[i].entry)
            continue;
        size_t at = table->slots[i].hash & (larger.capacity - 1);
        while (larger.slots[at].entry)
            at = (at + 1) & (larger.capacity - 1);
        larger.slots[at] = table->slots[i];
        larger.count++;
    }
    *table = larger;
}

void **hash_slot(Job *job, HashTable *table, uint64_t hash, Matches *matches, const void *key) {
    if (2 * table->count >= table->capacity)
        grow(job, table);
    for (size_t at = hash;; at++) {
        struct HashSlot *slot = &table->slots[at & (table->capacity - 1)];
        if (!slot->entry) {
            slot->hash = hash;
            table->count++;
            return &slot->entry;
        }
        if (slot->hash == hash && matches(slot->entry, key))
            return &slot->entry;
    }
}

uint64_t hash_double(uint64_t hash, double value) {
    uint64_t bits;
    value += 0.0; // the two zeros are equal
    memcpy(&bits, &value, sizeof bits);
    return hash_mix(hash, bits ^ (bits >> 32));
}
