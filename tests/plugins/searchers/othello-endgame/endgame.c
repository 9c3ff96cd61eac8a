/* The solver against plain alpha-beta and published scores, and its limits. */
#include "support.h"

#define FFO_1 "--XXXXX--OOOXX-O-OOOXXOX-OXOXOXXOXXXOXXX--XOXOXX-XXXOOO--OOOOO-- X"

typedef struct Subject {
    YomiStack *stack;
    const YomiGame *game;
    YomiSearcher *solver;
} Subject;

static Subject subject(const char *options) {
    YomiStack *stack = test_stack("[game]\nplugin = othello\n[evaluator.e]\nplugin = pattern\n"
                                  "[player.inner]\nplugin = alphabeta\nevaluator = e\ndepth = 3\n"
                                  "[player.solver]\nplugin = othello-endgame\ninner = inner\n%s\n",
                                  options);
    return (Subject){stack, yomi_stack_game(stack), test_player(stack, "solver")};
}

static YomiValue plain_score(const YomiGame *game, YomiState *state, YomiValue alpha,
                             YomiValue beta) {
    YomiMove moves[64];
    const uint32_t count = game->legal_moves(game, state, moves);
    YomiState *child = yomi_state_at(game, state, 1);
    for (uint32_t i = 0; i < count && alpha < beta; i++) {
        game->play(game, state, moves[i], child);
        alpha = fmaxf(alpha, -plain_score(game, child, -beta, -alpha));
    }
    return count > 0 ? alpha : game->score(game, state);
}

/* Whether the line is legal, and ends the game with the result's value. */
static bool line_proves(const YomiGame *game, const YomiState *root, const YomiResult *result,
                        YomiState *state) {
    YomiMove scratch[64];
    yomi_state_copy(game, root, state);
    for (uint32_t i = 0; i < result->pv_length; i++) {
        if (!yomi_is_legal(game, state, result->pv[i], scratch)) {
            return false;
        }
        game->play(game, state, result->pv[i], state);
    }
    return result->pv[0] == result->move && game->is_over(game, state) &&
           yomi_value_for(game, state, game->player(game, root), game->score(game, state)) ==
               result->value;
}

/* Lopsided boards give passes, wipeouts, early ends and many stable discs. */
static const char *random_position(YomiRandom *random, uint32_t empties) {
    const double black = yomi_random_unit(random);
    char squares[64];
    for (uint32_t i = 0; i < 64; i++) {
        squares[i] = "OX"[yomi_random_unit(random) < black];
    }
    for (uint32_t i = 0; i < empties; i++) {
        squares[yomi_random_below(random, 64)] = '-';
    }
    return test_format("%.64s X", squares);
}

Test(endgame, equals_plain_alpha_beta_on_both_paths) {
    setenv("YOMI_PORTABLE", "1", 1);
    const Subject portable = subject("memory = 1");
    unsetenv("YOMI_PORTABLE");
    const Subject of = subject("memory = 1");
    const YomiGame *game = of.game;
    YomiState *states = yomi_states_new(game, 32);
    YomiRandom random = yomi_random(1);
    for (uint32_t i = 0; i < 600; i++) {
        const uint32_t empties = 1 + i / 2 % 11;
        YomiState *root = test_state(game, i % 2 ? random_position(&random, empties) : NULL);
        test_play_random(game, root, &random, i % 2 ? 0 : 60 - empties);
        if (game->is_over(game, root)) {
            continue;
        }
        const YomiResult result = test_search(of.solver, root);
        const YomiResult twin = test_search(portable.solver, root);
        const char *text = test_position_text(game, root);
        cr_assert(twin.move == result.move && twin.nodes == result.nodes, "%s", text);
        cr_assert(result.flags == YOMI_RESULT_PROVEN, "%s", text);
        cr_assert(line_proves(game, root, &result, states), "%s", text);
        yomi_state_copy(game, root, states);
        cr_assert_eq(result.value, plain_score(game, states, -64, 64), "%s", text);
        game->play(game, root, result.move, states);
        cr_assert_eq(result.value, -plain_score(game, states, -64, 64), "%s", text);
    }
    free(states);
}

