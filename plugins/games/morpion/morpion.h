/* What the files of the Morpion Solitaire plugin share. */
#ifndef MORPION_H
#define MORPION_H

#include "board.h"

#include <yomi/ext/draft/rebuilding.h>
#include <yomi/ext/drawing.h>
#include <yomi/ext/planes.h>
#include <yomi/ext/policy_playout.h>
#include <yomi/ext/records.h>
#include <yomi/util/text.h>

enum { REACH_TOUCHING = 3, REACH_DISJOINT = 4, QUANTILES = 1024 };

typedef struct Morpion {
    YomiGame game;
    uint32_t reach; /* see moves_collide */
    YomiPolicyPlayout policy_playout;
    float quantiles[QUANTILES + 1]; /* of the exponential distribution */
    Board opening;
} Morpion;

static inline const Morpion *morpion_of(const YomiGame *game) {
    return (const Morpion *)game;
}

static inline const Board *board_of(const YomiState *state) {
    return (const Board *)state;
}

static inline const char *rule_name(const Morpion *morpion) {
    return morpion->reach == REACH_TOUCHING ? "5T" : "5D";
}

/* playout.c */
extern const YomiPlayout uniform_playout;

/* rebuilding.c */
extern const YomiRebuilding morpion_rebuilding;

/* race.c: fills `policy_playout` and `quantiles`. */
void race_prepare(Morpion *morpion);

/* notation.c: a move as Pentasol writes it, "(x,y) direction offset". */
typedef struct Notation {
    Point dot;
    char direction;
    const char *offset;
} Notation;

Notation notation_of(Bounds bounds, YomiMove move);

/* Takes "(x,y)" from the front of `rest`. */
bool notation_take_point(YomiSpan *rest, Point *point);

/* How a file counts: where the cross's corner is, and whether offsets have the opposite sign. */
typedef struct Frame {
    Point reference;
    bool is_reversed;
} Frame;

/* Reads a move, and names the rule that an illegal one breaks. */
bool notation_read(const Morpion *morpion, const Board *board, YomiSpan text, Frame frame,
                   YomiMove *move, YomiError *error);

/* position.c */
void position_format(const YomiGame *game, const YomiState *state, char text[YOMI_POSITION_TEXT]);
bool position_parse(const YomiGame *game, const char *text, YomiState *state, YomiError *error);

/* pentasol.c */
extern const YomiRecords morpion_records;

/* planes.c */
extern const YomiPlanes morpion_planes;

/* drawing.c */
extern const YomiDrawing morpion_drawing;

#endif
