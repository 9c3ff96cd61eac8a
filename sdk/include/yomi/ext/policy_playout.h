/* Game extension: a whole playout under a learned policy, in one call. One-player games with
 * move codes. Any thread. */
#ifndef YOMI_EXT_POLICY_PLAYOUT_H
#define YOMI_EXT_POLICY_PLAYOUT_H

#include <yomi/ext/playout.h>

YOMI_BEGIN_DECLS

#define YOMI_POLICY_PLAYOUT "yomi.policy-playout/1"

/* A move that was legal at the steps from `from` to `until` - 1 of a playout, played or not. An
 * element of an array, so its layout is final. */
typedef struct YomiChoice {
    uint32_t code;
    uint16_t from;
    uint16_t until;
} YomiChoice;

typedef struct YomiPolicyPlayout {
    YomiExtension base;

    /* Plays to the end, drawing each move in proportion to weights[its code], which lies between
     * 1e-12 and 1e12, and returns the final score. `state` is scratch afterwards. `trace` is empty
     * and has both arrays. `choices`, with room for max_length * max_moves, receives every legal
     * move of every step, and `choice_count` their number. */
    YomiValue (*play_out)(const YomiGame *game, YomiState *state, const float *weights,
                          YomiRandom *random, YomiTrace *trace, YomiChoice *choices,
                          uint32_t *choice_count);
} YomiPolicyPlayout;

YOMI_END_DECLS
#endif
