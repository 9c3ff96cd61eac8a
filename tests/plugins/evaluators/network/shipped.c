/* The shipped Go networks, through the manifests that users include and override. */
#include "support.h"

#include <yomi/ext/priors.h>

#define EMPTY "........."

static YomiStack *go(const char *manifest, const char *keys) {
    return test_stack("include = %s/%s.ini\n%s\n", test_source_path("manifests"), manifest, keys);
}

Test(shipped, on_the_full_board_the_first_move_is_in_a_corner) {
    YomiStack *stack = go("go-19x19", "[player.best]\nsimulations = 1");
    const YomiGame *game = yomi_stack_game(stack);
    YomiEvaluator *network = test_evaluator(stack, "go-network");
    YomiState *state = test_state(game, NULL);
    YomiMove moves[362];
    float priors[362];
    const uint32_t count = game->legal_moves(game, state, moves);
    TEST_EXTENSION(YomiPriors, network, YOMI_PRIORS)->priors(network, state, moves, count, priors);
    float in_corners = 0;
    for (uint32_t i = 0; i < count; i++) {
        const char *name = test_move_text(game, state, moves[i]);
        const long row = strtol(name + 1, NULL, 10);
        const bool is_corner =
            strchr("CDQR", name[0]) && (labs(row - 10) == 6 || labs(row - 10) == 7);
        in_corners += is_corner ? priors[i] : 0;
    }
    cr_expect_gt(in_corners, 0.9, "%g", in_corners);
}

Test(shipped, on_the_small_board_it_knows_who_is_ahead) {
    YomiStack *stack = go("go-9x9", "");
    const YomiGame *game = yomi_stack_game(stack);
    YomiEvaluator *network = test_evaluator(stack, "go-network");
    const char *const rows[] = {"..X...X..", "..O...O.."};
    for (uint32_t i = 0; i < 2; i++) { /* one side has all four star points */
        const YomiState *state =
            test_state(game, test_format(EMPTY "/" EMPTY "/%s/" EMPTY "/" EMPTY "/" EMPTY
                                               "/%s/" EMPTY "/" EMPTY " X 7.5",
                                         rows[i], rows[i]));
        const float chance = yomi_win_probability(game, network->evaluate(network, state));
        cr_expect(i == 0 ? chance > 0.8 : chance < 0.2, "%u: %g", i, chance);
    }
}

Test(shipped, the_player_takes_other_boards_rules_and_parts) {
    const char *const changes[] = {
        "[game]\nsize = 13\nkomi = 0.5\nko = superko\nhandicap = 4", "[game]\nsize = 5",
        "[evaluator.patterns]\nweights =", "[evaluator.playouts]\npolicy =",
        "[evaluator.network]\nplugin = go-uniform"};
    for (size_t i = 0; i <= YOMI_COUNT(changes); i++) {
        const bool is_own = i == YOMI_COUNT(changes);
        YomiStack *stack =
            go("go-9x9", test_format("[player.best]\nsimulations = 30\nmemory = 4\n%s",
                                     is_own ? "priors = patterns" : changes[i]));
        const YomiGame *game = yomi_stack_game(stack);
        YomiState *state = test_state(game, NULL);
        const YomiResult result = test_search(test_player(stack, "best"), state);
        cr_expect_eq(result.nodes, 30);
        cr_expect_str_neq(test_move_text(game, state, result.move), "pass");
    }
}

Test(shipped, with_another_komi_the_player_trusts_only_its_playouts) {
    const char *keys =
        "[player.best]\nsimulations = 100\nmemory = 4\nvalue_mix = 1\n[game]\nkomi = ";
    for (int32_t sign = -1; sign <= 1; sign += 2) {
        YomiStack *stack = go("go-9x9", test_format("%s%d", keys, 60 * sign));
        const YomiGame *game = yomi_stack_game(stack);
        const YomiResult result = test_search(test_player(stack, "best"), test_state(game, NULL));
        cr_expect_gt(yomi_win_probability(game, (float)-sign * result.value), 0.8);
    }
}

Test(shipped, without_a_limit_the_player_searches_less_than_one_without_a_network) {
    YomiStack *stack = go("go-9x9", "[game]\nsize = 5\n[player.best]\nmemory = 4\nsolver = false");
    const YomiState *state = test_state(yomi_stack_game(stack), NULL);
    cr_expect_eq(test_search(test_player(stack, "best"), state).nodes, 1000);
}
