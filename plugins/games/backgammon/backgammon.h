/* What the files of backgammon share: the state, and how rolls and plays are packed into moves.
 *
 * Each side numbers the points its own way: its checkers enter from the bar at 25, travel from 24
 * down to 1, and are borne off to 0. One side's point p is the other side's 25 - p. */
#ifndef BACKGAMMON_H
#define BACKGAMMON_H

#include <yomi/ext/drawing.h>
#include <yomi/ext/planes.h>
#include <yomi/ext/records.h>
#include <yomi/util/text.h>
#include <yomi/yomi.h>

enum { OFF = 0, HOME_POINTS = 6, POINTS = 24, BAR = 25, PLACES = 26, CHECKERS = 15, FACES = 6 };

/* A double moves four of 15 checkers, which may repeat: at most (18 choose 4) ways. */
enum { MAX_STEPS = 4, MAX_PLAYS = 3060 };

/* Checkers could be sent back for ever, so the game is drawn after this many rolls and plays. */
enum { MAX_LENGTH = 2000 };

struct YomiState {
    uint8_t checkers[2][PLACES]; /* by side, and by that side's own numbers */
    uint8_t mover;
    uint8_t dice[2]; /* the higher one first; 0 before the roll */
    uint8_t opening; /* 1 before the roll that decides who starts */
    uint16_t length; /* moves so far */
};

/* Nature's move is a roll. In the opening, the first die is the first player's and the second die
 * the other's. Later the higher one comes first. */
static inline YomiMove roll_of(uint32_t first, uint32_t second) {
    return first * 8 + second;
}

/* A player's move is a whole play: a byte for each step of one die, the highest origin in the
 * lowest byte. A play without steps is a pass. */
enum { PASS = 0, STEP_BITS = 8 };

static inline YomiMove step_of(uint32_t from, uint32_t die) {
    return from * 8 + die;
}

/* These two read the first step of a play. */
static inline uint32_t step_from(YomiMove play) {
    return (play & 0xFF) / 8;
}

static inline uint32_t step_to(YomiMove play) {
    const uint32_t die = play % 8;
    return step_from(play) > die ? step_from(play) - die : OFF;
}

/* Whether the mover would hit a lone checker by landing on this point. */
static inline bool is_blot(const YomiState *state, uint32_t point) {
    return point != OFF && state->checkers[1 - state->mover][BAR - point] == 1;
}

static inline bool has_borne_off(const YomiState *state, uint32_t side) {
    return state->checkers[side][OFF] == CHECKERS;
}

/* plays.c */

/* Lists the plays of the rolled dice, one for each position that they reach. */
uint32_t list_plays(const YomiState *state, YomiMove *plays);

/* Moves a checker by the play's first step, and returns whether it hit. */
bool make_step(YomiState *state, YomiMove play);

/* notation.c */
void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                 char text[YOMI_MOVE_TEXT]);
bool parse_move(const YomiGame *game, const YomiState *state, const char *text, YomiMove *move,
                YomiError *error);

/* Reads two dice, as in "31" or "3-1". */
bool parse_dice(YomiSpan text, uint8_t dice[2]);

/* position.c */
void format_position(const YomiGame *game, const YomiState *state, char text[YOMI_POSITION_TEXT]);
bool parse_position(const YomiGame *game, const char *text, YomiState *state, YomiError *error);

/* mat_reader.c and mat_writer.c */
bool mat_detect(const char *data, size_t length);
bool mat_read(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
              YomiError *error);
bool mat_write(const YomiGame *game, const YomiRecord *record, FILE *out, YomiError *error);

extern const YomiPlanes backgammon_planes;
extern const YomiDrawing backgammon_drawing;

#endif
