/* Without selectivity, alpha-beta finds the value of plain minimax. */
#include "setting.h"

enum { DEEPEST = 24 };

/* Where only the winner counts, any win beats any evaluation, and a quick one a slow one. */
#define WON 1e6F

/* `states` starts with the position, and is scratch beyond it. */
static YomiValue minimax(const Setting *at, YomiState *states, uint32_t depth, uint32_t ply);

static YomiValue value_of_move(const Setting *at, YomiState *states, YomiMove move, uint32_t depth,
                               uint32_t ply) {
    const YomiGame *game = at->game;
    YomiState *child = yomi_state_at(game, states, 1);
    game->play(game, states, move, child);
    const YomiValue value = minimax(at, child, depth - 1, ply + 1);
    return yomi_value_for(game, child, game->player(game, states), value);
}

static YomiValue minimax(const Setting *at, YomiState *states, uint32_t depth, uint32_t ply) {
    const YomiGame *game = at->game;
    if (game->is_over(game, states)) {
        const YomiValue score = game->score(game, states);
        const bool as_it_is = score == 0 || (game->flags & YOMI_GAME_MARGINS);
        return as_it_is ? score : copysignf(WON - (float)ply, score);
    }
    if (depth == 0) {
        return at->evaluator->evaluate(at->evaluator, states);
    }
    YomiMove moves[MOST_MOVES];
    const uint32_t count = game->legal_moves(game, states, moves);
    YomiValue best = -INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        best = fmaxf(best, value_of_move(at, states, moves[i], depth, ply));
    }
    return best;
}

static YomiValue as_reported(const YomiGame *game, YomiValue value) {
    return fabsf(value) > WON / 2 ? copysignf(game->max_score, value) : value;
}

static YomiResult check_position(const Setting *at, uint32_t depth) {
    const YomiGame *game = at->game;
    YomiRequest request = yomi_request(at->state);
    request.depth = depth;
    const YomiResult result = search_as_asked(at, &request);

    YomiState *states = yomi_states_new(game, DEEPEST + 1);
    yomi_state_copy(game, at->state, states);
    const YomiValue expected = minimax(at, states, depth, 0);
    const YomiValue of_move = value_of_move(at, states, result.move, depth, 0);
    follow_line(at, &result, states);
    const YomiValue of_line = yomi_value_for(game, states, game->player(game, at->state),
                                             yomi_static_value(game, at->evaluator, states));
    free(states);
    cr_assert(result.value == as_reported(game, expected) && of_move == expected &&
                  of_line == result.value,
              "%s at depth %u: minimax %g, value %g, its move %g, its line %g",
              test_position_text(game, at->state), depth, expected, result.value, of_move, of_line);
    return result;
}

/* Searches each position deeply and then less so, and then a successor, all with the same table:
 * neither deeper nor older entries may leak into a value. */
static void check(const char *game, const char *options, uint32_t positions, uint32_t moves,
                  uint32_t depth) {
    Setting at = setting(game, "alphabeta", options);
    for (uint32_t i = 0; i < positions; i++) {
        shuffle(&at, moves);
        check_position(&at, depth);
        const YomiResult result = check_position(&at, 1 + i % depth);
        at.game->play(at.game, at.state, result.move, at.state);
        if (!at.game->is_over(at.game, at.state)) {
            check_position(&at, depth - 1);
        }
    }
}

Test(alphabeta, is_minimax_on_othello) {
    check(OTHELLO, "", 30, 62, 4);
    check(OTHELLO, "", 2, 62, 6);
}

Test(alphabeta, is_minimax_with_noise) {
    check(NOISY_OTHELLO, "", 8, 62, 5);
}

Test(alphabeta, is_minimax_when_turns_do_not_alternate) {
    for (uint32_t layout = 1; layout <= 8; layout++) {
        const char *options =
            test_format("layout = %u\nmargins = %s\nundo = %s", layout,
                        layout % 2 ? "true" : "false", layout > 6 ? "true" : "false");
        check(maze(options), "", 16, 20, 8);
    }
}

Test(alphabeta, is_minimax_on_other_games) {
    check(guessed("connect4"), "", 20, 40, 5);
    check(SHOGI, "selective = off", 6, 80, 2);
    check(SHOGI, "selective = off", 1, 30, 3);
}

Test(alphabeta, is_minimax_whatever_orders_the_moves) {
    const char *const options[] = {
        "memory = 0",     "killers = false",    "history = false",
        "priors = e",     "aspiration = false", "mate_distance = false",
        "margin = 0.001", "nodes = 1000000000", "multipv = 3",
    };
    for (size_t i = 0; i < YOMI_COUNT(options); i++) {
        check(maze(i % 2 ? "margins = false" : ""), options[i], 8, 20, 7);
    }
}

Test(alphabeta, says_proven_only_of_the_games_result) {
    uint32_t proven = 0;
    for (uint32_t round = 0; round < 4; round++) {
        const Setting at = setting(maze(round % 2 ? "margins = false" : ""), "alphabeta",
                                   round < 2 ? "" : "selective = on");
        YomiState *states = yomi_states_new(at.game, 100);
        for (uint32_t room = 399; room > 330; room--) {
            const YomiState *state = test_state(at.game, test_format("%u", room));
            YomiRequest request = yomi_request(state);
            for (request.depth = 1; request.depth < 12 && !at.game->is_over(at.game, state);
                 request.depth += 2) {
                const YomiResult result = search_as_asked(&at, &request);
                if (result.flags & YOMI_RESULT_PROVEN) {
                    yomi_state_copy(at.game, state, states);
                    cr_assert_eq(result.value, as_reported(at.game, minimax(&at, states, 99, 0)));
                    proven++;
                }
            }
        }
        free(states);
    }
    cr_assert_gt(proven, 400);
}

Test(alphabeta, multipv_reports_the_best_moves_in_order) {
    Setting at = setting(NOISY_OTHELLO, "alphabeta", "depth = 3\nmultipv = 3");
    YomiState *states = yomi_states_new(at.game, DEEPEST + 1);
    for (uint32_t i = 0; i < 20; i++) {
        shuffle(&at, 40);
        Watcher watcher = WATCHER(0);
        YomiRequest request = yomi_request(at.state);
        request.observer = &watcher.observer;
        cr_assert_eq(search_as_asked(&at, &request).move, watcher.ranks[0].move);

        YomiMove moves[MOST_MOVES];
        const uint32_t count = at.game->legal_moves(at.game, at.state, moves);
        yomi_state_copy(at.game, at.state, states);
        for (uint32_t rank = 0; rank < 3 && rank < count; rank++) {
            const YomiResult *line = &watcher.ranks[rank];
            uint32_t better = 0;
            uint32_t as_good = 0;
            for (uint32_t m = 0; m < count; m++) {
                const YomiValue value = value_of_move(&at, states, moves[m], 3, 0);
                better += value > line->value;
                as_good += value >= line->value;
            }
            cr_assert_eq(line->value, value_of_move(&at, states, line->move, 3, 0));
            cr_assert(better <= rank && rank < as_good);
            cr_assert(rank == 0 || line->move != line[-1].move);
        }
    }
    free(states);
}
