/* Setting up the board, keeping its list of moves, and unrolling the torus onto the plane. */
#include "board.h"

/* Strikes out the moves that `played` rules out, and appends those that its dot opens. */
static void update_moves(Board *board, YomiMove played, Openings openings, uint32_t reach) {
    const uint32_t before = board->count;
    uint32_t count = 0;
    for (uint32_t i = 0; i < before; i++) {
        const YomiMove move = board->moves[i];
        board->moves[count] = move;
        count += !moves_collide(played, move, reach);
    }
    while (openings.starts) {
        board->moves[count++] = openings_take(&openings);
    }
    board->count = count;
}

void board_play(Board *board, YomiMove move, uint32_t reach) {
    board->hash ^= yomi_mix(move_line(move) + 1);
    update_moves(board, move, board_draw(board, move, reach), reach);
}

void board_start(Board *board, uint32_t reach) {
    static const char cross[][11] = {"   oooo   ", "   o  o   ", "   o  o   ", "oooo  oooo",
                                     "o        o", "o        o", "oooo  oooo", "   o  o   ",
                                     "   o  o   ", "   oooo   "};
    memset(board, 0, sizeof *board);
    board->hash = yomi_mix(LINES + reach);
    for (int32_t y = 0; y < 10; y++) {
        for (int32_t x = 0; x < 10; x++) {
            if (cross[y][x] == 'o') {
                const Point dot = {REFERENCE - 3 + x, REFERENCE - 3 + y};
                /* Track 0 is far from the cross, so only the dot strikes moves out. */
                const YomiMove no_line = move_make(dot, ACROSS, 0) & DOT_BITS;
                update_moves(board, no_line, board_add_dot(board, dot, reach), reach);
            }
        }
    }
}

/* The last occupied track of a direction, going from the cross by `step`. */
static int32_t edge(const Board *board, Direction direction, int32_t step) {
    int32_t at = REFERENCE;
    while (board->dots[direction * SIDE + wrap(at + step)]) {
        at += step;
    }
    return at;
}

Bounds board_bounds(const Board *board) {
    return (Bounds){{edge(board, DOWN, -1), edge(board, ACROSS, -1)},
                    {edge(board, DOWN, 1), edge(board, ACROSS, 1)}};
}

Point bounds_locate(Bounds bounds, YomiMove move) {
    const Point dot = move_dot(move);
    const Point corner = {bounds.first.x - 1, bounds.first.y - 1};
    return (Point){corner.x + (int32_t)wrap(dot.x - corner.x),
                   corner.y + (int32_t)wrap(dot.y - corner.y)};
}
