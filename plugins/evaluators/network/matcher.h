/* Turns random games and their images in a mirror into a map of features and move codes. */
#ifndef NETWORK_MATCHER_H
#define NETWORK_MATCHER_H

#include "board.h"
#include "mirror.h"

typedef struct Sighting Sighting;

typedef struct Matcher {
    const Inputs *inputs;
    const Probe *probe;
    Axes axes;
    Probe images; /* for mirror_games or turn_games to fill */
    Reader reader;
    Sighting *originals, *mirrored;
} Matcher;

/* The images' games open with `start`. The matcher must be destroyed even after a failure. */
bool matcher_init(Matcher *matcher, const Inputs *inputs, const Probe *probe,
                  const YomiState *start, YomiError *error);
void matcher_destroy(Matcher *matcher);

/* Makes the map that the images show. Its arrays are NULL if the features do not follow them. */
bool matcher_run(Matcher *matcher, Symmetry *symmetry, YomiError *error);

#endif
