/* Othello's view: the layout of its states and moves, for plugins that work on this game alone.
 * A game that offers the extension promises this layout. othello_bits.h has the rules. */
#ifndef YOMI_VIEWS_OTHELLO_H
#define YOMI_VIEWS_OTHELLO_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

/* Its table is a bare YomiExtension. */
#define YOMI_OTHELLO_VIEW "yomi.othello-view/1"

/* A move is a square, or the pass. Square and bit 0 is a1, 1 is b1, and 63 is h8. */
#define YOMI_OTHELLO_SQUARES 64
#define YOMI_OTHELLO_PASS 64
#define YOMI_OTHELLO_MAX_PLAYED 60

typedef struct YomiOthelloState {
    uint64_t mover;    /* the discs of the side to move */
    uint64_t opponent; /* the other side's */
    uint64_t flipped;  /* the discs that the last move turned over */
    uint32_t player;   /* 0 is Black */
    uint32_t played;   /* discs on the board, less the first four */
} YomiOthelloState;

static inline const YomiOthelloState *yomi_othello_state(const YomiState *state) {
    return (const YomiOthelloState *)state;
}

YOMI_END_DECLS
#endif
