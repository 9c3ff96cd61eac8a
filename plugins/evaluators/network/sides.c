/* Finds out whether both players can share their weights, in a game without planes.
 *
 * They can if every game has an image that the second player opens. The opening position gets its
 * turn changed, and random games are replayed from there, as for a symmetry. */
#include "matcher.h"

static uint8_t byte_of(const Probe *probe, uint32_t position, uint32_t at) {
    return ((const uint8_t *)probe_state(probe, position))[at];
}

/* Whether a byte only says whose turn it is. `second` is a position of the second player. */
static bool is_turn_flag(const Probe *probe, uint32_t at, uint32_t second) {
    const YomiGame *game = probe->game;
    bool holds = true;
    for (uint32_t i = 1; holds && i < probe->count; i++) {
        const uint32_t player = game->player(game, probe_state(probe, i));
        holds = byte_of(probe, i, at) == byte_of(probe, player == 0 ? 0 : second, at);
    }
    return holds;
}

static bool counts_moves(const Probe *probe, uint32_t at) {
    bool holds = true;
    for (uint32_t i = 1; holds && i < probe->count; i++) {
        holds =
            probe->opens[i] || byte_of(probe, i, at) == (uint8_t)(byte_of(probe, i - 1, at) + 1);
    }
    return holds;
}

/* Makes the opening position with the second player to move. Only bytes that show the turn change,
 * since a game need not survive a state that is nonsense. Going through the text mends a hash, and
 * lets the game refuse the result. */
static bool hand_over(const Probe *probe, YomiState *start, YomiState *scratch) {
    const YomiGame *game = probe->game;
    uint32_t second = 0;
    while (game->player(game, probe_state(probe, second)) == 0) {
        if (++second == probe->count) {
            return false;
        }
    }
    yomi_state_copy(game, probe->states, scratch);
    uint8_t *bytes = (uint8_t *)scratch;
    for (uint32_t at = 0; at < game->state_size; at++) {
        if (bytes[at] != byte_of(probe, second, at) && is_turn_flag(probe, at, second)) {
            bytes[at] = byte_of(probe, second, at);
        }
    }
    /* A count is the last resort, since it also shifts any limit on the game's length. */
    for (uint32_t at = 0; at < game->state_size && game->player(game, scratch) == 0; at++) {
        bytes[at] = (uint8_t)(bytes[at] + counts_moves(probe, at));
    }
    if (game->player(game, scratch) != 1) {
        return false;
    }
    char text[YOMI_POSITION_TEXT];
    YomiError ignored;
    game->format_position(game, scratch, text);
    return game->parse_position(game, text, start, &ignored) && game->player(game, start) == 1;
}

static bool find_swap(Matcher *matcher, const Board *board, Symmetry *swap, YomiError *error) {
    const Probe *probe = matcher->probe;
    bool sound = true;
    for (uint32_t guess = 0; sound && !swap->features && guess < MIRROR_GUESSES; guess++) {
        sound = !mirror_games(probe, &matcher->axes, guess, &matcher->images) ||
                matcher_run(matcher, swap, error);
    }
    if (!sound || swap->features) {
        return sound;
    }
    Isometries isometries;
    isometries_find(&isometries, board, matcher->inputs, probe, matcher->images.states);
    for (uint32_t i = 0; sound && !swap->features && i < isometries.count; i++) {
        sound = !isometry_replay(&isometries.list[i], board, matcher->inputs, probe,
                                 &matcher->images) ||
                matcher_run(matcher, swap, error);
    }
    return sound;
}

/* The second player must not go blind to what the random games were too few to match. */
static void keep_unmatched(uint16_t *map, uint32_t count) {
    for (uint32_t i = 0; map && i < count; i++) {
        map[i] = map[i] == NO_CODE ? (uint16_t)i : map[i];
    }
}

bool sides_discover(Inputs *inputs, const Probe *probe, const Board *board, YomiError *error) {
    const YomiGame *game = probe->game;
    if (game->players != 2 || game->player(game, probe->states) != 0) {
        return true;
    }
    YomiState *start = yomi_states_new(game, 2);
    Matcher matcher = {0};
    const bool sound = (start || yomi_fail_memory(error)) &&
                       (!hand_over(probe, start, yomi_state_at(game, start, 1)) ||
                        (matcher_init(&matcher, inputs, probe, start, error) &&
                         find_swap(&matcher, board, &inputs->swap, error)));
    if (sound) {
        keep_unmatched(inputs->swap.features, inputs->features);
        keep_unmatched(inputs->swap.codes, inputs->move_codes);
    }
    matcher_destroy(&matcher);
    free(start);
    return sound;
}
