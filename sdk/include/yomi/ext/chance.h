/* Game extension: positions where nature moves, by a roll of dice or a deal. Any thread of any
 * process. Only plugins that declare YOMI_HANDLES_CHANCE are handed such a game.
 *
 * Nature's moves are ordinary moves: YomiGame.legal_moves lists the outcomes, `play` applies one,
 * and `format_move` spells it. YomiGame.player still names a player there, usually the one who
 * rolls, and values of such a position are for that player. An evaluator may be asked for one. A
 * searcher is never asked to choose nature's move. Leave YOMI_GAME_ALTERNATES unset. */
#ifndef YOMI_EXT_CHANCE_H
#define YOMI_EXT_CHANCE_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_CHANCE "yomi.draft.chance/1"

typedef struct YomiChance {
    YomiExtension base;

    /* Whether nature moves next. False in a finished game. */
    bool (*is_chance)(const YomiGame *game, const YomiState *state);

    /* How likely nature is to make one of its legal moves: above 0, and 1 for all together. */
    double (*probability)(const YomiGame *game, const YomiState *state, YomiMove outcome);
} YomiChance;

YOMI_END_DECLS
#endif
