/* The plain method, which needs no extension but move codes. A pool holds the games that are worth
 * rebuilding, and each visit lowers a game's priority, so the search wanders over a plateau and
 * then down from it until it finds a way up. */
#include "rebuild.h"

#include <yomi/ext/likeness.h>

enum { SEEN_SLOTS = 1 << 18 };

/* Weights in the policy of a rebuilding, beside NEUTRAL and PREFERRED. */
#define FORBIDDEN 1e-4F
#define FORCED 1e8F

typedef struct Member {
    uint64_t signature;
    float priority; /* the score, less 1 for each visit */
    uint32_t length;
} Member;

typedef struct Pool {
    Rebuild rebuild;
    const YomiLikeness *likeness;
    uint32_t capacity;
    Member *members;
    uint32_t *sets; /* each member's move codes, max_length apart */
    uint32_t size;
    uint32_t *seen; /* part of the signature of games that have been in the pool */
} Pool;

static uint32_t *set_of(const Pool *pool, uint32_t member) {
    return pool->sets + (size_t)member * pool->rebuild.frame.game->max_length;
}

static uint64_t signature_of(const Pool *pool, const YomiLine *line) {
    if (pool->likeness) {
        return pool->likeness->signature(pool->rebuild.frame.game, line->moves, line->length);
    }
    uint64_t sum = 0;
    for (uint32_t i = 0; i < line->length; i++) {
        sum += yomi_mix(line->codes[i] + 1);
    }
    return sum;
}

/* Plays a member's set again, with `changes` of the parent's choices reversed. */
static void replay(Pool *pool, uint32_t member, uint32_t changes, YomiLine *line) {
    Rebuild *rebuild = &pool->rebuild;
    const YomiLine *parent = &rebuild->parent;
    float *policy = rebuild->policy;
    uint32_t changed[MAX_CHANGES];
    weigh(policy, set_of(pool, member), pool->members[member].length, PREFERRED);
    for (uint32_t i = 0; i < changes; i++) {
        const uint32_t choice = yomi_random_below(&rebuild->frame.random, parent->choice_count);
        changed[i] = parent->choices[choice].code;
        policy[changed[i]] = policy[changed[i]] == NEUTRAL ? FORCED : FORBIDDEN;
    }
    yomi_solitaire_play_policy(&rebuild->frame, policy, line);
    weigh(policy, changed, changes, NEUTRAL);
    weigh(policy, set_of(pool, member), pool->members[member].length, NEUTRAL);
    rebuild->stale++;
}

static void store(Pool *pool, uint32_t member, const YomiLine *line) {
    pool->members[member].length = line->length;
    memcpy(set_of(pool, member), line->codes, line->length * sizeof(uint32_t));
}

/* The member with the highest priority, or with a `sign` of -1 the lowest, other than `except`. */
static uint32_t extreme(const Pool *pool, float sign, uint32_t except) {
    uint32_t found = 0;
    float highest = -INFINITY;
    for (uint32_t i = 0; i < pool->size; i++) {
        if (sign * pool->members[i].priority >= highest && i != except) {
            highest = sign * pool->members[i].priority;
            found = i;
        }
    }
    return found;
}

/* Adds a game unless one with the same signature has been in the pool. A full pool drops its lowest
 * member. */
static void admit(Pool *pool, const YomiLine *line, uint64_t signature, uint32_t visited) {
    rebuild_note_score(&pool->rebuild, line->score);
    uint32_t *seen = &pool->seen[signature % SEEN_SLOTS];
    const uint32_t mark = (uint32_t)(signature >> 32) | 1;
    if (*seen == mark) {
        return;
    }
    *seen = mark;
    const uint32_t member = pool->size < pool->capacity ? pool->size++ : extreme(pool, -1, visited);
    pool->members[member] = (Member){signature, line->score};
    store(pool, member, line);
}

static void visit(Pool *pool, uint32_t index) {
    Rebuild *rebuild = &pool->rebuild;
    YomiSolitaire *frame = &rebuild->frame;
    Member *member = &pool->members[index];
    YomiLine *child = &rebuild->child;
    replay(pool, index, 0, &rebuild->parent);
    for (uint32_t i = 0; i < rebuild->tries && frame->playouts < frame->max_playouts; i++) {
        replay(pool, index, 1 + yomi_random_below(&frame->random, rebuild->changes), child);
        if (child->score < member->priority - rebuild->margin) {
            continue;
        }
        const uint64_t signature = signature_of(pool, child);
        if (signature == member->signature) {
            /* The signature is the same but the moves may differ, and may allow other
             * rebuildings. */
            store(pool, index, child);
            yomi_line_copy(child, &rebuild->parent);
        } else {
            admit(pool, child, signature, index);
        }
    }
    member->priority--;
}

static bool run(YomiSolitaire *frame) {
    Pool *pool = (Pool *)frame;
    rebuild_begin(&pool->rebuild);
    if (!frame->resuming) {
        pool->size = 0;
        memset(pool->seen, 0, SEEN_SLOTS * sizeof(uint32_t));
    }
    while (rebuild_goes_on(&pool->rebuild)) {
        if (yomi_solitaire_must_stop(frame)) {
            return false;
        }
        if (pool->size > 0) {
            visit(pool, extreme(pool, 1, UINT32_MAX));
        } else {
            const YomiLine *first = rebuild_first_line(&pool->rebuild);
            admit(pool, first, signature_of(pool, first), UINT32_MAX);
        }
    }
    return true;
}

static bool transfer(YomiSolitaire *frame, YomiArchive *archive) {
    Pool *pool = (Pool *)frame;
    bool valid = rebuild_transfer(&pool->rebuild, archive) &&
                 yomi_archive_bytes(archive, pool->seen, SEEN_SLOTS * sizeof(uint32_t)) &&
                 yomi_archive_count(archive, &pool->size, pool->capacity);
    for (uint32_t i = 0; valid && i < pool->size; i++) {
        Member *member = &pool->members[i];
        valid = yomi_archive_bytes(archive, member, sizeof *member) &&
                rebuild_transfer_set(&pool->rebuild, archive, set_of(pool, i), member->length);
    }
    return valid;
}

Rebuild *pool_new(const YomiSetup *setup, YomiError *error) {
    static const YomiMethod method = {
        .version = 1, .uses_policy = true, .run = run, .transfer = transfer};
    YomiSolitaire *frame = yomi_solitaire_new(setup, &method, sizeof(Pool), error);
    if (!frame) {
        return NULL;
    }
    Pool *pool = (Pool *)frame;
    pool->likeness = YOMI_EXTENSION(YomiLikeness, setup->game, YOMI_LIKENESS);
    pool->capacity = (uint32_t)yomi_option_int(setup, "pool");
    pool->members = yomi_solitaire_allocate(frame, pool->capacity, sizeof(Member));
    pool->sets = yomi_solitaire_allocate(frame, (size_t)pool->capacity * setup->game->max_length,
                                         sizeof(uint32_t));
    pool->seen = yomi_solitaire_allocate(frame, SEEN_SLOTS, sizeof(uint32_t));
    return &pool->rebuild;
}
