/* A growing hash table from the keys of patterns to numbers, with open addressing. */
#include "keymap.h"

#include <yomi/yomi.h>

bool keymap_reserve(KeyMap *map, size_t count, YomiError *error) {
    if (2 * count < map->capacity) {
        return true;
    }
    KeyMap grown = {.capacity = 16, .count = map->count};
    while (grown.capacity <= 2 * count) {
        grown.capacity *= 2;
    }
    grown.slots = calloc(grown.capacity, sizeof(KeySlot));
    if (!grown.slots) {
        return yomi_fail_memory(error);
    }
    for (size_t i = 0; i < map->capacity; i++) {
        if (map->slots[i].key) {
            *keymap_find(&grown, map->slots[i].key) = map->slots[i];
        }
    }
    free(map->slots);
    *map = grown;
    return true;
}

KeySlot *keymap_add(KeyMap *map, uint32_t key, YomiError *error) {
    if (!keymap_reserve(map, map->count + 1, error)) {
        return NULL;
    }
    KeySlot *slot = keymap_find(map, key);
    map->count += slot->key == 0;
    slot->key = key;
    return slot;
}

void keymap_destroy(KeyMap *map) {
    free(map->slots);
    *map = (KeyMap){0};
}
