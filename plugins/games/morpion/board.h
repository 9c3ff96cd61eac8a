/* The board of Morpion Solitaire, its moves, and the bit tricks that find new ones.
 *
 * The board is a 64 x 64 torus, and no game can meet itself around it. Give each dot 8 stubs, one
 * to each neighbour. A move adds 8 and its line covers 8, so 288 are always free. Every occupied
 * row, column and diagonal ends in 2 free stubs, so there are at most 144 of those. A connected
 * figure around the cross that is W columns wide has 10 rows and W + 13 diagonals or more. Hence
 * W <= 60, and the same holds for its height. */
#ifndef MORPION_BOARD_H
#define MORPION_BOARD_H

#include <yomi/yomi.h>

/* For the playouts, which take twice as long when these become calls. */
#define ALWAYS_INLINE __attribute__((always_inline)) static inline

typedef enum Direction { ACROSS, DOWN, FALLING, RISING, DIRECTIONS } Direction;

enum {
    SIDE = 64,
    LINE_DOTS = 5,
    TRACKS = DIRECTIONS * SIDE,
    LINES = TRACKS * SIDE,
    REFERENCE = 28,  /* both coordinates of the cross's upper left inner corner, as in Pentasol */
    MAX_MOVES = 192, /* a move needs 6 of the 288 free stubs, and a stub serves at most 4 moves */
    MAX_LENGTH = 705 /* the bound of Demaine, Demaine, Langerman and Langerman */
};

/* y grows downwards. Functions that take a point wrap it onto the torus. */
typedef struct Point {
    int32_t x, y;
} Point;

/* A track is a whole row, column or diagonal, held in one word. A point's place on it is its x,
 * or its y on a column. A line is named by its track and the place where it starts. */
typedef struct Board {
    uint64_t dots[TRACKS];
    uint64_t starts[TRACKS];
    uint64_t hash;
    uint32_t length; /* lines drawn: the score */
    uint32_t count;  /* of legal moves */
    YomiMove moves[MAX_MOVES];
} Board;

/* A move holds the new dot's x and y and the line's track in a byte each, and the line's start in
 * its top six bits, where differences wrap as they do on the torus. */
enum { DOT_BITS = 0x3f3f, TRACK_SHIFT = 16, TRACK_BITS = 0xff << TRACK_SHIFT, START_SHIFT = 26 };

static inline uint32_t wrap(int32_t coordinate) {
    return (uint32_t)coordinate % SIDE;
}

static inline Point point_along(Point point, Direction direction, int32_t steps) {
    static const Point units[DIRECTIONS] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};
    return (Point){point.x + steps * units[direction].x, point.y + steps * units[direction].y};
}

static inline uint32_t track_of(Point point, Direction direction) {
    const int32_t across[DIRECTIONS] = {point.y, point.x, point.y - point.x, point.y + point.x};
    return direction * SIDE + wrap(across[direction]);
}

static inline uint32_t place_of(Point point, Direction direction) {
    return wrap(direction == DOWN ? point.y : point.x);
}

/* The move whose line has `before` dots ahead of the new one. */
static inline YomiMove move_make(Point dot, Direction direction, uint32_t before) {
    return wrap(dot.x) | wrap(dot.y) << 8 | track_of(dot, direction) << TRACK_SHIFT |
           (place_of(dot, direction) - before) << START_SHIFT;
}

static inline Point move_dot(YomiMove move) {
    return (Point){(int32_t)(move & 0xff), (int32_t)(move >> 8 & 0xff)};
}

static inline uint32_t move_track(YomiMove move) {
    return move >> TRACK_SHIFT & 0xff;
}

static inline uint32_t move_start(YomiMove move) {
    return move >> START_SHIFT;
}

static inline Direction move_direction(YomiMove move) {
    return (Direction)(move_track(move) / SIDE);
}

static inline uint32_t move_before(YomiMove move) {
    return (place_of(move_dot(move), move_direction(move)) - move_start(move)) % SIDE;
}

/* Below LINES. The same line is the same move, whichever of its dots is the new one. */
static inline uint32_t move_line(YomiMove move) {
    return move_track(move) * SIDE + move_start(move);
}

/* Whether playing one move rules out the other. Two lines of a track collide when their starts
 * are at most `reach` apart: 3 where they may touch (5T), 4 where they may not (5D). */
static inline bool moves_collide(YomiMove played, YomiMove other, uint32_t reach) {
    const YomiMove differences = played ^ other;
    const bool near =
        (other - ((move_start(played) - reach) << START_SHIFT)) >> START_SHIFT <= 2 * reach;
    return ((differences & DOT_BITS) == 0) | (((differences & TRACK_BITS) == 0) & near);
}

