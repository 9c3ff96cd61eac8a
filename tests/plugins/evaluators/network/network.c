/* The network's gradients against finite differences, its integer play against its floating-point
 * learning, its discoveries against what the games hold, and its files. */
#include "pupil.h"

Test(network, gradients_agree_with_finite_differences) {
    check_gradient("connect4", "");
    check_gradient(noughts(""), "");
    check_gradient("pig\ntarget = 20", "");
    check_gradient("connect4", "patterns = lines");
    check_gradient("connect4", RESIDUAL);
    check_gradient("shogi", RESIDUAL);
}

Test(network, it_plays_with_the_values_and_priors_that_it_learns) {
    const char *const stacks[][2] = {{"othello", ""},
                                     {"shogi", ""},
                                     {"hex\nsize = 5", ""},
                                     {noughts(""), ""},
                                     {"pig", ""},
                                     {"hex\nsize = 5", RESIDUAL},
                                     {"othello", "patterns = lines"},
                                     {noughts(""), "patterns = blocks"}};
    for (size_t s = 0; s < YOMI_COUNT(stacks); s++) {
        Pupil pupil = pupil_new(stacks[s][0], stacks[s][1]);
        Setting *at = &pupil.at;
        const YomiWorth scale = yomi_worth(at->game);
        for (uint32_t i = 0; i < 20; i++) {
            shuffle(at, 40);
            YomiMove moves[MOST_MOVES];
            float priors[MOST_MOVES];
            const uint32_t count = at->game->legal_moves(at->game, at->state, moves);
            TEST_EXTENSION(YomiPriors, at->evaluator, YOMI_PRIORS)
                ->priors(at->evaluator, at->state, moves, count, priors);
            const YomiValue value = at->evaluator->evaluate(at->evaluator, at->state);
            teach(&pupil, 0, 1, moves[i % count]);
            const YomiLosses losses = study(&pupil, 1, NULL, NULL);
            cr_expect_float_eq(2 * exp(-losses.value) - 1, yomi_worth_of_value(&scale, value),
                               0.01);
            cr_expect_float_eq(losses.policy, -logf(priors[i % count]), 0.02);
        }
        pupil_free(&pupil);
    }
}

Test(network, large_rows_of_patterns_add_up_in_play_as_they_do_in_learning) {
    Pupil pupil = pupil_new("connect4", "patterns = lines");
    const YomiLearner *learner = pupil.learner;
    const uint32_t table = learner->weight_count - learner->table_rows * YOMI_ROW_WIDTH;
    for (uint32_t i = 0; i < learner->weight_count; i++) {
        /* Tiny other weights keep the value away from a certain result. */
        pupil.weights[i] = i < table ? pupil.weights[i] / 300 : i % 3 == 0 ? -50.F : 40.F;
    }
    YomiError error = {0};
    cr_assert(learner->store(pupil.at.evaluator, 0, pupil.weights, &error));
    const YomiWorth scale = yomi_worth(pupil.at.game);
    for (uint32_t i = 0; i < 10; i++) {
        shuffle(&pupil.at, 30);
        const YomiValue value = pupil.at.evaluator->evaluate(pupil.at.evaluator, pupil.at.state);
        teach(&pupil, 0, 1, YOMI_NO_MOVE);
        cr_expect_gt(fabsf(value), 0.01);
        cr_expect_float_eq(2 * exp(-study(&pupil, 1, NULL, NULL).value) - 1,
                           yomi_worth_of_value(&scale, value), 0.001);
    }
    pupil_free(&pupil);
}

Test(network, every_kernel_gives_the_same_bits_whatever_came_before) {
    Pupil pupil = pupil_new("othello", "width = 256\npatterns = lines");
    Setting *at = &pupil.at;
    for (uint32_t i = 0; i < 60; i++) {
        shuffle(at, 58);
        setenv("YOMI_PORTABLE", (const char *[]){"0", "1", "avx2"}[i % 3], 1);
        Pupil fresh = pupil;
        fresh.at.evaluator = test_evaluator(at->stack, "e");
        cr_expect_eq(fresh.at.evaluator->evaluate(fresh.at.evaluator, at->state),
                     at->evaluator->evaluate(at->evaluator, at->state));
        teach(&pupil, 0, 0.5F, YOMI_NO_MOVE);
        cr_expect_eq(study(&fresh, 1, NULL, NULL).value, study(&pupil, 1, NULL, NULL).value);
    }
    pupil_free(&pupil);
}

