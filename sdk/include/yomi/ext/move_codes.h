/* Game extension: small numbers for "the same move" in different positions, to index history
 * tables, RAVE statistics and learned policies. Any thread. */
#ifndef YOMI_EXT_MOVE_CODES_H
#define YOMI_EXT_MOVE_CODES_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_MOVE_CODES "yomi.move-codes/1"

typedef struct YomiMoveCodes {
    YomiExtension base;
    uint32_t count; /* every code is below it */

    /* Writes the code of each legal move given. The two players never share a code; two moves of
     * one position rarely do. */
    void (*encode)(const YomiGame *game, const YomiState *state, const YomiMove *moves,
                   uint32_t count, uint32_t *codes);
} YomiMoveCodes;

YOMI_END_DECLS
#endif
