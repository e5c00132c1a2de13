// Plans by spec, bounded in bytes, least recently used out first. The caller does the locking.
#ifndef RUNTIME_CACHE_H
#define RUNTIME_CACHE_H

#include "runtime/plan.h"

typedef struct CacheEntry CacheEntry;

// Starts as {0}.
typedef struct {
    struct CacheKey **buckets;
    size_t bucket_count; // 0 or a power of two
    CacheEntry *oldest, *newest;
    size_t count, bytes;
} Cache;

// Entries that have left a cache. Unloading their plans is slow, so it waits until the lock is dropped.
// Starts as {0}.
typedef struct {
    CacheEntry *first;
} Evicted;

// Finds a plan by its canonical spec, or by the spelling that it was added under, and marks it as used.
fftsmith_plan *cache_find(Cache *cache, const char *text);

// Adds a plan that is absent, unless it alone is over the limit or memory is short. Then trims.
size_t cache_add(Cache *cache, fftsmith_plan *plan, const Spec *spec, size_t limit, Evicted *evicted);

// Evicts until the rest fits the limit. Both functions return how many plans went.
size_t cache_trim(Cache *cache, size_t limit, Evicted *evicted);

void cache_release(Evicted *evicted);

#endif
