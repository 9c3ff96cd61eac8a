/* The state of SameGame, for the rules and the drawings. */
#ifndef SAMEGAME_H
#define SAMEGAME_H

#include <yomi/ext/drawing.h>
#include <yomi/yomi.h>

enum { MAX_SIDE = 20, MAX_COLOURS = 9, STRIDE = MAX_SIDE + 2, CELLS = STRIDE * STRIDE };

/* Columns from the left, each from the bottom, inside an empty border. 0 is empty. */
typedef struct Board {
    uint8_t cells[CELLS];
    uint32_t score;
} Board;

typedef struct SameGame {
    YomiGame game;
    uint32_t width;
    uint32_t height;
    Board opening;
} SameGame;

static inline uint32_t cell_at(uint32_t column, uint32_t row) {
    return (column + 1) * STRIDE + row + 1;
}

extern const YomiDrawing samegame_drawing;

#endif
