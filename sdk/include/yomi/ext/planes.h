/* Game extension: shows a position as planes on a grid, and says where on the grid each move
 * happens. Networks learn from it, Python gets arrays from it, and the browser draws a clickable
 * board from it. Any thread of any process.
 *
 * A position is a set of features, each present or absent. The first planes * rows * columns of
 * them lie on the grid, such as "a black stone at row 2, column 3". The `facts` after them hold for
 * the whole position, such as "White has a pawn in hand". A game without a grid has no planes, one
 * row, one column and only facts. Show a count as several features: at least 1, at least 2, ...
 *
 * The grid is seen from one fixed side, whoever is to move. Row 0 is at the top, column 0 is at the
 * left, and a cell is row * columns + column. Leave out whose turn it is: YomiGame.player tells. */
#ifndef YOMI_EXT_PLANES_H
#define YOMI_EXT_PLANES_H

#include <yomi/ext/look.h>
#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_PLANES "yomi.draft.planes/1"

#define YOMI_MAX_FEATURES (1U << 20)
#define YOMI_NO_CELL UINT32_MAX

/* The eight ways to map a grid onto itself. The last four need a square grid. */
typedef enum YomiGridMap {
    YOMI_GRID_IDENTITY = 1,
    YOMI_GRID_MIRROR_COLUMNS = 2, /* left and right change places */
    YOMI_GRID_MIRROR_ROWS = 4,    /* top and bottom change places */
    YOMI_GRID_HALF_TURN = 8,
    YOMI_GRID_TRANSPOSE = 16, /* rows become columns */
    YOMI_GRID_TURN_RIGHT = 32,
    YOMI_GRID_TURN_LEFT = 64,
    YOMI_GRID_ANTI_TRANSPOSE = 128, /* the mirror through the other diagonal */
    YOMI_GRID_ALL = 255
} YomiGridMap;

/* How people draw the grid. */
typedef enum YomiGridShape {
    YOMI_GRID_SQUARES = 0,
    YOMI_GRID_POINTS = 1,  /* pieces stand where lines cross, as in Go */
    YOMI_GRID_HEXAGONS = 2 /* each row is half a cell to the right of the one above, as in Hex */
} YomiGridShape;

/* Where a move happens. It is returned by value, so its layout is final. */
typedef struct YomiGridMove {
    uint32_t from; /* the cell that a piece leaves, or YOMI_NO_CELL */
    uint32_t to;   /* YOMI_NO_CELL for a move off the grid, such as a pass */
    uint32_t kind; /* tells apart the moves with the same cells: a promotion, the piece dropped */
} YomiGridMove;

typedef struct YomiPlanes {
    YomiExtension base;
    uint32_t planes, rows, columns, facts; /* at most YOMI_MAX_FEATURES features in all */

    /* Adds the position's features to `bits` with yomi_add_feature; the caller has cleared them.
     * A game with hidden information shows only what `viewer` has seen. Others ignore `viewer`. */
    void (*observe)(const YomiGame *game, const YomiState *state, uint32_t viewer, uint64_t *bits);

    /* Everything below is optional. */

    /* Where a legal move happens. Nature's moves never come here or to move_index. */
    YomiGridMove (*locate)(const YomiGame *game, const YomiState *state, YomiMove move);
    uint32_t move_kinds; /* every `kind` is below it; 0 counts as 1 */
    bool moves_pieces;   /* some move has a `from` */

    /* A legal move's own number, below `move_count`. If this is NULL, util/planes.h numbers the
     * moves from `locate`. Two moves of one position should not share a number. */
    uint32_t (*move_index)(const YomiGame *game, const YomiState *state, YomiMove move);
    uint32_t move_count;

    /* YomiGridMap bits: the maps that leave the rules as they are. They move cells only, so every
     * plane, fact and kind of move must keep its meaning under them. */
    uint32_t symmetries;

    /* One YomiGridMap if the two players' roles are alike, or else 0. Planes 2k and 2k + 1 then
     * show the same thing for the first and the second player, and so do facts. Swapping each such
     * pair and mapping the grid gives the same position with the roles exchanged. */
    uint32_t swap_sides;

    YomiGridShape shape;

    /* For each plane, a short UTF-8 text to draw on its cells: "" draws a plain piece, and NULL
     * draws nothing. Plane p belongs to player p % players. Without labels, each player's first
     * plane is drawn as plain pieces and the others show their number. */
    const char *const *labels;

    /* Colours, figures, coordinates and pieces in hand for the browser's board. */
    const YomiLook *look;
} YomiPlanes;

static inline void yomi_add_feature(uint64_t *bits, uint32_t feature) {
    bits[feature / 64] |= UINT64_C(1) << feature % 64;
}

YOMI_END_DECLS
#endif
