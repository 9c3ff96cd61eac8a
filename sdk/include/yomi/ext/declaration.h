/* Game extension: which move claims the win instead of changing the board, as shogi's entering
 * king does. Searchers treat it as any other move; perft, by custom, does not count it. */
#ifndef YOMI_EXT_DECLARATION_H
#define YOMI_EXT_DECLARATION_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_DECLARATION "yomi.declaration/1"

typedef struct YomiDeclaration {
    YomiExtension base;
    YomiMove move; /* where it is legal, it comes last among the legal moves */
} YomiDeclaration;

YOMI_END_DECLS
#endif
