/* Shogi's three evaluators. */
#include "support.h"

#include <yomi/ext/priors.h>
#include <yomi/ext/trainable.h>
#include <yomi/util/path.h>
#include <yomi/util/store.h>

#define MANIFEST                                                                                   \
    "[game]\nplugin = shogi\n[evaluator.material]\nplugin = shogi-material\n"                      \
    "[evaluator.policy]\nplugin = shogi-policy\n[evaluator.linear]\nplugin = shogi-linear\n"

enum { ROOM = 1024, PLIES = 150 };

static const char *const starts[] = {
    "startpos", "l6nl/5+P1gk/2np1S3/p1p4Pp/3P2Sp1/1PPb2P1P/P5GS1/R8/LN4bKL w RGgsn5p",
    "4k4/9/9/9/9/9/9/9/9 b 2R2G2S2N2L9P2b2g2s2n2l9p"};

static const YomiTrainable *trainable_of(YomiEvaluator *evaluator) {
    return TEST_EXTENSION(YomiTrainable, evaluator, YOMI_TRAINABLE);
}

/* Gives the evaluator weights of which none is 0, in whole centipawns. Free them. */
static float *scramble(YomiEvaluator *evaluator) {
    const YomiTrainable *trainable = trainable_of(evaluator);
    float *weights = YOMI_NEW(float, trainable->weight_count);
    YomiRandom random = yomi_random(1);
    YomiError error;
    for (uint32_t i = 0; i < trainable->weight_count; i++) {
        weights[i] = (float)(3 + yomi_random_below(&random, 20)) *
                     (yomi_random_below(&random, 2) ? 1.0F : -1.0F);
    }
    cr_assert(trainable->set_weights(evaluator, weights, &error));
    return weights;
}

static double sum_of_features(YomiEvaluator *evaluator, const YomiState *state,
                              const float *weights) {
    const YomiTrainable *trainable = trainable_of(evaluator);
    YomiFeature *features = YOMI_NEW(YomiFeature, trainable->max_features);
    double sum = 0;
    for (uint32_t i = trainable->features(evaluator, state, features); i-- > 0;) {
        sum += features[i].amount * weights[features[i].index];
    }
    free(features);
    return sum;
}

Test(shogi_linear, incremental_portable_and_feature_values_agree) {
    YomiStack *stack = test_stack(MANIFEST);
    const YomiGame *game = yomi_stack_game(stack);
    YomiEvaluator *fast = test_evaluator(stack, "linear");
    setenv("YOMI_PORTABLE", "1", 1);
    YomiEvaluator *portable = test_evaluator(stack, "linear");
    free(scramble(portable));
    float *weights = scramble(fast);
    YomiRandom random = yomi_random(2);
    YomiPath path;
    YomiError error;
    cr_assert(yomi_path_init(&path, game, fast, PLIES, &error));
    for (uint32_t round = 0; round < 12; round++) {
        YomiMove moves[ROOM];
        yomi_path_start(&path, test_state(game, starts[round % YOMI_COUNT(starts)]));
        for (uint32_t count;
             path.ply < PLIES && (count = game->legal_moves(game, path.state, moves));) {
            const YomiValue value = yomi_path_evaluate(&path);
            cr_assert_eq(value, portable->evaluate(portable, path.state));
            cr_assert_float_eq(value, sum_of_features(fast, path.state, weights), 1.01);
            yomi_path_push(&path, path.ply == 0 && round % 2
                                      ? YOMI_NULL_MOVE
                                      : moves[yomi_random_below(&random, count)]);
        }
    }
    yomi_path_destroy(&path);
    free(weights);
}

Test(shogi_linear, a_mirrored_or_turned_board_has_the_same_value) {
    YomiStack *stack = test_stack(MANIFEST);
    YomiEvaluator *linear = test_evaluator(stack, "linear");
    const YomiGame *game = yomi_stack_game(stack);
    free(scramble(linear));
    const YomiValue value = linear->evaluate(
        linear, test_state(game, "l3k4/2+R2gs2/3pp1n2/9/5b3/2P6/1PS1+p4/1KG6/LN7 b G2Psl"));
    cr_assert_eq(
        value,
        linear->evaluate(
            linear, test_state(game, "4k3l/2sg2+R2/2n1pp3/9/3b5/6P2/4+p1SP1/6GK1/7NL b G2Psl")));
    cr_assert_eq(
        value,
        linear->evaluate(
            linear, test_state(game, "7nl/6gk1/4+P1sp1/6p2/3B5/9/2N1PP3/2SG2+r2/4K3L w SLg2p")));
}

