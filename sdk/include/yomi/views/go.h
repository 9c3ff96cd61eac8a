/* The go plugin's view: its position, for policies and evaluators. Any thread.
 * go_tactics.h reads fights from it, and go_playout.h holds what playout policies share. */
#ifndef YOMI_VIEWS_GO_H
#define YOMI_VIEWS_GO_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_GO_VIEW "yomi.go-view/1"

#define YOMI_GO_MIN_SIZE 5
#define YOMI_GO_MAX_SIZE 19
#define YOMI_GO_MAX_AREA (YOMI_GO_MAX_SIZE * YOMI_GO_MAX_SIZE)
#define YOMI_GO_MAX_LENGTH 1024 /* a game that lasts this many moves is scored as it stands */

/* Every size lives in the bottom left of one grid. Rows share a column of edge, and two rows of
 * edge lie below and above, so two steps from the board stay inside the arrays. */
#define YOMI_GO_STRIDE (YOMI_GO_MAX_SIZE + 1)
#define YOMI_GO_POINTS ((YOMI_GO_MAX_SIZE + 4) * YOMI_GO_STRIDE + 4)

/* An index into the grid. Point 0 is on no board: it is the pass, and "no point". It is as wide
 * as an address, so that the step to a neighbour costs no instruction. */
typedef size_t YomiGoPoint;
#define YOMI_GO_PASS 0U

typedef enum YomiGoCell {
    YOMI_GO_EMPTY = 0,
    YOMI_GO_BLACK = 1,
    YOMI_GO_WHITE = 2,
    YOMI_GO_EDGE = 3
} YomiGoCell;

/* Connected stones. One of them, the head, names the chain. */
typedef struct YomiGoChain {
    uint16_t liberties;   /* exact */
    uint16_t liberty_sum; /* of their points, modulo 2^16: in atari, the last liberty */
    uint32_t stones;
} YomiGoChain;

typedef struct YomiGoPosition {
    uint64_t hash; /* of the stones alone */
    float komi;
    uint32_t size;
    YomiGoCell mover;
    YomiGoPoint ko; /* forbidden to the mover */
    YomiGoPoint last, before_last;
    uint32_t passes;       /* in a row */
    uint32_t length;       /* moves played */
    uint32_t prisoners[2]; /* taken by Black and by White */
    uint32_t captured;     /* by the last move; their points end `empties` */
    uint32_t empty_count;

    uint8_t cells[YOMI_GO_POINTS]; /* YomiGoCell */
    /* The 3x3 code: the cells of the eight neighbours, two bits each, direction 0 lowest. */
    uint16_t codes[YOMI_GO_POINTS];
    /* Each stone's chain. Other points have chain 0, which is never short of liberties. */
    uint16_t heads[YOMI_GO_POINTS];
    uint16_t next[YOMI_GO_POINTS];      /* links a chain's stones in a ring */
    YomiGoChain chains[YOMI_GO_POINTS]; /* by head */
    uint16_t empties[YOMI_GO_MAX_AREA]; /* in no order */
    uint16_t empty_index[YOMI_GO_POINTS];
} YomiGoPosition;

typedef struct YomiGoView {
    YomiExtension base;

    /* Plays a pass or a point that yomi_go_is_legal allows. It keeps no superko history. */
    void (*play)(YomiGoPosition *position, YomiGoPoint point);

    /* Black's area less White's and the komi, with every stone taken as alive. */
    float (*score)(const YomiGoPosition *position);
} YomiGoView;

/* A state starts with its position. */
static inline const YomiGoPosition *yomi_go_position(const YomiState *state) {
    return (const YomiGoPosition *)state;
}

/* Columns count from the left and rows from the bottom, from 0. */
static inline YomiGoPoint yomi_go_point(uint32_t column, uint32_t row) {
    return (row + 2) * YOMI_GO_STRIDE + column + 1;
}

static inline uint32_t yomi_go_column(YomiGoPoint point) {
    return (uint32_t)point % YOMI_GO_STRIDE - 1;
}

static inline uint32_t yomi_go_row(YomiGoPoint point) {
    return (uint32_t)point / YOMI_GO_STRIDE - 2;
}

