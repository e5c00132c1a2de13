#include "runtime/cache.h"

#include <stdlib.h>
#include <string.h>

typedef struct CacheKey {
    const char *text;
    CacheEntry *entry;
    struct CacheKey *next; // in its bucket
} CacheKey;

// The second key lets a caller who repeats one spelling skip the parser.
enum { KEY_CANONICAL, KEY_SPELLING, KEY_COUNT };

struct CacheEntry {
    fftsmith_plan *plan;
    size_t bytes;
    CacheEntry *older, *newer;
    CacheKey keys[KEY_COUNT];
    char texts[];
};

// ---- The index ----

// FNV-1a, with the high bits folded down.
static size_t hash(const char *text) {
    uint64_t value = 0xcbf29ce484222325;
    for (; *text; text++)
        value = (value ^ (uint8_t)*text) * 0x100000001b3;
    return (size_t)(value ^ value >> 32);
}

static CacheKey **bucket_of(const Cache *cache, const char *text) {
    return &cache->buckets[hash(text) & (cache->bucket_count - 1)];
}

static void index_entry(Cache *cache, CacheEntry *entry) {
    for (CacheKey *key = entry->keys; key < entry->keys + KEY_COUNT; key++) {
        CacheKey **bucket = bucket_of(cache, key->text);
        key->next = *bucket;
        *bucket = key;
    }
}

static void unindex_entry(Cache *cache, const CacheEntry *entry) {
    for (const CacheKey *key = entry->keys; key < entry->keys + KEY_COUNT; key++) {
        CacheKey **link = bucket_of(cache, key->text);
        while (*link != key)
            link = &(*link)->next;
        *link = key->next;
    }
}

static bool make_room_in_index(Cache *cache) {
    if (KEY_COUNT * cache->count < cache->bucket_count)
        return true;
    size_t larger = cache->bucket_count ? 2 * cache->bucket_count : 64;
    CacheKey **buckets = calloc(larger, sizeof *buckets);
    if (!buckets)
        return false;
    free(cache->buckets);
    cache->buckets = buckets;
    cache->bucket_count = larger;
    for (CacheEntry *entry = cache->oldest; entry; entry = entry->newer)
        index_entry(cache, entry);
    return true;
}

// ---- The order of use ----

static void unlink_entry(Cache *cache, const CacheEntry *entry) {
    *(entry->older ? &entry->older->newer : &cache->oldest) = entry->newer;
    *(entry->newer ? &entry->newer->older : &cache->newest) = entry->older;
}

static void link_as_newest(Cache *cache, CacheEntry *entry) {
    entry->older = cache->newest;
    entry->newer = NULL;
    *(cache->newest ? &cache->newest->newer : &cache->oldest) = entry;
    cache->newest = entry;
}

// ---- The cache ----

fftsmith_plan *cache_find(Cache *cache, const char *text) {
    for (CacheKey *key = cache->count ? *bucket_of(cache, text) : NULL; key; key = key->next) {
        if (strcmp(key->text, text) == 0) {
            unlink_entry(cache, key->entry);
            link_as_newest(cache, key->entry);
            return key->entry->plan;
        }
    }
    return NULL;
}

size_t cache_add(Cache *cache, fftsmith_plan *plan, const Spec *spec, size_t limit, Evicted *evicted) {
    size_t canonical_bytes = strlen(spec->canonical) + 1, spelling_bytes = strlen(spec->text) + 1;
    size_t own_bytes = sizeof(CacheEntry) + canonical_bytes + spelling_bytes;
    if (own_bytes + plan->bytes > limit)
        return 0;
    CacheEntry *entry = malloc(own_bytes);
    if (!entry || !make_room_in_index(cache)) {
        free(entry);
        return 0;
    }
    *entry = (CacheEntry){.plan = plan, .bytes = own_bytes + plan->bytes};
    char *canonical = memcpy(entry->texts, spec->canonical, canonical_bytes);
    char *spelling = memcpy(entry->texts + canonical_bytes, spec->text, spelling_bytes);
    entry->keys[KEY_CANONICAL] = (CacheKey){.text = canonical, .entry = entry};
    entry->keys[KEY_SPELLING] = (CacheKey){.text = spelling, .entry = entry};
    plan_retain(plan);
    index_entry(cache, entry);
    link_as_newest(cache, entry);
    cache->count++;
    cache->bytes += entry->bytes;
    return cache_trim(cache, limit, evicted);
}

size_t cache_trim(Cache *cache, size_t limit, Evicted *evicted) {
    size_t before = cache->count;
    while (cache->bytes > limit) {
        CacheEntry *entry = cache->oldest;
        unindex_entry(cache, entry);
        unlink_entry(cache, entry);
        cache->count--;
        cache->bytes -= entry->bytes;
        entry->newer = evicted->first;
        evicted->first = entry;
    }
    if (cache->count == 0) {
        free(cache->buckets);
        *cache = (Cache){0};
    }
    return before - cache->count;
}

void cache_release(Evicted *evicted) {
    while (evicted->first) {
        CacheEntry *entry = evicted->first;
        evicted->first = entry->newer;
        plan_release(entry->plan);
        free(entry);
    }
}
