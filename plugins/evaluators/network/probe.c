/* Plays random games and keeps their positions. The seed is fixed, so that every process that loads
 * a game discovers the same inputs. */
#include "inputs.h"

enum { MAX_BYTES = 64 << 20, MIN_POSITIONS = 256 };

bool probe_make(Probe *probe, const YomiGame *game, uint32_t positions, YomiError *error) {
    const size_t affordable = MAX_BYTES / yomi_stride(game->state_size) + MIN_POSITIONS;
    const uint32_t wanted = positions < affordable ? positions : (uint32_t)affordable;
    *probe = (Probe){.game = game,
                     .states = yomi_states_new(game, (size_t)wanted + 1),
                     .played = YOMI_NEW(YomiMove, wanted),
                     .opens = YOMI_NEW(bool, (size_t)wanted + 1)};
    YomiMove *moves = YOMI_NEW(YomiMove, game->max_moves);
    if (!probe->states || !probe->played || !probe->opens || !moves) {
        free(moves);
        return yomi_fail_memory(error);
    }
    const YomiRules rules = yomi_rules(game);
    YomiRandom random = yomi_random(1);
    uint32_t length = 0;
    while (probe->count < wanted) {
        YomiState *state = yomi_state_at(game, probe->states, probe->count);
        if (length == 0) {
            memset(state, 0, game->state_size);
            game->start(game, state);
        }
        const uint32_t count = game->legal_moves(game, state, moves);
        if (count == 0 && length == 0) {
            break;
        }
        if (count == 0 || length == game->max_length) {
            length = 0;
            continue;
        }
        const YomiMove move = moves[yomi_draw_move(&rules, state, moves, count, &random)];
        probe->opens[probe->count] = length++ == 0;
        probe->played[probe->count++] = move;
        game->play(game, state, move, yomi_state_at(game, probe->states, probe->count));
    }
    free(moves);
    return probe->count > 0 || yomi_fail(error, "the game is over before its first move");
}

bool probe_make_images(Probe *images, const Probe *probe, const YomiState *start,
                       uint32_t positions) {
    const uint32_t count = (uint32_t)yomi_tighter(probe->count, positions);
    *images = (Probe){probe->game, count, yomi_states_new(probe->game, (size_t)count + 1),
                      YOMI_NEW(YomiMove, count), NULL};
    if (images->states) {
        yomi_state_copy(probe->game, start, images->states);
    }
    return images->states && images->played;
}

void probe_destroy(Probe *probe) {
    free(probe->states);
    free(probe->played);
    free(probe->opens);
    *probe = (Probe){0};
}