/* A move is its point under the board's size, so that it can be mirrored without its state. */
static inline YomiMove yomi_go_move(uint32_t size, YomiGoPoint point) {
    return point == YOMI_GO_PASS ? YOMI_GO_PASS : size << 16 | (uint32_t)point;
}

static inline YomiGoPoint yomi_go_move_point(YomiMove move) {
    return move & 0xffff;
}

/* See ext/move_codes.h. */
static inline uint32_t yomi_go_move_code(YomiGoCell mover, YomiGoPoint point) {
    return (mover == YOMI_GO_WHITE ? YOMI_GO_POINTS : 0) + (uint32_t)point;
}

/* Directions 0 to 3 are north, east, south and west; 4 to 7 lie an eighth of a turn clockwise of
 * those. Direction d ^ 2 is opposite to d. */
static inline YomiGoPoint yomi_go_neighbour(YomiGoPoint point, uint32_t direction) {
    enum { UP = YOMI_GO_STRIDE };
    static const int32_t steps[8] = {UP, 1, -UP, -1, UP + 1, 1 - UP, -UP - 1, UP - 1};
    return point + (YomiGoPoint)steps[direction];
}

/* Put it before a short loop over directions in hot code: steps then become constants. */
#define YOMI_GO_UNROLL _Pragma("GCC unroll 8")

static inline YomiGoCell yomi_go_other(YomiGoCell colour) {
    return (YomiGoCell)(colour ^ 3);
}

static inline const YomiGoChain *yomi_go_chain(const YomiGoPosition *position, YomiGoPoint point) {
    return &position->chains[position->heads[point]];
}

static inline uint32_t yomi_go_liberties(const YomiGoPosition *position, YomiGoPoint point) {
    return yomi_go_chain(position, point)->liberties;
}

static inline YomiGoCell yomi_go_code_cell(uint32_t code, uint32_t direction) {
    return (YomiGoCell)(code >> 2 * direction & 3);
}

/* Bit 2d is set where direction d holds this cell. */
static inline uint32_t yomi_go_code_matches(uint32_t code, YomiGoCell cell) {
    const uint32_t different = code ^ 0x5555U * cell;
    return ~(different | different >> 1) & 0x5555;
}

/* Keeps directions 0 to 3 of such matches. */
#define YOMI_GO_ADJACENT 0x55U

/* The code with Black and White exchanged. */
static inline uint32_t yomi_go_code_swap(uint32_t code) {
    return code ^ ((code ^ code >> 1) & 0x5555) * 3;
}

/* Whether the point is enclosed by `colour`, with too few enemies on its diagonals to break in. */
static inline bool yomi_go_code_is_eye(uint32_t code, YomiGoCell colour) {
    const uint32_t walls = YOMI_GO_ADJACENT * colour; /* an edge has both colours' bits */
    if ((code & walls) != walls) {
        return false;
    }
    const uint32_t enemies = yomi_go_code_matches(code, yomi_go_other(colour));
    return (yomi_go_code_matches(code, YOMI_GO_EDGE) ? enemies : enemies & (enemies - 1)) == 0;
}

/* Whether a stone of `colour` on an empty point would be left without a liberty. */
static inline bool yomi_go_is_suicide(const YomiGoPosition *position, YomiGoPoint point,
                                      YomiGoCell colour) {
    if (yomi_go_code_matches(position->codes[point], YOMI_GO_EMPTY) & YOMI_GO_ADJACENT) {
        return false;
    }
    bool breathes = false;
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) {
        const YomiGoPoint near = yomi_go_neighbour(point, direction);
        /* It needs a friend with a liberty to spare, or an enemy without one. */
        breathes |= position->cells[near] ==
                    (yomi_go_liberties(position, near) == 1 ? yomi_go_other(colour) : colour);
    }
    return !breathes;
}

/* Whether the mover may play on an empty point, superko aside. */
static inline bool yomi_go_is_legal(const YomiGoPosition *position, YomiGoPoint point) {
    return point != position->ko && !yomi_go_is_suicide(position, point, position->mover);
}

YOMI_END_DECLS
#endif
