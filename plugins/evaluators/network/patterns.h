/* Patterns, also called n-tuples: a table with a row for each way to fill a few nearby cells.
 *
 * A window is such a group of cells at one place on the board. The features in it make a number, as
 * digits do, and that number picks the window's row. The rows of all windows are added to the value
 * head's hidden layer. Windows that a symmetry maps onto each other share their rows.
 *
 * The sparse layer needs very many examples to learn what a line or a corner is worth. A table
 * learns that by heart, and costs one look-up for each window. */
#ifndef NETWORK_PATTERNS_H
#define NETWORK_PATTERNS_H

#include "board.h"

enum {
    MAX_WINDOW_CELLS = 10, /* 3 to that power still fits in 16 bits */
    WINDOW_STEP = 32,      /* windows are counted up to a multiple of it, for vector code */
    MAX_WINDOWS = 512,
    MAX_TABLE_ROWS = 1 << 18 /* for all heads together */
};

/* The values of the option `patterns`. */
typedef enum Layout {
    LAYOUT_NONE,
    LAYOUT_LINES,
    LAYOUT_BLOCKS,
    LAYOUT_MIXED,
    LAYOUT_PLACED
} Layout;

/* Weight files store it as it is. */
typedef struct Window {
    uint32_t start; /* its first row */
    uint16_t cells, kinds;
    uint16_t features[MAX_WINDOW_CELLS][MAX_KINDS]; /* may be NO_CODE */
} Window;

typedef struct Patterns {
    uint32_t count;
    Window windows[MAX_WINDOWS];

    /* patterns_settle works these out. */
    uint32_t padded; /* `count`, rounded up to WINDOW_STEP */
    uint32_t rows;   /* of one head's table */
    uint32_t starts[MAX_WINDOWS];
    uint16_t lasts[MAX_WINDOWS]; /* each window's highest number */
    uint16_t *digits;            /* for each feature, what it adds to each of `padded` numbers */
} Patterns;

/* windows.c: covers the board with windows, or with none if there would be too many of them or of
 * their rows. */
void windows_choose(Patterns *patterns, const Board *board, const Symmetries *symmetries,
                    Layout layout, uint32_t most_rows);

/* patterns.c. Settling checks the windows, since they may come from a file. */
bool patterns_settle(Patterns *patterns, const Inputs *inputs, YomiError *error);
void patterns_destroy(Patterns *patterns);

uint32_t window_rows(uint32_t cells, uint32_t kinds);

#endif
