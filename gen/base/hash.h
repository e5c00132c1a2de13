// A hash table from keys to pointers. The caller hashes, and says what makes two keys equal.
#ifndef GEN_BASE_HASH_H
#define GEN_BASE_HASH_H

#include "gen/base/job.h"

// Starts as {0}.
typedef struct {
    struct HashSlot {
        uint64_t hash;
        void *entry;
    } * slots;
    size_t capacity, count;
} HashTable;

typedef bool Matches(const void *entry, const void *key);

// Where the key's entry is kept. If that holds NULL, the caller may fill it before the next call.
void **hash_slot(Job *job, HashTable *table, uint64_t hash, Matches *matches, const void *key);

static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 29);
}

uint64_t hash_double(uint64_t hash, double value);

#endif
