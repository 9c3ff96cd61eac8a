/* Extensions for three or more players: a score and a value for each seat. Only plugins that
 * declare YOMI_HANDLES_SEATS are handed such a game. */
#ifndef YOMI_EXT_SEATS_H
#define YOMI_EXT_SEATS_H

#include <yomi/evaluator.h>
#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_MAX_SEATS 8

/* A game with more than two players must offer this. Any thread of any process. */
#define YOMI_SEATS "yomi.draft.seats/1"

typedef struct YomiSeats {
    YomiExtension base;

    /* One seat's result in a finished game. Higher is better, the seats' scores sum to 0, and
     * YomiGame.score is that of the side to move. */
    YomiValue (*score)(const YomiGame *game, const YomiState *state, uint32_t seat);
} YomiSeats;

/* An evaluator's, on its thread. Without it, searchers take the mover's gain to be the other
 * seats' loss in equal parts. */
#define YOMI_SEAT_VALUES "yomi.draft.seat-values/1"

typedef struct YomiSeatValues {
    YomiExtension base;

    /* Writes the value of an unfinished game for each seat. */
    void (*evaluate)(YomiEvaluator *evaluator, const YomiState *state, YomiValue *values);
} YomiSeatValues;

YOMI_END_DECLS
#endif