/* Play convolves by Winograd's method, and learning by oneDNN. These boards leave none, one and two
 * cells over in their tiles, and the widths take one, two and three strips. */
Test(network, every_kernel_convolves_in_play_as_onednn_does_in_learning) {
    const char *const games[] = {"hex\nsize = 3", "connect4", "othello", "shogi", "hex\nsize = 11"};
    for (size_t g = 0; g < YOMI_COUNT(games); g++) {
        Pupil pupil = pupil_new(games[g], test_format("shape = residual\nwidth = %zu\nblocks = %zu",
                                                      16 + g % 3 * 16, g % 3));
        Setting *at = &pupil.at;
        for (uint32_t i = 0; i < 6; i++) {
            setenv("YOMI_PORTABLE", (const char *[]){"0", "1", "avx2"}[i % 3], 1);
            YomiEvaluator *fresh = test_evaluator(at->stack, "e");
            YomiMove moves[MOST_MOVES];
            float priors[MOST_MOVES];
            shuffle(at, 30);
            const uint32_t count = at->game->legal_moves(at->game, at->state, moves);
            TEST_EXTENSION(YomiPriors, fresh, YOMI_PRIORS)
                ->priors(fresh, at->state, moves, count, priors);
            for (uint32_t move = 0; move < count; move += 5) {
                teach(&pupil, 0, NAN, moves[move]);
                cr_expect_float_eq(study(&pupil, 1, NULL, NULL).policy, -logf(priors[move]), 2e-4,
                                   "%s", games[g]);
            }
        }
        pupil_free(&pupil);
    }
}

Test(network, a_batch_gives_what_single_positions_do) {
    Pupil pupil = pupil_new("connect4", RESIDUAL);
    Setting *at = &pupil.at;
    YomiQuery queries[60];
    for (size_t i = 0; i < YOMI_COUNT(queries); i++) {
        at->state = test_state(at->game, NULL);
        shuffle(at, 20);
        queries[i] = (YomiQuery){at->state};
    }
    TEST_EXTENSION(YomiBatches, at->evaluator, YOMI_BATCHES)
        ->evaluate(at->evaluator, queries, YOMI_COUNT(queries));
    for (size_t i = 0; i < YOMI_COUNT(queries); i++) {
        cr_expect_float_eq(queries[i].value,
                           at->evaluator->evaluate(at->evaluator, queries[i].state), 1e-5);
    }
    pupil_free(&pupil);
}

Test(network, every_searcher_and_wrapper_takes_it) {
    const char *const players[][2] = {{"alphabeta", "evaluator = e\ndepth = 3\npriors = e"},
                                      {"puct", "evaluator = e\nsimulations = 200"},
                                      {"mcts", "evaluator = e\nsimulations = 200\npriors = e"},
                                      {"alphabeta", "evaluator = noisy\ndepth = 3"},
                                      {"council", "members = inner"},
                                      {"bayesian", "inner = inner\nnoisy = inner"}};
    for (size_t i = 0; i < 2 * YOMI_COUNT(players); i++) {
        YomiStack *stack = test_stack(
            "%s[evaluator.noisy]\nplugin = noise\ninner = e\nsigma = 0.01\n"
            "[player.inner]\nplugin = alphabeta\nevaluator = e\ndepth = 2\n[player.p]\nplugin = "
            "%s\n%s\n",
            manifest("connect4", i % 2 ? RESIDUAL : ""), players[i / 2][0], players[i / 2][1]);
        const YomiGame *game = yomi_stack_game(stack);
        YomiState *state = test_state(game, NULL);
        test_play(game, state, "1 7 1 7 1 6");
        const YomiResult result = test_search(test_player(stack, "p"), state);
        cr_expect_str_eq(test_move_text(game, state, result.move), "1", "%s", players[i / 2][0]);
    }
}

