/* The weights, as files hold them (by stage) and as evaluation reads them (by move). */
#ifndef WEIGHTS_H
#define WEIGHTS_H

#include "layout.h"

#include <yomi/yomi.h>

enum {
    UNITS_PER_DISC = 512,
    PLIES = YOMI_OTHELLO_MAX_PLAYED + 1,
    TABLE_SIZE = (ENTRY_COUNT + 31) / 32 * 32 /* whole cache lines, so that loops vectorise */
};

/* Weights at a few numbers of moves played. They are interpolated in between, and constant before
 * the first stage and after the last. */
typedef struct Stages {
    uint32_t count;
    uint32_t played[PLIES];            /* rising */
    int16_t (*weights)[STAGE_WEIGHTS]; /* release with free */
} Stages;

/* Where a move falls: `share` of the way from stage `before` to the next. */
typedef struct Blend {
    uint32_t before;
    float share;
} Blend;

/* All that an evaluation reads. It never changes once built, so instances share it. */
typedef struct Weights {
    YomiShared shared;
    Stages stages;
    Layout layout;
    int32_t constants[PLIES];
    int16_t (*tables)[TABLE_SIZE]; /* by moves played, then by entry */
} Weights;

/* weights.c */

/* Gives zeroed weights to stages whose count is set. */
bool stages_allocate(Stages *stages, YomiError *error);
Blend stages_blend(const Stages *stages, uint32_t played);

/* Has a layout, but no stages or tables yet. */
Weights *weights_new(YomiError *error);
bool weights_build_tables(Weights *weights, YomiError *error);
void weights_destroy(Weights *weights);

/* files.c */

/* Reads our format or Zebra's. */
bool stages_read(const char *path, const Layout *layout, Stages *stages, YomiError *error);
bool stages_write(const char *path, const Stages *stages, YomiError *error);

#endif
