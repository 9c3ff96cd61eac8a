/* A game's board: the features that show what stands on each cell. */
#ifndef NETWORK_BOARD_H
#define NETWORK_BOARD_H

#include "inputs.h"

enum {
    MAX_KINDS = 4, /* of piece on a cell */
    MAX_SIDE = 32  /* in cells */
};

/* The features of one cell exclude each other, and an empty cell has none. */
typedef struct Board {
    uint32_t rows, columns;
    uint32_t kinds;                                   /* 0 if the game has no such board */
    uint16_t features[MAX_SIDE][MAX_SIDE][MAX_KINDS]; /* may be NO_CODE */
} Board;

/* The features of the probe's positions. */
typedef struct Sample {
    uint32_t count, words;
    uint64_t *bits;
} Sample;

static inline bool sample_has(const Sample *sample, uint32_t position, uint32_t feature) {
    return sample->bits[(size_t)position * sample->words + feature / 64] >> feature % 64 & 1;
}

/* board.c */
bool board_find(Board *board, const Inputs *inputs, const Probe *probe, YomiError *error);

/* Whether a feature is never present together with one of `others`. */
bool sample_excludes(const Sample *sample, uint32_t feature, const uint16_t *others,
                     uint32_t count);

/* cells.c: finds the board of a game without planes. */
bool cells_discover(Board *board, const Inputs *inputs, const Probe *probe, const Sample *sample,
                    YomiError *error);

#endif
