/* What self-play learns, against minimax and value iteration. Runs are counted in games, so none
 * depends on the clock. */
#include "optimal.h"
#include "support.h"

#include <yomi/ext/draft/learner.h>
#include <yomi/ext/priors.h>
#include <yomi/util/store.h>

static const char *noughts(void) {
    return test_format("[game]\nplugin = %s\n", test_build_path("tests/noughts.so"));
}

static const char *write_training(const char *game, const char *player, const char *keys) {
    return test_write("train.ini",
                      test_format("%s[evaluator.e]\nplugin = network\nwidth = 128\n"
                                  "[player.p]\nevaluator = e\n%s\n[train]\nplugin = selfplay\n"
                                  "evaluator = e\noutput = out.weights\nmemory = 8\n%s\n",
                                  game, player, keys));
}

static YomiStack *learned(const char *game, const char *player) {
    return test_stack(
        "%s[evaluator.e]\nplugin = network\nweights = %s\n[player.p]\nevaluator = e\n%s\n", game,
        test_scratch_path("out.weights"), player);
}

/* Counts the games that the searcher loses against every line of play. */
static uint32_t losses(YomiSearcher *searcher, const YomiGame *game, const YomiState *state,
                       uint32_t seat) {
    YomiMove moves[9];
    uint32_t count = game->legal_moves(game, state, moves);
    if (count == 0) {
        return yomi_value_for(game, state, seat, game->score(game, state)) < 0;
    }
    if (game->player(game, state) == seat) {
        moves[0] = test_search(searcher, state).move;
        count = 1;
    }
    uint32_t lost = 0;
    for (uint32_t i = 0; i < count; i++) {
        YomiState *child = test_state(game, NULL);
        game->play(game, state, moves[i], child);
        lost += losses(searcher, game, child, seat);
    }
    return lost;
}

static uint32_t losses_without_search(void) {
    YomiStack *stack = learned(noughts(), "plugin = alphabeta\ndepth = 1\nmemory = 0");
    const YomiGame *game = yomi_stack_game(stack);
    YomiSearcher *searcher = test_player(stack, "p");
    return losses(searcher, game, test_state(game, NULL), 0) +
           losses(searcher, game, test_state(game, NULL), 1);
}

/* After the first, fourth, second and fifth square, the third wins at once. */
static float prior_of_third_in_a_row(const YomiGame *game, YomiEvaluator *evaluator) {
    YomiState *state = test_state(game, NULL);
    YomiMove squares[9];
    game->legal_moves(game, state, squares);
    const uint32_t played[] = {0, 3, 1, 4};
    for (size_t i = 0; i < YOMI_COUNT(played); i++) {
        game->play(game, state, squares[played[i]], state);
    }
    YomiMove moves[9];
    float priors[9];
    const uint32_t count = game->legal_moves(game, state, moves);
    cr_assert_eq(moves[0], squares[2]);
    TEST_EXTENSION(YomiPriors, evaluator, YOMI_PRIORS)
        ->priors(evaluator, state, moves, count, priors);
    return priors[0];
}

#define BESTFIRST "plugin = bestfirst\nmemory = 1\ntemperature = 0.1"

Test(selfplay, it_learns_never_to_lose_at_noughts_and_crosses_and_goes_on_where_it_stopped) {
    const char *manifest = write_training(noughts(), BESTFIRST,
                                          "player = p\nnodes = 300\ngrowth = 0\ntree = 1\ngames = "
                                          "2\nexploration = 0.3\nfitting = 0.5\nwindow = 1");
    const cJSON *first = test_json(TEST_YOMI("train", manifest, "--json"));
    cr_expect_gt(losses_without_search(), 0);
    const TestRun run = TEST_YOMI("train", manifest, "--json", "--set", "train.games=2000");
    test_assert_contains(run.err, test_format("and %.0f games", test_number(first, "games")));
    cr_expect_geq(test_number(test_json(run), "games"), 2000);
    cr_expect_eq(losses_without_search(), 0);
}

