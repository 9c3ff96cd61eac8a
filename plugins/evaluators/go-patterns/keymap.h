/* A growing hash table from the keys of patterns to numbers. */
#ifndef PATTERNS_KEYMAP_H
#define PATTERNS_KEYMAP_H

#include <yomi/base.h>

/* Keys are well mixed, and never 0. */
typedef struct KeySlot {
    uint32_t key;
    uint32_t value;
} KeySlot;

/* All zero is an empty map. */
typedef struct KeyMap {
    KeySlot *slots;
    size_t capacity; /* 0 or a power of two */
    size_t count;
} KeyMap;

/* The key's slot, or else the vacant one where it would go. The map must have slots. */
static inline KeySlot *keymap_find(const KeyMap *map, uint32_t key) {
    size_t index = key & (map->capacity - 1);
    while (map->slots[index].key != key && map->slots[index].key != 0) {
        index = (index + 1) & (map->capacity - 1);
    }
    return &map->slots[index];
}

static inline void keymap_prefetch(const KeyMap *map, uint32_t key) {
    __builtin_prefetch(&map->slots[key & (map->capacity - 1)]);
}

/* Makes room for this many keys in all. */
bool keymap_reserve(KeyMap *map, size_t count, YomiError *error);

/* The key's slot, with a value of 0 if it is new; NULL if memory is short. */
KeySlot *keymap_add(KeyMap *map, uint32_t key, YomiError *error);

void keymap_destroy(KeyMap *map);

#endif