/* The word, turned so that `place` is its bit 0. */
static inline uint64_t seen_from(uint64_t word, uint32_t place) {
    return word >> (place % SIDE) | word << (-place % SIDE);
}

static inline bool board_has_dot(const Board *board, Point point) {
    return board->dots[track_of(point, ACROSS)] >> wrap(point.x) & 1;
}

/* Whether the move's line collides with one that is drawn. */
static inline bool board_blocks(const Board *board, YomiMove move, uint32_t reach) {
    const uint64_t starts = seen_from(board->starts[move_track(move)], move_start(move) - reach);
    return (starts & ((2U << 2 * reach) - 1)) != 0;
}

/* The moves that a new dot has made legal, to take one by one. Each word has a 16-bit lane for
 * each direction, whose bit i stands for the place 4 - i steps before the dot. */
typedef struct Openings {
    uint64_t starts;
    uint64_t holes;
    YomiMove anchors[DIRECTIONS]; /* the lines that start at the dot */
} Openings;

/* The places where a line with one hole starts, and collides with none that is drawn. Bit i of
 * `drawn` is for a line that starts `reach` places before bit i of `dots`. */
ALWAYS_INLINE uint64_t legal_starts(uint64_t dots, uint64_t drawn, uint32_t reach) {
    uint64_t one_hole = 0;
    uint64_t two_holes = 0;
#pragma GCC unroll 5
    for (uint32_t i = 0; i < LINE_DOTS; i++) {
        two_holes |= one_hole & seen_from(~dots, i);
        one_hole |= seen_from(~dots, i);
    }
    uint64_t blocked = drawn | seen_from(drawn, 1); /* widened to 2, 4, 7, then 2 * reach + 1 */
    blocked |= seen_from(blocked, 2);
    blocked |= seen_from(blocked, 3);
    blocked |= seen_from(blocked, 2 * reach - 6);
    return one_hole & ~two_holes & ~blocked;
}

/* Adds a dot and looks at the 20 lines through it, all at once. */
ALWAYS_INLINE Openings board_add_dot(Board *board, Point dot, uint32_t reach) {
    Openings openings;
    uint64_t dots = 0;
    uint64_t drawn = 0;
#pragma GCC unroll 4
    for (Direction direction = 0; direction < DIRECTIONS; direction++) {
        const uint32_t track = track_of(dot, direction);
        const uint32_t place = place_of(dot, direction);
        openings.anchors[direction] = move_make(dot, direction, 0);
        board->dots[track] |= UINT64_C(1) << place;
        dots |= (seen_from(board->dots[track], place - 4) & 0xffff) << 16 * direction;
        drawn |= (seen_from(board->starts[track], place - 4 - reach) & 0xffff) << 16 * direction;
    }
    openings.starts = legal_starts(dots, drawn, reach) & UINT64_C(0x001f001f001f001f);
    openings.holes = ~dots;
    return openings;
}

/* Draws a legal move, and leaves the list of moves and the hash to the caller. */
ALWAYS_INLINE Openings board_draw(Board *board, YomiMove move, uint32_t reach) {
    board->starts[move_track(move)] |= UINT64_C(1) << move_start(move);
    board->length++;
    return board_add_dot(board, move_dot(move), reach);
}

/* Call it while `starts` is not 0. */
static inline YomiMove openings_take(Openings *openings) {
    static const uint32_t units[DIRECTIONS] = {1, 256, 1 + 256, 1U - 256};
    const uint32_t guards = 0x4040; /* keep a borrow in x or y from the next byte */
    const uint32_t bit = (uint32_t)__builtin_ctzll(openings->starts);
    const uint32_t to_start = bit % 16 - 4;
    const uint32_t to_hole = to_start + (uint32_t)__builtin_ctzll(openings->holes >> bit);
    openings->starts &= openings->starts - 1;
    const YomiMove move = openings->anchors[bit / 16] + guards + to_hole * units[bit / 16];
    return (move & ~(3 * guards)) + (to_start << START_SHIFT);
}

/* The cross of 36 dots. */
void board_start(Board *board, uint32_t reach);

/* Plays a legal move. */
void board_play(Board *board, YomiMove move, uint32_t reach);

/* The smallest rectangle around the dots, on the plane. */
typedef struct Bounds {
    Point first, last;
} Bounds;

Bounds board_bounds(const Board *board);

/* Where a move's dot lies on the plane, given the bounds before or after the move. */
Point bounds_locate(Bounds bounds, YomiMove move);

#endif
