/* Playing a game to its end in one call: a game extension with uniform moves, and an evaluator
 * extension with a policy of its own. */
#ifndef YOMI_EXT_PLAYOUT_H
#define YOMI_EXT_PLAYOUT_H

#include <yomi/evaluator.h>
#include <yomi/game.h>

YOMI_BEGIN_DECLS

/* The moves of a playout. The caller owns the arrays, each NULL or with room for max_length more
 * entries; a playout appends to them and advances `length`. */
typedef struct YomiTrace {
    YomiMove *moves;
    uint32_t *codes; /* see move_codes.h; NULL unless the game has them */
    uint32_t length;
} YomiTrace;

#define YOMI_PLAYOUT "yomi.playout/1"

typedef struct YomiPlayout {
    YomiExtension base;

    /* Plays random moves to the end, leaving out only those that no player would consider, and
     * returns the score for the side that was to move at the call. `state` is scratch afterwards.
     * `trace` may be NULL. Any thread. */
    YomiValue (*play_out)(const YomiGame *game, YomiState *state, YomiRandom *random,
                          YomiTrace *trace);
} YomiPlayout;

#define YOMI_SIMULATION "yomi.simulation/1"

typedef struct YomiSimulation {
    YomiExtension base;

    /* As play_out, with the evaluator's policy. In a game with ext/board.h, it leaves the final
     * position in `state`, and plays on from a state that set_player has reopened. On the
     * evaluator's thread. */
    YomiValue (*simulate)(YomiEvaluator *evaluator, YomiState *state, YomiRandom *random,
                          YomiTrace *trace);
} YomiSimulation;

YOMI_END_DECLS
#endif
