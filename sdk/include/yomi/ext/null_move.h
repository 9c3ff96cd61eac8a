/* Game extension: skips a turn against the rules, for null-move pruning. Offered only by games
 * where having the move is almost always an advantage. Any thread. */
#ifndef YOMI_EXT_NULL_MOVE_H
#define YOMI_EXT_NULL_MOVE_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_NULL_MOVES "yomi.null-move/1"

typedef struct YomiNullMoves {
    YomiExtension base;

    /* Hands the turn over in an unfinished game, out of check. `to` may be `from`. */
    void (*play)(const YomiGame *game, const YomiState *from, YomiState *to);
} YomiNullMoves;

YOMI_END_DECLS
#endif
