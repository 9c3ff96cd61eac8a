/* Discs that can never be flipped, which put a ceiling on the other side's score. Part of
 * search.h. */
#ifndef STABILITY_H
#define STABILITY_H

#include "leaves.h"

#define OUTER_ROWS UINT64_C(0xff000000000000ff)
#define OUTER_FILES (~YOMI_OTHELLO_INNER_FILES)

/* The squares that no move can flip along one direction: the ends of its lines, which are in
 * `border`, and all of a line that has no empty square. */
INLINE_KERNEL uint64_t safe_along(uint64_t empty, uint64_t border, uint32_t step) {
    uint64_t up = empty;
    uint64_t down = empty;
    uint64_t open_up = ~border;
    uint64_t open_down = ~border;
#pragma GCC unroll 3
    for (uint32_t reach = step; reach <= 4 * step; reach *= 2) {
        up |= open_up & up << reach;
        down |= open_down & down >> reach;
        open_up &= open_up << reach;
        open_down &= open_down >> reach;
    }
    return border | ~(up | down);
}

/* A disc is stable if in every direction it is safe, or has a stable friend beside it. */
INLINE_KERNEL uint64_t stable_discs(uint64_t discs, uint64_t empty) {
    const uint64_t safe_1 = safe_along(empty, OUTER_FILES, 1);
    const uint64_t safe_8 = safe_along(empty, OUTER_ROWS, 8);
    const uint64_t safe_7 = safe_along(empty, OUTER_FILES | OUTER_ROWS, 7);
    const uint64_t safe_9 = safe_along(empty, OUTER_FILES | OUTER_ROWS, 9);
    uint64_t stable = discs & safe_1 & safe_7 & safe_8 & safe_9;
    for (uint64_t known = 0; stable != known;) {
        known = stable;
        stable = discs & (safe_1 | known << 1 | known >> 1) & (safe_7 | known << 7 | known >> 7) &
                 (safe_8 | known << 8 | known >> 8) & (safe_9 | known << 9 | known >> 9);
    }
    return stable;
}

/* An upper limit on the mover's score. It is worked out only if it may fall below `bound`. */
INLINE_KERNEL int32_t score_ceiling(Position position, int32_t bound, int32_t empties) {
    /* Few discs are stable while many squares are empty. */
    if (MAX_SCORE - 2 * count(position.opponent) + 2 * empties > bound) {
        return MAX_SCORE;
    }
    return MAX_SCORE - 2 * count(stable_discs(position.opponent, empty_squares(position)));
}

#endif
