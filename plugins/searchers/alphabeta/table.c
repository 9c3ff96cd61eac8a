/* The transposition table's memory, and which entries it keeps. */
#include "table.h"

#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

void table_destroy(Table *table) {
    free(table->memory);
    *table = (Table){0};
}

void table_reset(Table *table) {
    if (table->age > MAX_AGE / 2) { /* start again now, rather than in the middle of a game */
        table_destroy(table);
    }
    table->first_age = table->age + 1;
}

/* calloc leaves large blocks untouched until they are used. */
static bool allocate(Table *table, uint64_t count) {
    const size_t bytes = count * sizeof(Bucket);
    const size_t alignment = bytes >= (size_t)4 * HUGE_PAGE ? HUGE_PAGE : sizeof(Bucket);
    table_destroy(table);
    table->memory = calloc(1, bytes + alignment);
    if (!table->memory) {
        return false;
    }
    table->buckets = (Bucket *)(table->memory + (-(uintptr_t)table->memory & (alignment - 1)));
    table->allocated = count;
#ifdef MADV_HUGEPAGE
    if (alignment == HUGE_PAGE) {
        madvise(table->buckets, bytes, MADV_HUGEPAGE); /* only a hint, so failing is harmless */
    }
#endif
    return true;
}

bool table_prepare(Table *table, uint64_t bytes) {
    const uint64_t count = bytes / sizeof(Bucket);
    if ((!table->memory || count > table->allocated || table->age == MAX_AGE) &&
        !allocate(table, count)) {
        return false;
    }
    table->age++;
    if (count != table->count) {
        table->count = count;
        table->first_age = table->age;
    }
    return true;
}

/* Deep and recent entries are worth keeping. */
static int32_t worth(const Table *table, uint64_t label) {
    const uint32_t age = label_age(label);
    return age < table->first_age ? INT32_MIN
                                  : label_depth(label) - 4 * PLY * (int32_t)(table->age - age);
}

void table_store(Table *table, uint64_t hash, Entry entry) {
    if (table->count == 0) {
        return;
    }
    Bucket *bucket = table_bucket(table, hash);
    uint32_t victim = 0;
    int32_t least = INT32_MAX;
    for (uint32_t i = 0; i < SLOTS; i++) {
        const Slot old = bucket_read(bucket, i);
        const int32_t kept = worth(table, old.label);
        if (table_holds(table, hash, old)) {
            if (kept > entry.depth + (entry.bound == BOUND_EXACT ? 6 : 3) * PLY) {
                return;
            }
            entry.move = entry.move == YOMI_NO_MOVE ? (YomiMove)(old.content >> 32) : entry.move;
            victim = i;
            break;
        }
        victim = kept < least ? i : victim;
        least = kept < least ? kept : least;
    }
    const FloatBits value = {entry.value};
    Slot slot = {.content = (uint64_t)entry.move << 32 | (uint32_t)value.bits,
                 .estimate = {entry.estimate}};
    slot.label = (uint64_t)table_check(hash, slot) << 32 | table->age << 13 |
                 (uint32_t)clamp(entry.depth, 0, MAX_TABLE_DEPTH) << 3 |
                 (uint32_t)entry.proven << 2 | entry.bound;
    atomic_store_explicit(&bucket->labels[victim], slot.label, memory_order_relaxed);
    atomic_store_explicit(&bucket->contents[victim], slot.content, memory_order_relaxed);
    atomic_store_explicit(&bucket->estimates[victim], slot.estimate.bits, memory_order_relaxed);
}
