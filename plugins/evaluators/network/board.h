/* A game's board: the features that show what stands on each cell. */
#ifndef NETWORK_BOARD_H
#define NETWORK_BOARD_H

#include "inputs.h"

enum {
    MAX_KINDS = 4, /* of piece on a cell */
    MAX_SIDE = 32, /* in cells */
    MAX_CELLS = MAX_SIDE * MAX_SIDE
};

/* The features of one cell exclude each other, and an empty cell has none. */
typedef struct Board {
    uint32_t rows, columns;
    uint32_t kinds; /* 0 if the game has no such board */
    bool is_cube;   /* each `columns` rows are one of its layers */
    uint16_t features[MAX_SIDE][MAX_SIDE][MAX_KINDS]; /* may be NO_CODE */
} Board;

static inline uint32_t board_cells(const Board *board) {
    return board->rows * board->columns;
}

static inline const uint16_t *board_features(const Board *board, uint32_t cell) {
    return board->features[cell / board->columns][cell % board->columns];
}

/* False for a hole, and for a cell beside a board that is no rectangle. */
static inline bool board_has(const Board *board, uint32_t cell) {
    bool has = false;
    for (uint32_t kind = 0; kind < board->kinds; kind++) {
        has |= board_features(board, cell)[kind] != NO_CODE;
    }
    return has;
}

/* The features of the probe's positions. */
typedef struct Sample {
    uint32_t count, words;
    uint64_t *bits;
} Sample;

static inline bool sample_has(const Sample *sample, uint32_t position, uint32_t feature) {
    return sample->bits[(size_t)position * sample->words + feature / 64] >> feature % 64 & 1;
}

/* board.c */
void board_clear(Board *board, uint32_t rows, uint32_t columns, uint32_t kinds);
bool board_find(Board *board, const Inputs *inputs, const Probe *probe, YomiError *error);

/* Whether a feature is never present together with one of `others`. */
bool sample_excludes(const Sample *sample, uint32_t feature, const uint16_t *others,
                     uint32_t count);

/* cells.c and diagram.c find the board of a game without planes: by its moves, and by its text. */
bool cells_discover(Board *board, const Inputs *inputs, const Probe *probe, const Sample *sample,
                    YomiError *error);
bool diagram_discover(Board *board, const Inputs *inputs, const Probe *probe, const Sample *sample,
                      YomiError *error);

/* A map of the board onto itself. */
typedef struct Isometry {
    uint16_t images[MAX_CELLS];
    bool moves;    /* some cell is not its own image */
    uint32_t flip; /* a kind of piece turns into kind ^ flip, if there is such a kind */
} Isometry;

typedef struct Isometries {
    uint32_t count;
    Isometry list[MAX_SYMMETRIES - 1];
} Isometries;

/* isometries.c: lists the isometries that hold in the probe's first few games, if their images open
 * with `start`. */
void isometries_find(Isometries *isometries, const Board *board, const Inputs *inputs,
                     const Probe *probe, const YomiState *start);

/* As mirror_games, but a move whose image is in doubt gets YOMI_NO_MOVE. */
bool isometry_replay(const Isometry *isometry, const Board *board, const Inputs *inputs,
                     const Probe *probe, Probe *images);

/* sides.c: sets inputs->swap, if the second player's side of the game mirrors the first's. */
bool sides_discover(Inputs *inputs, const Probe *probe, const Board *board, YomiError *error);

/* symmetry.c. A game with planes needs neither the probe nor the board. */
bool symmetries_find(Symmetries *symmetries, const Inputs *inputs, const Probe *probe,
                     const Board *board, YomiError *error);

#endif