Test(endgame, an_evaluator_changes_only_the_effort) {
    const Subject plain = subject("empties = 20");
    const Subject guided = subject("empties = 20\nevaluator = e");
    const YomiState *ffo_1 = test_state(plain.game, FFO_1);
    const YomiResult result = test_search(guided.solver, ffo_1);
    cr_assert_eq(result.value, 18);
    cr_assert_str_eq(test_move_text(plain.game, ffo_1, result.move), "g8");

    YomiRandom random = yomi_random(2);
    uint64_t nodes[2] = {0, 0};
    for (uint32_t i = 0; i < 6; i++) {
        YomiState *state = test_state(plain.game, NULL);
        test_play_random(plain.game, state, &random, 44);
        const YomiResult results[] = {test_search(plain.solver, state),
                                      test_search(guided.solver, state)};
        cr_assert_eq(results[0].value, results[1].value);
        nodes[0] += results[0].nodes;
        nodes[1] += results[1].nodes;
    }
    cr_assert_lt(nodes[1], nodes[0]);
}

Test(endgame, solves_ffo_1_to_19) {
    const Subject of = subject("empties = 20\nevaluator = e");
    const TestRecords set = test_records(of.game, test_shared_path("othello/ffo/fforum-1-19.obf"));
    cr_assert_eq(set.count, 19);
    for (const YomiRecord *problem = set.games; problem < set.games + set.count; problem++) {
        const YomiValue value = test_search(of.solver, problem->start).value;
        cr_assert_eq(yomi_value_for(of.game, problem->start, 0, value), problem->score);
    }
}

Test(endgame, hands_earlier_positions_to_the_inner_player) {
    const Subject of = subject("empties = 13");
    const YomiState *state = test_state(of.game, FFO_1); /* 14 empty squares */
    const YomiResult result = test_search(of.solver, state);
    const YomiResult inner = test_search(test_player(of.stack, "inner"), state);
    cr_assert(result.flags == 0 && result.move == inner.move && result.nodes == inner.nodes);
}

Test(endgame, reset_forgets_everything) {
    const Subject of = subject("");
    const YomiState *state = test_state(of.game, FFO_1);
    const uint64_t first = test_search(of.solver, state).nodes;
    cr_assert_lt(test_search(of.solver, state).nodes, first);
    of.solver->reset(of.solver, 9);
    cr_assert_eq(test_search(of.solver, state).nodes, first);
}

typedef struct Patience {
    YomiObserver observer;
    uint32_t polls;
} Patience;

static bool runs_out(YomiObserver *observer) {
    Patience *patience = (Patience *)observer;
    patience->polls -= patience->polls > 0;
    return patience->polls == 0;
}

Test(endgame, gives_up_a_hopeless_solve_at_any_limit) {
    const Subject of = subject("empties = 60\nevaluator = e");
    YomiState *state = test_state(of.game, NULL);
    test_play(of.game, state, "f5 d6 c3 d3 c4");
    Patience patience = {{sizeof(YomiObserver), runs_out, NULL}, 5};
    YomiRequest requests[] = {yomi_request(state), yomi_request(state), yomi_request(state),
                              yomi_request(state)};
    requests[0].seconds = 0.02;
    requests[1].nodes = 50000;
    requests[2].observer = &patience.observer;
    requests[3].depth = 2;
    for (size_t i = 0; i < YOMI_COUNT(requests); i++) {
        YomiResult result;
        YomiError error;
        YomiMove scratch[64];
        yomi_result_init(&result);
        cr_assert(of.solver->search(of.solver, &requests[i], &result, &error));
        cr_assert(result.flags == 0 && yomi_is_legal(of.game, state, result.move, scratch));
        cr_assert(i == 0 || result.nodes < 100000);
    }
}

Test(endgame, an_interrupted_solve_leaves_the_table_sound) {
    const Subject of = subject("");
    YomiRequest request = yomi_request(test_state(of.game, FFO_1));
    YomiResult result = {0};
    YomiError error;
    uint32_t attempts = 0;
    for (; result.flags != YOMI_RESULT_PROVEN; attempts++) {
        request.nodes += 500;
        yomi_result_init(&result);
        cr_assert(of.solver->search(of.solver, &request, &result, &error));
    }
    cr_assert(attempts > 3 && result.value == 18);
}
