/* Game extension: takes moves back, for states too large to copy at every node. Any thread. */
#ifndef YOMI_EXT_UNDO_H
#define YOMI_EXT_UNDO_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_UNDO "yomi.undo/1"

typedef struct YomiUndo {
    YomiExtension base;

    /* Takes back `move`, the last one played on this state; it may be YOMI_NULL_MOVE. */
    void (*undo)(const YomiGame *game, YomiState *state, YomiMove move);
} YomiUndo;

YOMI_END_DECLS
#endif
