/* Game extension: how far a game has come. Any thread. */
#ifndef YOMI_EXT_PROGRESS_H
#define YOMI_EXT_PROGRESS_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_PROGRESS "yomi.progress/1"

typedef struct YomiProgress {
    YomiExtension base;

    /* From 0 in the opening position to 1 at the very end. */
    float (*progress)(const YomiGame *game, const YomiState *state);
} YomiProgress;

YOMI_END_DECLS
#endif