Test(network, saved_weights_give_the_same_values) {
    const char *const stacks[][2] = {{noughts(""), ""},
                                     {noughts("scrambled = true"), ""},
                                     {"connect4", RESIDUAL},
                                     {noughts(""), "patterns = blocks"}};
    for (size_t s = 0; s < YOMI_COUNT(stacks); s++) {
        check_saved(stacks[s][0], stacks[s][1]);
    }
}

Test(network, weights_of_another_game_or_a_changed_one_are_refused) {
    Pupil pupil;
    const char *weights = saved(noughts(""), "", &pupil);
    test_assert_contains(test_refusal("%s", manifest("connect4", weights)),
                         "saved.weights: it was made for the game noughts");
    test_assert_contains(test_refusal("%s", manifest(noughts("scrambled = true"), weights)),
                         "scrambled=false");
    setenv("NOUGHTS_KEY", "1", 1);
    test_assert_contains(test_refusal("%s", manifest(noughts(""), weights)), "have changed");
    unsetenv("NOUGHTS_KEY");

    const char *path = test_scratch_path("saved.weights");
    YomiBytes payload;
    YomiError error = {0};
    cr_assert(yomi_store_read(path, "network", 5, NULL, &payload, &error));
    cr_assert(yomi_store_write(path, "network", 5, payload.data, payload.length / 2, &error));
    test_assert_contains(test_refusal("%s", manifest(noughts(""), weights)), "damaged");
    cr_assert(yomi_store_write(path, "network", 6, payload.data, payload.length, &error));
    test_assert_contains(test_refusal("%s", manifest(noughts(""), weights)), "version 6 is newer");
    free(payload.data);
    pupil_free(&pupil);
}

Test(network, shapes_that_cannot_work_are_refused) {
    test_assert_contains(test_refusal("%s", manifest(noughts(""), RESIDUAL)), "needs a grid");
    test_assert_contains(test_refusal("%s", manifest("connect4", "width = 100")),
                         "multiple of 128");
    test_assert_contains(test_refusal("%s", manifest("poker", "inputs = bytes")),
                         "hidden information");
}

Test(network, a_lesson_with_shares_costs_the_mean_of_its_moves) {
    Pupil pupil = pupil_new("connect4", RESIDUAL);
    const Setting *at = &pupil.at;
    YomiMove moves[MOST_MOVES];
    float priors[MOST_MOVES];
    const uint32_t count = at->game->legal_moves(at->game, at->state, moves);
    TEST_EXTENSION(YomiPriors, at->evaluator, YOMI_PRIORS)
        ->priors(at->evaluator, at->state, moves, count, priors);
    const YomiShares shares = {3, {moves[4], moves[0], moves[2]}, {0.6F, 0.2F, 0.2F}};
    const YomiLesson lesson = {at->state, NAN, moves[2], NULL, &shares};
    pupil.learner->encode(at->evaluator, &lesson, pupil.examples[0]);
    const uint32_t size = pupil.learner->weight_count;
    float *gradients = YOMI_NEW(float, 2 * (size_t)size);
    const double loss = study(&pupil, 1, NULL, gradients).policy;
    cr_expect_float_eq(loss, -0.6 * logf(priors[4]) - 0.2 * logf(priors[0] * priors[2]), 1e-4);

    const uint32_t fifths[] = {4, 4, 4, 0, 2};
    for (uint32_t i = 0; i < YOMI_COUNT(fifths); i++) {
        teach(&pupil, i, NAN, moves[fifths[i]]);
    }
    study(&pupil, YOMI_COUNT(fifths), NULL, gradients + size);
    for (uint32_t i = 0; i < size; i++) {
        cr_assert_float_eq(5 * gradients[i], gradients[size + i], 1e-3);
    }
    free(gradients);
    pupil_free(&pupil);
}
