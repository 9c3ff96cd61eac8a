/* Playouts against exact expectations and against a replay of their moves. */
#include "setting.h"

#include <yomi/ext/move_codes.h>
#include <yomi/ext/playout.h>

static YomiStack *rollout_stack(const char *game, const char *options) {
    return test_stack("%s[evaluator.r]\nplugin = rollout\n%s\n", game, options);
}

/* The mean score of uniformly random play, for `player`. */
static double expectation(const YomiGame *game, const YomiState *state, uint32_t player) {
    YomiMove moves[MOST_MOVES];
    const uint32_t count = game->legal_moves(game, state, moves);
    if (count == 0) {
        return yomi_value_for(game, state, player, game->score(game, state));
    }
    YomiState *child = yomi_states_new(game, 1);
    double total = 0;
    for (uint32_t i = 0; i < count; i++) {
        game->play(game, state, moves[i], child);
        total += expectation(game, child, player);
    }
    free(child);
    return total / count;
}

Test(rollout, averages_to_the_exact_expectation_when_turns_do_not_alternate) {
    for (uint32_t margins = 0; margins < 2; margins++) {
        YomiStack *stack =
            rollout_stack(maze(test_format("margins = %u", margins)), "playouts=20000");
        const YomiGame *game = yomi_stack_game(stack);
        YomiEvaluator *rollout = test_evaluator(stack, "r");
        for (uint32_t room = 330; room < 345; room++) {
            const YomiState *state = test_state(game, test_format("%u", room));
            if (game->is_over(game, state)) {
                continue;
            }
            const YomiValue value = rollout->evaluate(rollout, state);
            const double mean =
                margins ? value : (2 * yomi_win_probability(game, value) - 1) * game->max_score;
            cr_assert_float_eq(mean, expectation(game, state, game->player(game, state)), 1.0);
        }
    }
}

/* Othello has a playout of its own, and shogi only the core. */
Test(rollout, a_trace_replays_to_the_score) {
    const char *const games[] = {guessed("othello"), guessed("shogi\ncap = 200")};
    for (size_t g = 0; g < YOMI_COUNT(games); g++) {
        YomiStack *stack = rollout_stack(games[g], "");
        const YomiGame *game = yomi_stack_game(stack);
        const YomiMoveCodes *encoder = YOMI_EXTENSION(YomiMoveCodes, game, YOMI_MOVE_CODES);
        YomiEvaluator *rollout = test_evaluator(stack, "r");
        const YomiSimulation *simulation = YOMI_EXTENSION(YomiSimulation, rollout, YOMI_SIMULATION);
        YomiRandom random = yomi_random(3);
        for (uint32_t round = 0; round < 20; round++) {
            YomiMove moves[MOST_MOVES];
            YomiMove legal[MOST_MOVES];
            uint32_t codes[MOST_MOVES];
            YomiTrace trace = {moves, codes, 0};
            const YomiValue score =
                simulation->simulate(rollout, test_state(game, NULL), &random, &trace);
            YomiState *state = test_state(game, NULL);
            bool agrees = true;
            for (uint32_t i = 0; agrees && i < trace.length; i++) {
                uint32_t code = 0;
                encoder->encode(game, state, &moves[i], 1, &code);
                agrees = code == codes[i] && yomi_is_legal(game, state, moves[i], legal);
                game->play(game, state, moves[i], state);
            }
            cr_assert(agrees && game->is_over(game, state));
            cr_assert_eq(score, yomi_value_for(game, state, 0, game->score(game, state)));
        }
    }
}

Test(rollout, takes_its_moves_from_the_policy) {
    YomiStack *stack =
        rollout_stack(guessed("othello"), "policy = inner\n[evaluator.inner]\nplugin = rollout");
    YomiEvaluator *outer = test_evaluator(stack, "r");
    YomiEvaluator *inner = test_evaluator(stack, "inner");
    const YomiState *state = test_state(yomi_stack_game(stack), NULL);
    for (uint32_t i = 0; i < 10; i++) {
        cr_assert_eq(outer->evaluate(outer, state), inner->evaluate(inner, state));
    }
    test_assert_contains(
        test_refusal("%s[evaluator.r]\nplugin = rollout\npolicy = e\n", guessed("othello")),
        "yomi.simulation/1, which the evaluator 'e' lacks");
}