Test(selfplay, a_table_of_patterns_learns_noughts_and_crosses_over_two_runs) {
    const char *manifest = write_training(noughts(), BESTFIRST,
                                          "player = p\nnodes = 300\ngrowth = 0\ntree = 1\ngames = "
                                          "1000\nexploration = 0.3\nfitting = 0.5\nwindow = 1");
    for (uint32_t run = 1; run <= 2; run++) {
        const cJSON *figures = test_json(
            TEST_YOMI("train", manifest, "--json", "--set", "evaluator.e.patterns=blocks"));
        cr_expect_geq(test_number(figures, "games"), 1000 * run);
    }
    /* A player that picks at random loses about 600 lines. */
    const uint32_t lost = losses_without_search();
    cr_expect_lt(lost, 20, "%u", lost);

    /* The game has 4,520 unfinished positions, and the rows of no others may have moved. */
    YomiEvaluator *evaluator = test_evaluator(learned(noughts(), BESTFIRST), "e");
    const YomiLearner *learner = TEST_EXTENSION(YomiLearner, evaluator, YOMI_LEARNER);
    float *weights = YOMI_NEW(float, learner->weight_count);
    learner->first_weights(evaluator, 1, weights);
    uint32_t learned_rows = 0;
    for (uint32_t row = 1; row <= learner->table_rows; row++) {
        learned_rows += weights[learner->weight_count - row * YOMI_ROW_WIDTH] != 0;
    }
    free(weights);
    cr_expect(learned_rows > 1000 && learned_rows <= 4520, "%u", learned_rows);
}

static uint64_t digest_of_run(const char *jobs, const char *setting) {
    const char *manifest =
        write_training(noughts(), BESTFIRST, "player = p\nnodes = 300\ngames = 200");
    const char *output = test_scratch_path(test_format("%s %s.weights", jobs, setting));
    test_json(TEST_YOMI("train", manifest, "--json", "--jobs", jobs, "--set", setting, "--set",
                        test_format("train.output=%s", output), "--set",
                        "evaluator.e.patterns=blocks"));
    const YomiBytes bytes = test_read(output);
    return yomi_hash_bytes(0, bytes.data, bytes.length);
}

Test(selfplay, the_weights_depend_on_the_seed_and_not_on_the_workers) {
    const uint64_t digest = digest_of_run("1", "train.seed=1");
    cr_expect_eq(digest_of_run("3", "train.seed=1"), digest);
    cr_expect_neq(digest_of_run("1", "train.seed=2"), digest);
}

Test(selfplay, the_longest_opening_limits_the_random_moves) {
    const uint64_t digest = digest_of_run("1", "train.openings=0");
    cr_expect_eq(digest_of_run("1", "train.longest_opening=0"), digest);
    cr_expect_neq(digest_of_run("1", "train.longest_opening=2"), digest);
}

Test(selfplay, it_learns_pig_to_within_a_percent_of_the_optimal_player) {
    const char *game = "[game]\nplugin = pig\ntarget = 20\n";
    const char *player = "plugin = expectiminimax\ndepth = 1\nmemory = 0";
    test_json(TEST_YOMI(
        "train",
        write_training(game, player, "player = p\nnodes = 0\ngames = 12000\nreuse = 1\nbatch = 64"),
        "--json"));
    YomiStack *stack = learned(game, player);
    static PigSolution solution;
    pig_solve(&solution, 20);
    PigPlayer ours = pig_player(yomi_stack_game(stack), test_player(stack, "p"),
                                test_state(yomi_stack_game(stack), NULL));
    const double wins = (pig_wins_against(&solution, &ours.policy, 0) +
                         pig_wins_against(&solution, &ours.policy, 1)) /
                        2;
    cr_expect_gt(wins, 0.49, "%g", wins);
}

