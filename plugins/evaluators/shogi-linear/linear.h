/* What the files of the linear evaluator share. */
#ifndef SHOGI_LINEAR_LINEAR_H
#define SHOGI_LINEAR_LINEAR_H

#include "terms.h"

#include <yomi/ext/incremental.h>
#include <yomi/ext/trainable.h>
#include <yomi/yomi.h>

enum { PARTS_PER_CENTIPAWN = 8 };

typedef struct Weight {
    int16_t mean, slope;
} Weight;

/* A sum of means plus 2^32 times the sum of their slopes, so that one addition serves both. */
typedef int64_t Sum;

static inline Sum widened(Weight weight) {
    return weight.mean + weight.slope * (INT64_C(1) << 32);
}

/* Where a bitboard holds each of the 25 squares around a king; no bit if it is off the board. */
enum { ZONE_SQUARES = 25, ZONE_LANES = 32 };

typedef struct ZoneMap {
    _Alignas(32) uint8_t bytes[ZONE_LANES];
    uint8_t bits[ZONE_LANES];
} ZoneMap;

enum { WINDOW_FILES = 2 * PAIR_FILES + 1, WINDOW_RANKS = 2 * PAIR_RANKS + 1 };

/* The weights, and tables that add up their overlapping families ahead of time. */
typedef struct Model {
    YomiShared shared;
    Weight weights[TERM_COUNT];
    Sum activity[TERM_COUNT - FIRST_ACTIVITY];

    /* For Black. */
    Sum placed[SHOGI_PIECES][SHOGI_SQUARES];
    Sum held[SHOGI_PIECES][HAND_SLOTS];
    Sum paired[SHOGI_PIECES][WINDOW_FILES][WINDOW_RANKS][SHOGI_PIECES];

    /* For the king's side and as it sees them, by the king's square; nothing without a king. */
    Weight placed_by_king[SHOGI_SQUARES + 1][SHOGI_PIECES][SHOGI_SQUARES];
    Weight held_by_king[SHOGI_SQUARES + 1][SHOGI_PIECES][HAND_SLOTS];

    /* For the vector code. */
    ZoneMap zone_maps[SHOGI_SQUARES];
} Model;

typedef struct Linear {
    YomiEvaluator evaluator;
    const ShogiTables *tables;
    const YomiIncremental *incremental;
    const Model *model;
    Model *own_model; /* after set_weights */
} Linear;

/* model.c. Floating weights are in centipawns, each term's mean and then its slope. */
YomiShared *model_load(const YomiSetup *setup, const char *path, YomiError *error);
void model_set(Model *model, const float *weights);
void model_get(const Model *model, float *weights);
bool model_save(const float *weights, const char *path, YomiError *error);

/* sums.c: the fastest version that this processor runs. All give the same values. */
const YomiIncremental *sums_choose(void);
YomiValue sums_evaluate(YomiEvaluator *evaluator, const YomiState *state);

/* features.c */
enum { MAX_FEATURES = 2400 };
uint32_t features_list(YomiEvaluator *evaluator, const YomiState *state, YomiFeature *features);

#endif
