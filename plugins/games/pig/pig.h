/* What the files of Pig share: the state and the game's options. */
#ifndef PIG_H
#define PIG_H

#include <yomi/ext/drawing.h>
#include <yomi/ext/planes.h>
#include <yomi/util/chance.h>
#include <yomi/yomi.h>

/* A player's moves. Nature's moves are the die's faces, 1 to 6. */
enum { FACES = 6, ROLL = FACES + 1, HOLD };

struct YomiState {
    uint16_t length; /* moves so far; last_move and it are history, which `hash` leaves out */
    uint16_t last_move;
    uint16_t mover;
    uint16_t rolling; /* 1 while the die is in the air */
    uint16_t turn_total;
    uint16_t banked[YOMI_MAX_SEATS];
};

typedef struct Pig {
    YomiGame game;
    YomiPlanes planes;
    uint32_t target;
} Pig;

static inline const Pig *pig_of(const YomiGame *game) {
    return (const Pig *)game;
}

/* The winner stays the side to move. */
static inline bool pig_is_won(const YomiGame *game, const YomiState *state) {
    return (uint32_t)state->banked[state->mover] + state->turn_total >= pig_of(game)->target;
}

YomiPlanes pig_planes(uint32_t players, uint32_t target);
extern const YomiDrawing pig_drawing;

#endif
