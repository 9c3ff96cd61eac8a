/* Remembers the values of a position's moves. In Othello, half of a long search's expansions
 * repeat one from an earlier move of the game, or from a transposition. */
#ifndef PUCT_CACHE_H
#define PUCT_CACHE_H

#include <yomi/yomi.h>

enum { CACHE_MOVES = 14, CACHE_MAX_ENTRIES = 1 << 13 };

/* One cache line. A position with more moves is not kept. */
typedef struct CacheEntry {
    uint64_t key;
    YomiValue values[CACHE_MOVES];
} CacheEntry;

typedef struct Cache {
    CacheEntry *entries; /* NULL until the first search, or if values may not be kept */
    uint64_t mask;
    uint64_t salt; /* differs in each game, so that earlier games' keys match nothing */
} Cache;

static inline void cache_reset(Cache *cache) {
    cache->salt = yomi_mix(cache->salt + 1);
}

/* Sizes the cache for searches of this many simulations. It is optional, so this cannot fail. */
static inline void cache_prepare(Cache *cache, uint64_t simulations) {
    uint64_t count = 64;
    while (count < 2 * simulations && count < CACHE_MAX_ENTRIES) {
        count *= 2;
    }
    if (count != cache->mask + 1) {
        free(cache->entries);
        cache->entries = YOMI_NEW(CacheEntry, count);
        cache->mask = count - 1;
    }
}

/* The only place for this position. It holds the position if its key is hash ^ salt. */
static inline CacheEntry *cache_entry(const Cache *cache, uint64_t hash) {
    return &cache->entries[hash & cache->mask];
}

#endif
