/* Game extension: pictures of positions. Any thread. */
#ifndef YOMI_EXT_DRAWING_H
#define YOMI_EXT_DRAWING_H

#include <stdio.h>
#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_DRAWING "yomi.drawing/1"

typedef struct YomiDrawing {
    YomiExtension base;

    /* Writes a board for a terminal, in UTF-8, ending with a newline. */
    void (*text)(const YomiGame *game, const YomiState *state, FILE *out);

    /* Writes one <svg> element with a viewBox: the position after `moves` from `start`. Put each
     * piece on a line of its own, because reports store equal lines once. */
    void (*svg)(const YomiGame *game, const YomiState *start, const YomiMove *moves, uint32_t count,
                FILE *out);
} YomiDrawing;

YOMI_END_DECLS
#endif
