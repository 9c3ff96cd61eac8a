/* Turns a game into examples.
 *
 * A position's worth is learned from a blend of its own search's and the next position's blend, and
 * so in the end from the result: TD(lambda), with `lookahead` as lambda. */
#include "selfplay.h"

void lessons_add(SelfPlay *self, const YomiLesson *lesson) {
    Pile *pile = &self->lessons;
    uint8_t *room = pile_room(pile, sizeof(uint32_t) + self->learner->max_example_size);
    if (room) {
        const uint32_t size =
            self->learner->encode(self->scribe, lesson, (YomiExample *)(room + sizeof size));
        memcpy(room, &size, sizeof size);
        pile->length += sizeof size + size;
        pile->count++;
    }
}

/* Blends a search's worth into each seat's. The mover's gain is the others' loss, in equal parts.
 */
static void blend(const SelfPlay *self, const Ply *ply, float seats[YOMI_MAX_SEATS]) {
    const uint32_t players = self->rules.game->players;
    const bool starts_afresh = ply->is_random || isnan(seats[ply->mover]);
    for (uint32_t seat = 0; seat < players; seat++) {
        const float own = seat == ply->mover ? ply->worth : -ply->worth / (float)(players - 1);
        seats[seat] =
            starts_afresh ? own : own + (float)self->brief.lookahead * (seats[seat] - own);
    }
}

void lessons_add_game(SelfPlay *self, uint32_t length, const float results[YOMI_MAX_SEATS]) {
    float seats[YOMI_MAX_SEATS];
    memcpy(seats, results, sizeof seats);
    for (Ply *ply = self->plies + length; ply-- > self->plies;) {
        if (!isnan(ply->worth) || ply->is_random) {
            blend(self, ply, seats);
        }
        ply->worth = seats[ply->mover];
    }
    const YomiGame *game = self->rules.game;
    yomi_state_copy(game, self->state, self->last);
    yomi_state_copy(game, self->start, self->state);
    for (const Ply *ply = self->plies; ply < self->plies + length; ply++) {
        if (ply->is_lesson && (ply->is_chosen || !isnan(ply->worth))) {
            const YomiLesson lesson = {self->state, ply->worth,
                                       ply->is_chosen ? ply->move : YOMI_NO_MOVE, self->last,
                                       ply->shares.count > 0 ? &ply->shares : NULL};
            lessons_add(self, &lesson);
        }
        game->play(game, self->state, ply->move, self->state);
    }
}
