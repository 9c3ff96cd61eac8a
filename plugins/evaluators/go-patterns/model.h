/* The known patterns, and every feature's gamma. */
#ifndef PATTERNS_MODEL_H
#define PATTERNS_MODEL_H

#include "keymap.h"
#include "rings.h"

#include <yomi/plugin.h>

enum { LEARNED_GROUPS = GROUP_COUNT - FIRST_LEARNED };

typedef struct Model {
    YomiShared base;
    Rings rings;
    uint32_t sizes[GROUP_COUNT];
    float *gammas[GROUP_COUNT];      /* by feature, in one block */
    uint32_t *keys;                  /* of the learned groups' features, in their order */
    KeyMap features[LEARNED_GROUPS]; /* by key */
} Model;

/* Counts the patterns around the moves of training games. */
typedef struct Census {
    KeyMap counts[LEARNED_GROUPS];
} Census;

/* Writes the features of the learned groups: the largest known patterns around each move. */
void model_match(const Model *model, const Grid *grid, const YomiMove *moves, uint32_t count,
                 uint32_t *features);

bool census_add(Census *census, const Rings *rings, const Grid *grid, YomiGoPoint point,
                YomiError *error);
void census_destroy(Census *census);

/* A model that knows the patterns counted at least `least` times, with every gamma 1. */
Model *model_of_census(const Census *census, uint32_t least, YomiError *error);

/* Loads the file `path`; for "" the model knows nothing. */
YomiShared *model_load(const YomiSetup *setup, const char *path, YomiError *error);

bool model_save(const Model *model, const float *gammas, const char *path, YomiError *error);

#endif
