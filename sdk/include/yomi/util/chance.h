/* Nature's moves, the seats' scores and the players' views, for any game: each function also works
 * where the game lacks the extension. Look the extensions up once, with yomi_rules. */
#ifndef YOMI_UTIL_CHANCE_H
#define YOMI_UTIL_CHANCE_H

#include <yomi/ext/chance.h>
#include <yomi/ext/draft/hidden.h>
#include <yomi/ext/seats.h>
#include <yomi/util/instance.h>
#include <yomi/util/random.h>

YOMI_BEGIN_DECLS

/* A game with the extensions that change its rules. Each is NULL if the game lacks it. */
typedef struct YomiRules {
    const YomiGame *game;
    const YomiChance *chance;
    const YomiHidden *hidden;
    const YomiSeats *seats;
} YomiRules;

static inline YomiRules yomi_rules(const YomiGame *game) {
    const YomiRules rules = {game, YOMI_EXTENSION(YomiChance, game, YOMI_CHANCE),
                             YOMI_EXTENSION(YomiHidden, game, YOMI_HIDDEN),
                             YOMI_EXTENSION(YomiSeats, game, YOMI_SEATS)};
    return rules;
}

/* The YomiHandles bits that a plugin must declare to be handed this game. */
static inline uint32_t yomi_rules_needs(const YomiRules *rules) {
    return (rules->chance ? (uint32_t)YOMI_HANDLES_CHANCE : 0) |
           (rules->hidden ? (uint32_t)YOMI_HANDLES_HIDDEN : 0) |
           (rules->game->players > 2 ? (uint32_t)YOMI_HANDLES_SEATS : 0);
}

static inline bool yomi_is_chance(const YomiRules *rules, const YomiState *state) {
    return rules->chance && rules->chance->is_chance(rules->game, state);
}

/* Draws one of nature's legal moves and returns its place in `outcomes`. It takes one number from
 * `random`, so two games that share a stream get the same dice. */
static inline uint32_t yomi_draw_outcome(const YomiRules *rules, const YomiState *state,
                                         const YomiMove *outcomes, uint32_t count,
                                         YomiRandom *random) {
    double left = yomi_random_unit(random);
    for (uint32_t i = 0; i + 1 < count; i++) {
        left -= rules->chance->probability(rules->game, state, outcomes[i]);
        if (left < 0) {
            return i;
        }
    }
    return count - 1;
}

/* The place in `moves` of a random move: by its probability for nature, uniformly for a player. */
static inline uint32_t yomi_draw_move(const YomiRules *rules, const YomiState *state,
                                      const YomiMove *moves, uint32_t count, YomiRandom *random) {
    return yomi_is_chance(rules, state) ? yomi_draw_outcome(rules, state, moves, count, random)
                                        : yomi_random_below(random, count);
}

/* One seat's result in a finished game, with any number of players. */
static inline YomiValue yomi_seat_score(const YomiRules *rules, const YomiState *state,
                                        uint32_t seat) {
    const YomiGame *game = rules->game;
    if (rules->seats) {
        return rules->seats->score(game, state, seat);
    }
    const YomiValue score = game->score(game, state);
    return game->player(game, state) == seat ? score : 0 - score;
}

/* Writes the state that `viewer` may be shown: a copy, or one drawn from the viewer's view. `to` is
 * never `from`. */
static inline void yomi_state_for(const YomiRules *rules, const YomiState *from, uint32_t viewer,
                                  YomiRandom *random, YomiState *to) {
    if (rules->hidden) {
        rules->hidden->draw(rules->game, from, viewer, random, to);
    } else {
        memcpy(to, from, rules->game->state_size);
    }
}

YOMI_END_DECLS
#endif
