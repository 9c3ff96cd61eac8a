/* What the Go tests share. */
#ifndef TESTS_GO_TEST_H
#define TESTS_GO_TEST_H

#include <support.h>
#include <yomi/views/go.h>

/* `options` are lines of the [game] section. */
static inline const YomiGame *go_with(const char *options) {
    return yomi_stack_game(test_stack("[game]\nplugin = go\n%s\n", options));
}

/* The point with a name such as "D4". */
static inline YomiGoPoint go_at(const char *name) {
    return yomi_go_point((uint32_t)(name[0] - 'A' - (name[0] > 'I')),
                         (uint32_t)strtol(name + 1, NULL, 10) - 1);
}

/* Plays a random stone, or passes if there is none. It fills eyes too, for plenty of captures. */
static inline YomiMove go_play_any(const YomiGame *game, YomiState *state, YomiRandom *random) {
    YomiMove moves[YOMI_GO_MAX_AREA + 1];
    const uint32_t count = game->legal_moves(game, state, moves);
    const YomiMove move = moves[count > 1 ? yomi_random_below(random, count - 1) : 0];
    game->play(game, state, move, state);
    return move;
}

#endif
