/* What the files of SameGame share. */
#ifndef SAMEGAME_H
#define SAMEGAME_H

#include <yomi/ext/drawing.h>
#include <yomi/ext/planes.h>
#include <yomi/yomi.h>

enum { MAX_SIDE = 20, MAX_COLOURS = 9, STRIDE = MAX_SIDE + 2, CELLS = STRIDE * STRIDE };

enum { CLEAR_BONUS = 1000 };

/* A move is a group: its first cell, then its size and colour, which make good move codes. */
enum { SIZE_SHIFT = 10, COLOUR_SHIFT = 20, CELL_BITS = (1 << SIZE_SHIFT) - 1 };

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
    YomiPlanes planes;
} SameGame;

static inline uint32_t cell_at(uint32_t column, uint32_t row) {
    return (column + 1) * STRIDE + row + 1;
}

static inline const Board *board_of(const YomiState *state) {
    return (const Board *)state;
}

/* The most that this many tiles can bring. */
static inline uint32_t best_case(uint32_t tiles) {
    return tiles < 2 ? 0 : (tiles - 2) * (tiles - 2) + CLEAR_BONUS;
}

/* samegame.c: empties the group at a tile and returns its size; lets the other tiles fall. */
uint32_t remove_group(uint8_t *cells, uint32_t first);
void settle(Board *board, uint32_t width, uint32_t height);

/* notation.c */
void samegame_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                          char text[YOMI_MOVE_TEXT]);
bool samegame_parse_move(const YomiGame *game, const YomiState *state, const char *text,
                         YomiMove *move, YomiError *error);
void samegame_format_position(const YomiGame *game, const YomiState *state,
                              char text[YOMI_POSITION_TEXT]);
bool samegame_parse_position(const YomiGame *game, const char *text, YomiState *state,
                             YomiError *error);

/* planes.c */
YomiPlanes samegame_planes(uint32_t width, uint32_t height);

/* drawing.c */
extern const YomiDrawing samegame_drawing;

#endif
