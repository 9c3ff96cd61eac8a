/* Game extension: sets up and scores a square board of stones, as GTP needs. Any thread.
 *
 * A state carries its own size and komi. A point is row * size + column, with A1 (bottom left)
 * as 0. Player 0 is Black. */
#ifndef YOMI_EXT_BOARD_H
#define YOMI_EXT_BOARD_H

#include <yomi/evaluator.h>
#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_BOARD "yomi.board/1"

#define YOMI_BOARD_MAX_POINTS 625 /* GTP names no point beyond 25 by 25 */
#define YOMI_BOARD_MAX_HANDICAP 9
#define YOMI_BOARD_COLUMNS "ABCDEFGHJKLMNOPQRSTUVWXYZ"

typedef enum YomiSide { YOMI_SIDE_FIRST = 0, YOMI_SIDE_SECOND = 1, YOMI_SIDE_NONE = 2 } YomiSide;

typedef enum YomiStatus {
    YOMI_STATUS_EMPTY = 0,
    YOMI_STATUS_ALIVE = 1,
    YOMI_STATUS_DEAD = 2,
    YOMI_STATUS_SEKI = 3
} YomiStatus;

/* A position as people would score it. The caller owns it, so its layout is final. */
typedef struct YomiVerdict {
    float lead; /* Black's, after komi */
    YomiStatus statuses[YOMI_BOARD_MAX_POINTS];
    uint16_t strings[YOMI_BOARD_MAX_POINTS]; /* of each stone: the lowest point connected to it */
} YomiVerdict;

typedef struct YomiBoard {
    YomiExtension base;

    /* Writes an empty board with the game's komi and Black to move; false for a size that the
     * game does not have. */
    bool (*clear)(const YomiGame *game, uint32_t size, YomiState *state);

    /* The points along one edge. */
    uint32_t (*size)(const YomiGame *game, const YomiState *state);

    float (*komi)(const YomiGame *game, const YomiState *state);

    /* False for a komi out of the game's range. */
    bool (*set_komi)(const YomiGame *game, YomiState *state, float komi);

    /* Gives `player` the turn, and reopens a game that passes have ended. If it already is that
     * player's turn in an unfinished game, nothing changes. */
    void (*set_player)(const YomiGame *game, YomiState *state, uint32_t player);

    /* Adds a setup stone and keeps the turn. False, with nothing changed, if the point is taken
     * or any stones would be left without a liberty. */
    bool (*place)(const YomiGame *game, YomiState *state, uint32_t point, uint32_t player);

    /* Writes the points of GTP's fixed handicap; false if a board of this size has no such
     * handicap. Place them for Black and give White the turn. */
    bool (*handicap)(const YomiGame *game, uint32_t size, uint32_t stones,
                     uint32_t points[YOMI_BOARD_MAX_HANDICAP]);

    /* Writes whose stone stands on each point. */
    void (*stones)(const YomiGame *game, const YomiState *state, YomiSide *sides);

    /* Decides which stones are dead, and scores the position without them. It may play the game
     * out with `policy`, which is NULL or offers YOMI_SIMULATION, on that evaluator's thread. */
    void (*judge)(const YomiGame *game, const YomiState *state, YomiEvaluator *policy,
                  YomiRandom *random, YomiVerdict *verdict);
} YomiBoard;

/* All that GTP needs to know of a game with one board and one opening position. */
#define YOMI_FIXED_BOARD "yomi.fixed-board/1"

typedef struct YomiFixedBoard {
    YomiExtension base;
    uint32_t size; /* the points along one edge */
} YomiFixedBoard;

YOMI_END_DECLS
#endif
