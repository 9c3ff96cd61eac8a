/* What the files of the go plugin share. */
#ifndef GO_GO_H
#define GO_GO_H

#include "board.h"

#include <yomi/ext/board.h>
#include <yomi/ext/draft/board_steps.h>
#include <yomi/ext/draft/ownership.h>
#include <yomi/ext/drawing.h>
#include <yomi/ext/fields.h>
#include <yomi/ext/planes.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/records.h>
#include <yomi/ext/symmetries.h>
#include <yomi/util/numbers.h>
#include <yomi/yomi.h>

#define GO_MAX_KOMI YOMI_GO_MAX_AREA
#define GO_COLUMNS "ABCDEFGHJKLMNOPQRST"

typedef struct GoGame {
    YomiGame base;
    uint32_t size; /* these three describe the opening position; a state has its own */
    uint32_t handicap;
    float komi;
    bool superko;
    YomiPlanes planes;
    YomiLook look;
} GoGame;

/* The positions that superko forbids. */
typedef struct GoHistory {
    uint32_t count;
    /* The colours that ever stood on each point. Only a stone that returns can repeat a position.
     */
    uint8_t visitors[YOMI_GO_POINTS];
    uint64_t hashes[YOMI_GO_MAX_LENGTH];
} GoHistory;

/* Under simple ko a state ends before `history`. */
typedef struct GoState {
    YomiGoPosition position;
    GoHistory history;
} GoState;

static inline const GoGame *go_game(const YomiGame *game) {
    return (const GoGame *)game;
}

static inline YomiGoPosition *go_position(YomiState *state) {
    return (YomiGoPosition *)state;
}

/* ext/board.h numbers the points row by row. */
static inline YomiGoPoint go_numbered_point(const YomiGoPosition *position, uint32_t number) {
    return yomi_go_point(number % position->size, number / position->size);
}

/* rules.c */
uint32_t go_legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves);
void go_play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to);
bool go_is_over(const YomiGame *game, const YomiState *state);
/* Why a point or a pass is illegal, as in "is suicide"; NULL if it is legal. */
const char *go_objection(const YomiGame *game, const YomiState *state, YomiGoPoint point);
void go_forget_history(const YomiGame *game, YomiState *state);
extern const YomiGoView go_view;
extern const YomiPlayout go_playout;

/* setup.c */
void go_start(const YomiGame *game, YomiState *state);
void go_clear(const YomiGame *game, uint32_t size, float komi, YomiState *state);
/* Puts the stones of a grid on an empty board. Returns a stone without liberties, or 0. */
YomiGoPoint go_arrange(YomiGoPosition *position, const uint8_t cells[YOMI_GO_POINTS]);
/* Writes the points of a fixed handicap; false if the size has no such handicap. */
bool go_handicap(uint32_t size, uint32_t stones, YomiGoPoint points[YOMI_BOARD_MAX_HANDICAP]);
uint32_t go_max_handicap(uint32_t size);
extern const YomiBoard go_board;

/* judge.c */
extern const YomiOwnership go_ownership;
void go_judge(const YomiGame *game, const YomiState *state, YomiEvaluator *policy,
              YomiRandom *random, YomiVerdict *verdict);

/* planes.c */
void go_describe_planes(GoGame *go);

/* notation.c */
void go_format_point(YomiGoPoint point, char text[YOMI_MOVE_TEXT]);
void go_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                    char text[YOMI_MOVE_TEXT]);
bool go_parse_move(const YomiGame *game, const YomiState *state, const char *text, YomiMove *move,
                   YomiError *error);
void go_format_position(const YomiGame *game, const YomiState *state,
                        char text[YOMI_POSITION_TEXT]);
bool go_parse_position(const YomiGame *game, const char *text, YomiState *state, YomiError *error);

/* sgf_read.c */
extern const YomiRecords go_records;

extern const YomiBoardSteps go_board_steps;
extern const YomiDrawing go_drawing;
extern const YomiFields go_fields;
extern const YomiSymmetries go_symmetries;

#endif