Test(shogi_linear, saved_weights_load_and_other_files_do_not) {
    YomiStack *stack = test_stack(MANIFEST);
    YomiEvaluator *linear = test_evaluator(stack, "linear");
    const YomiState *state = test_state(yomi_stack_game(stack), starts[1]);
    const char *path = test_scratch_path("weights");
    float *weights = scramble(linear);
    YomiError error;
    cr_assert(trainable_of(linear)->save(linear, weights, path, &error));
    free(weights);
    YomiEvaluator *loaded = test_evaluator(test_stack(MANIFEST "weights = %s\n", path), "linear");
    cr_assert_eq(loaded->evaluate(loaded, state), linear->evaluate(linear, state));

    cr_assert(yomi_store_write(path, "shogi-linear-weights", 1, "ab", 2, &error));
    test_assert_contains(test_refusal(MANIFEST "weights = %s\n", path), "does not hold");
    test_assert_contains(
        test_refusal("[game]\nplugin = connect4\n[evaluator.e]\nplugin = shogi-linear\n"),
        "shogi-view");
}

Test(shogi_linear, without_weights_it_is_material_and_with_them_it_knows_a_castle) {
    YomiStack *stack = test_stack(MANIFEST "[evaluator.blank]\nplugin = shogi-linear\nweights =\n");
    const YomiGame *game = yomi_stack_game(stack);
    YomiEvaluator *material = test_evaluator(stack, "material");
    YomiEvaluator *blank = test_evaluator(stack, "blank");
    YomiEvaluator *learned = test_evaluator(stack, "linear");
    const YomiState *state = test_state(game, "startpos moves 7g7f 3c3d 8h2b+");
    cr_assert_eq(material->evaluate(material, state), -(1150 + 900));
    cr_assert_eq(blank->evaluate(blank, state), -(1150 + 900));

    state =
        test_state(game, "lnsg1gsnl/1r5b1/pppp1pppp/4k4/4p4/2PP5/PPB1PPPPP/3RG1SK1/LNS2G1NL b -");
    cr_assert_eq(material->evaluate(material, state), 0);
    cr_assert_gt(learned->evaluate(learned, state), 150);
}

static float prior_of(YomiStack *stack, const char *position, const char *text) {
    const YomiGame *game = yomi_stack_game(stack);
    YomiEvaluator *policy = test_evaluator(stack, "policy");
    const YomiState *state = test_state(game, position);
    YomiMove moves[ROOM];
    float priors[ROOM];
    const uint32_t count = game->legal_moves(game, state, moves);
    TEST_EXTENSION(YomiPriors, policy, YOMI_PRIORS)->priors(policy, state, moves, count, priors);
    float total = 0;
    float found = -1;
    for (uint32_t i = 0; i < count; i++) {
        total += priors[i];
        found = strcmp(test_move_text(game, state, moves[i]), text) == 0 ? priors[i] : found;
    }
    cr_assert(fabsf(total - 1) < 1e-4 && found >= 0);
    return found;
}

Test(shogi_policy, it_expects_the_evident_moves) {
    YomiStack *stack = test_stack(MANIFEST);
    cr_assert_gt(prior_of(stack, "startpos moves 7g7f 3c3d 8h2b+", "3a2b"), 0.3);
    cr_assert_lt(prior_of(stack, "startpos moves 7g7f 3c3d", "8h4d"), 0.01);
    cr_assert_lt(prior_of(stack, "startpos moves 7g7f 3c3d", "8h2b"),
                 prior_of(stack, "startpos moves 7g7f 3c3d", "8h2b+") / 3);
    cr_assert_eq(prior_of(stack, "K8/PPPPPPPPP/R8/9/9/9/9/9/8k b RB4G4s", "win"), 1);
    cr_assert_gt(prior_of(stack, starts[2], "G*1i"), 0);
}

Test(shogi_policy, mm_trains_it) {
    const char *games = test_write(
        "games.usi", "startpos moves 9g9f 1c1d 9f9e 1d1e\nstartpos moves 1g1f 9c9d 1f1e 9d9e\n");
    const char *output = test_scratch_path("weights");
    const char *manifest = test_write(
        "train.ini",
        test_format("[game]\nplugin = shogi\n[evaluator.policy]\nplugin = shogi-policy\nweights "
                    "=\n[train]\nplugin = mm\nevaluator = policy\nrecords = %s\noutput = %s\n",
                    games, output));
    cr_assert_eq(TEST_YOMI("train", manifest).status, 0);
    YomiStack *stack = test_stack(
        "[game]\nplugin = shogi\n[evaluator.policy]\nplugin = shogi-policy\nweights = %s\n",
        output);
    cr_assert_gt(prior_of(stack, "startpos", "9g9f"), 5 * prior_of(stack, "startpos", "7g7f"));
}
