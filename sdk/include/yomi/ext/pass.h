/* Game extension: which move is the pass. */
#ifndef YOMI_EXT_PASS_H
#define YOMI_EXT_PASS_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_PASS "yomi.pass/1"

typedef struct YomiPass {
    YomiExtension base;
    YomiMove move;
    bool implied; /* legal only when forced, so people and records leave it out */
} YomiPass;

YOMI_END_DECLS
#endif
