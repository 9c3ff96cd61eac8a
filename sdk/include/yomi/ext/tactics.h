/* Game extension: captures and checks, for quiescence, pruning and mate search. Any thread.
 * Every state here is an unfinished game, and every move is legal in it. */
#ifndef YOMI_EXT_TACTICS_H
#define YOMI_EXT_TACTICS_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_TACTICS "yomi.tactics/1"

typedef struct YomiTactics {
    YomiExtension base;

    bool (*in_check)(const YomiGame *game, const YomiState *state);
    bool (*gives_check)(const YomiGame *game, const YomiState *state, YomiMove move);

    /* Like legal_moves, for the moves that quiescence should try. Called out of check. */
    uint32_t (*tactical_moves)(const YomiGame *game, const YomiState *state, YomiMove *moves);

    /* Like legal_moves, for exactly the moves that give check. */
    uint32_t (*checking_moves)(const YomiGame *game, const YomiState *state, YomiMove *moves);

    /* The material that the move wins at once; 0 for a quiet move. */
    YomiValue (*gain)(const YomiGame *game, const YomiState *state, YomiMove move);

    /* The material won or lost once the exchange on the move's square is played out. */
    YomiValue (*exchange)(const YomiGame *game, const YomiState *state, YomiMove move);
} YomiTactics;

YOMI_END_DECLS
#endif
