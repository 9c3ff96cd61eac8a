/* Draft game extension: what local search needs to be quick and varied, in one-player games that
 * have move codes and whose moves commute. Any thread. */
#ifndef YOMI_EXT_DRAFT_REBUILDING_H
#define YOMI_EXT_DRAFT_REBUILDING_H

#include <yomi/ext/playout.h>

YOMI_BEGIN_DECLS

#define YOMI_REBUILDING "yomi.draft.rebuilding/1"

/* Moves by their codes, which need not be legal or distinct. The caller owns the arrays. */
typedef struct YomiWishes {
    const uint32_t *wanted;
    const uint32_t *avoided; /* unless they are wanted too */
    uint32_t wanted_count;
    uint32_t avoided_count;
} YomiWishes;

/* The rough shape of what a line has built. A search keeps the best line of each outline, so good
 * lines should have thousands of them. */
typedef struct YomiOutline {
    uint64_t bits;     /* well mixed */
    YomiValue promise; /* added to a score, to tell which lines are likeliest to be improved */
} YomiOutline;

typedef struct YomiRebuilding {
    YomiExtension base;

    /* Goes through the wanted moves in order, and plays each that is legal at its turn. Then it
     * plays to the end: a wanted move if one is legal, or else a random one, and an avoided move
     * only if there is no other. Returns the final score. `trace` is empty and has both arrays. */
    YomiValue (*rebuild)(const YomiGame *game, const YomiState *state, const YomiWishes *wishes,
                         YomiRandom *random, YomiTrace *trace);

    /* Of a legal line, whatever the order of its moves. */
    YomiOutline (*outline)(const YomiGame *game, const YomiMove *moves, uint32_t length);
} YomiRebuilding;

YOMI_END_DECLS
#endif
