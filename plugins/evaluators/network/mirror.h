/* Replays random games in a mirror. `images` gets the image of each of the probe's states and
 * moves. */
#ifndef NETWORK_MIRROR_H
#define NETWORK_MIRROR_H

#include "names.h"

#include <yomi/ext/symmetries.h>

enum { MIRROR_GUESSES = 8 }; /* guess 0 leaves the names as they are */

/* Rewrites the names in the moves. False if the guess is wrong. */
bool mirror_games(const Probe *probe, const Axes *axes, uint32_t guess, Probe *images);

void mirror_as_declared(const Probe *probe, const YomiSymmetries *declared, uint32_t symmetry,
                        Probe *images);

/* Whether a position and its image agree on the turn, the end and the score. */
bool mirror_agrees(const YomiGame *game, const YomiState *state, const YomiState *image,
                   bool swaps);

/* Whether the other player opens the images' games. */
static inline bool mirror_swaps(const Probe *probe, const Probe *images) {
    const YomiGame *game = probe->game;
    return game->player(game, probe->states) != game->player(game, images->states);
}

#endif
