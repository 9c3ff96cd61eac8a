/* Finds out whether both players can share their weights, in a game without planes.
 *
 * They can if every game has an image that the second player opens. The opening position gets its
 * turn changed, and random games are replayed from there, as for a symmetry. */
#include "matcher.h"

enum { MAX_TRIED_BYTES = 16384 };

/* Borrows from the position after the first move the byte that hands the turn over. Going through
 * the text mends a hash, and lets the game refuse the result. */
static bool hand_over(const Probe *probe, YomiState *start, YomiState *scratch) {
    const YomiGame *game = probe->game;
    const uint8_t *before = (const uint8_t *)probe->states;
    uint32_t later = 0;
    while (game->player(game, probe_state(probe, later)) == 0) {
        if (++later == probe->count) {
            return false;
        }
    }
    const uint8_t *after = (const uint8_t *)probe_state(probe, later);
    for (uint32_t at = 0; at < yomi_tighter(game->state_size, MAX_TRIED_BYTES); at++) {
        if (before[at] == after[at]) {
            continue;
        }
        yomi_state_copy(game, probe->states, scratch);
        ((uint8_t *)scratch)[at] = after[at];
        if (game->player(game, scratch) == 1) {
            char text[YOMI_POSITION_TEXT];
            YomiError ignored;
            game->format_position(game, scratch, text);
            if (game->parse_position(game, text, start, &ignored) &&
                game->player(game, start) == 1) {
                return true;
            }
        }
    }
    return false;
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
    Turns turns;
    turns_find(&turns, board, matcher->inputs, probe, matcher->images.states);
    for (uint32_t i = 0; sound && !swap->features && i < turns.count; i++) {
        sound = !turn_games(&turns.list[i], board, matcher->inputs, probe, &matcher->images) ||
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
