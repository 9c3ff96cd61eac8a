/* How the browser dresses the grid of planes.h. It is plain data that lives as long as the game,
 * and every member may be 0 or NULL. Colours are 0xRRGGBB, and 0 is the default colour. */
#ifndef YOMI_EXT_LOOK_H
#define YOMI_EXT_LOOK_H

#include <yomi/base.h>

YOMI_BEGIN_DECLS

/* What a plane draws on its cells. The plane's label is written on top. */
typedef enum YomiFigure {
    YOMI_FIGURE_NONE = 0,
    YOMI_FIGURE_DISC = 1,
    YOMI_FIGURE_TILE = 2,  /* fills the cell */
    YOMI_FIGURE_WEDGE = 3, /* points away from its owner, as in shogi */
    YOMI_FIGURE_DOT = 4,
    YOMI_FIGURE_LINE_RIGHT = 5, /* from the middle of the cell to the middle of its neighbour */
    YOMI_FIGURE_LINE_DOWN = 6,
    YOMI_FIGURE_LINE_DOWN_RIGHT = 7,
    YOMI_FIGURE_LINE_UP_RIGHT = 8
} YomiFigure;

/* An element of an array, so its layout is final. */
typedef struct YomiPlaneLook {
    YomiFigure figure;
    uint32_t colour;
    uint32_t ink; /* the colour of the label */
} YomiPlaneLook;

/* Where a click plays a move, besides the move's own cell. */
typedef enum YomiReach {
    YOMI_REACH_CELL = 0,
    YOMI_REACH_COLUMN = 1, /* anywhere in its column, as in Connect Four */
    YOMI_REACH_GROUP = 2   /* on any connected cell of the same plane, as in SameGame */
} YomiReach;

/* A type of piece that players hold beside the board. It is described for the first player; the
 * plane and the facts of player p come p later. An element of an array, so its layout is final. */
typedef struct YomiReserve {
    uint32_t plane;      /* the plane that it looks like */
    uint32_t first_fact; /* "at least one"; "at least two" comes YomiGame.players later */
    uint32_t most;       /* how many of them a player can hold */
    uint32_t kind;       /* of the moves that put it on the board */
} YomiReserve;

typedef struct YomiLook {
    uint32_t size; /* sizeof(YomiLook) */
    uint32_t board_colour;
    const YomiPlaneLook *planes; /* one for each plane */
    YomiReach reach;

    /* Words between spaces. Words beyond the last player, column or row are ignored. */
    const char *player_names; /* as in "Black White" */
    const char *column_names; /* from the left */
    const char *row_names;    /* from the top */

    const YomiReserve *reserves;
    uint32_t reserve_count;

    /* For each player, the two edges that are painted in the player's colour, as in Hex: '|' for
     * top and bottom, '-' for left and right. */
    const char *edges;
} YomiLook;

YOMI_END_DECLS
#endif