Test(selfplay, it_fits_the_moves_and_results_of_records) {
    /* In every game the first player wins by column 2, and the second plays column 6. */
    const char *games = "";
    for (uint32_t i = 0; i < 40; i++) {
        games = test_format("%s2 6 2 6 2 6 2\n", games);
    }
    test_write("games.moves", games);
    const char *game = "[game]\nplugin = connect4\n";
    const char *manifest = write_training(
        game, BESTFIRST,
        "records = games.moves\nepochs = 100\nholdout = 0.3\nbatch = 32\npolicy = 1");
    const cJSON *figures = test_json(TEST_YOMI("train", manifest, "--json", "--jobs", "2"));
    /* The mirror makes the first move a toss-up between columns 2 and 6. */
    cr_expect_geq(test_number(figures, "held_out_guessed"), 6.0 / 7 - 1e-9);
    YomiStack *stack = learned(game, BESTFIRST);
    YomiEvaluator *evaluator = test_evaluator(stack, "e");
    YomiState *state = test_state(yomi_stack_game(stack), NULL);
    cr_expect_gt(evaluator->evaluate(evaluator, state), 0.5);
    test_play(yomi_stack_game(stack), state, "2");
    cr_expect_lt(evaluator->evaluate(evaluator, state), -0.5);
}

Test(selfplay, a_checkpoint_of_another_network_or_a_damaged_one_is_refused) {
    const char *manifest =
        write_training(noughts(), BESTFIRST, "player = p\nnodes = 10\ngames = 2");
    test_json(TEST_YOMI("train", manifest, "--json"));
    const TestRun other = TEST_YOMI("train", manifest, "--set", "evaluator.e.width=256");
    cr_expect_eq(other.status, 2);
    test_assert_contains(other.err,
                         "out.weights.checkpoint/selfplay: it is of another game or network");

    const char *path = test_scratch_path("out.weights.checkpoint/selfplay");
    YomiBytes payload;
    YomiError error = {0};
    cr_assert(yomi_store_read(path, "selfplay", 1, NULL, &payload, &error));
    memset(payload.data + payload.length - 4, 0xFF, 4);
    cr_assert(yomi_store_write(path, "selfplay", 1, payload.data, payload.length, &error));
    free(payload.data);
    test_assert_contains(TEST_YOMI("train", manifest).err, "the checkpoint is damaged");
}

Test(selfplay, decided_games_end_early) {
    const char *manifest = write_training("[game]\nplugin = hex\nsize = 5\n", BESTFIRST,
                                          "player = p\nnodes = 100\ngrowth = 0\ngames = 300");
    const cJSON *whole = test_json(TEST_YOMI("train", manifest, "--json"));
    const cJSON *cut =
        test_json(TEST_YOMI("train", manifest, "--json", "--set", "train.decided=0.5", "--set",
                            "train.output=cut.weights"));
    cr_expect_lt(test_number(cut, "game_length"), test_number(whole, "game_length") - 1);
}

Test(selfplay, a_shared_searcher_keeps_larger_trees) {
    const char *manifest =
        write_training("[game]\nplugin = connect4\n", BESTFIRST,
                       "player = p\nnodes = 200\ngrowth = 0\ntree = 4\ngames = 100");
    const cJSON *apart = test_json(TEST_YOMI("train", manifest, "--json"));
    const cJSON *shared =
        test_json(TEST_YOMI("train", manifest, "--json", "--set", "train.share_searcher=true",
                            "--set", "train.output=shared.weights"));
    cr_expect_gt(test_number(shared, "examples") / test_number(shared, "game_length"),
                 1.1 * test_number(apart, "examples") / test_number(apart, "game_length"));
}

/* With so high a temperature, the move played says nothing of which one the search liked. */
Test(selfplay, with_visits_the_policy_learns_from_the_search_and_not_from_the_move_played) {
    const char *manifest =
        write_training(noughts(), "plugin = mcts\nsolver = false\ntemperature = 100\nmemory = 1",
                       "player = p\nnodes = 200\ngrowth = 0\ngames = 1500\npolicy = 1");
    float wins[2];
    for (uint32_t visits = 0; visits < 2; visits++) {
        const char *output = test_scratch_path(test_format("%u.weights", visits));
        test_json(TEST_YOMI("train", manifest, "--json", "--set",
                            test_format("train.visits=%s", visits ? "true" : "false"), "--set",
                            test_format("train.output=%s", output)));
        YomiStack *stack =
            test_stack("%s[evaluator.e]\nplugin = network\nweights = %s\n", noughts(), output);
        wins[visits] = prior_of_third_in_a_row(yomi_stack_game(stack), test_evaluator(stack, "e"));
    }
    cr_expect(wins[1] > 0.5 && wins[1] > 1.5 * wins[0], "%g and %g", wins[0], wins[1]);
}
