/* An instance of the evaluator: one thread's memory for playing and for learning. */
#ifndef NETWORK_NETWORK_H
#define NETWORK_NETWORK_H

#include "quantised.h"

#include <yomi/ext/batches.h>

/* Room for one pass through the floating-point network. */
typedef struct Desk {
    uint32_t most_items;
    Item *items;
    uint16_t *features; /* for each item, room for all that the game has */
    MoveCode *moves;    /* for each item, room for max_moves */
    float *move_logits;
    int8_t *owners; /* for each item, room for each cell, if the sight judges */
    float *scratch;
    Tower *tower;
    YomiRowSlopes table;
} Desk;

typedef struct Network {
    YomiEvaluator base;
    YomiLearner learner;
    YomiBatches batches;
    Model *model;
    const char *game_name;
    const char *game_options;
    Accumulators accumulators;
    Desk desk; /* the sparse shape gets it when it first learns */
    YomiMove *legal;
    uint64_t studies;

    YomiEvaluator *seer; /* offers the sight; NULL without one */
    const YomiSight *sight;
    float *owners;   /* as the sight judged the last game that was encoded */
    uint64_t judged; /* the hash of that game's last position */
} Network;

static inline uint32_t judged_cells(const Inputs *inputs) {
    return inputs->judges ? yomi_planes_cells(inputs->planes) : 0;
}

/* desk.c */
bool desk_init(Desk *desk, const Model *model, bool halves, YomiError *error);
void desk_destroy(Desk *desk);

/* Runs the first `count` items of the desk. The caller has set the pass's weights and serial, and
 * for learning its gradient, losses and policy share. The table's slopes go to the desk's own
 * arrays. False if memory is short. */
bool desk_run(Network *network, Pass pass, uint32_t count);

/* Writes a position's features and its moves' codes as the side to move sees them. */
Item desk_read(Network *network, const YomiState *state, const YomiMove *moves, uint32_t count,
               uint16_t *features, MoveCode *codes);

/* learner.c */
YomiLearner learner_make(const Model *model);

#endif
