/* Game extension: the turns and reflections that leave the rules unchanged. Any thread. */
#ifndef YOMI_EXT_SYMMETRIES_H
#define YOMI_EXT_SYMMETRIES_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_SYMMETRIES "yomi.symmetries/1"

typedef struct YomiSymmetries {
    YomiExtension base;
    uint32_t count; /* symmetry 0 is the identity */

    /* Writes the image of a state. `to` may be `from`. */
    void (*transform_state)(const YomiGame *game, uint32_t symmetry, const YomiState *from,
                            YomiState *to);

    /* The image of a move, which is legal in the image of its state. */
    YomiMove (*transform_move)(const YomiGame *game, uint32_t symmetry, YomiMove move);
} YomiSymmetries;

YOMI_END_DECLS
#endif
