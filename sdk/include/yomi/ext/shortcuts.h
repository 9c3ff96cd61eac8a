/* Game extension: quick answers to questions that would otherwise take a search. Any thread.
 * Every state here is an unfinished game. */
#ifndef YOMI_EXT_SHORTCUTS_H
#define YOMI_EXT_SHORTCUTS_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_SHORTCUTS "yomi.shortcuts/1"

typedef struct YomiShortcuts {
    YomiExtension base;

    /* Whether a move that was legal in some position is legal in this one. */
    bool (*is_legal)(const YomiGame *game, const YomiState *state, YomiMove move);

    /* Whether the position has occurred before. If so, it writes the score for the side to move
     * should both players keep repeating the moves since. */
    bool (*repeats)(const YomiGame *game, const YomiState *state, YomiValue *score);

    /* A legal move that wins the game on the spot, or YOMI_NO_MOVE. It may overlook one. */
    YomiMove (*winning_move)(const YomiGame *game, const YomiState *state);
} YomiShortcuts;

YOMI_END_DECLS
#endif
