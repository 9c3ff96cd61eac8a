/* Replays random games in a mirror, which the names in their moves define. */
#ifndef NETWORK_MIRROR_H
#define NETWORK_MIRROR_H

#include "names.h"

enum { MIRROR_GUESSES = 7 };

/* Tries a guess at a symmetry, from 1. `images` gets the image of each of the probe's states and
 * moves. False if the guess is wrong. */
bool mirror_games(const Probe *probe, const Axes *axes, uint32_t guess, Probe *images);

/* Whether a position and its image agree on the turn, the end and the score. */
bool mirror_agrees(const YomiGame *game, const YomiState *state, const YomiState *image);

#endif
