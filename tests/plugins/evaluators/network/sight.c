/* The residual shape behind a sight, with Go's: boards of any size, owners, and 16-bit floats. */
#include "pupil.h"

#include <yomi/ext/draft/sight.h>
#include <yomi/util/planes.h>

#define SEER                                                                                       \
    "\nsight = s\n[evaluator.s]\nplugin = go-sight\npriors = q\nplayouts = m\n"                    \
    "[evaluator.q]\nplugin = go-patterns\n[evaluator.m]\nplugin = go-mogo\n"
#define SMALL_GO "go\nsize = 5"

/* White's stone at B2 is dead, and each side has a living wall. */
#define SETTLED ".XO../XXO.O/.XOO./OXXOO/..XO. X 7.5"

typedef struct Answer {
    float value, prior;
} Answer;

static Answer answer(const Pupil *pupil, const char *position, const char *point) {
    const YomiGame *game = pupil->at.game;
    const YomiState *state = test_state(game, position);
    YomiMove moves[MOST_MOVES];
    float priors[MOST_MOVES];
    YomiQuery query = {state, moves, game->legal_moves(game, state, moves), 0, priors};
    TEST_EXTENSION(YomiBatches, pupil->at.evaluator, YOMI_BATCHES)
        ->evaluate(pupil->at.evaluator, &query, 1);
    YomiMove move = YOMI_NO_MOVE;
    YomiError error = {0};
    cr_assert(yomi_parse_move(game, state, point, &move, &error), "%s", error.message);
    uint32_t at = 0;
    while (moves[at] != move) {
        at++;
    }
    return (Answer){query.value, priors[at]};
}

Test(sight, gradients_agree_with_finite_differences) {
    check_gradient(SMALL_GO, RESIDUAL SEER);
}

Test(sight, half_precision_gives_nearly_the_same_gradient) {
    Pupil full = pupil_new(SMALL_GO, RESIDUAL SEER);
    Pupil half = pupil_new(SMALL_GO, RESIDUAL "\nprecision = half" SEER);
    const uint32_t count = full.learner->weight_count;
    float *gradients = YOMI_NEW(float, 2 * (size_t)count);
    for (size_t side = 0; side < 2; side++) {
        Pupil *pupil = side == 0 ? &full : &half;
        for (uint32_t i = 0; i < EXAMPLES; i++) {
            shuffle(&pupil->at, 20);
            teach(pupil, i, 0.5F, YOMI_NO_MOVE);
        }
        study(pupil, EXAMPLES, NULL, gradients + side * count);
    }
    double length = 0;
    double gap = 0;
    for (uint32_t i = 0; i < count; i++) {
        length += pow(gradients[i], 2);
        gap += pow(gradients[i] - gradients[count + i], 2);
    }
    cr_expect(length > 0 && sqrt(gap / length) < 0.05, "%g of %g", gap, length);
    free(gradients);
    pupil_free(&full);
    pupil_free(&half);
}

Test(sight, one_network_serves_every_size_and_komi_even_in_one_batch) {
    Pupil pupil;
    const char *weights = saved(SMALL_GO, RESIDUAL SEER, &pupil);
    YomiStack *stack =
        test_stack("%s", manifest("go\nsize = 13\nkomi = 0.5", test_format("%s" SEER, weights)));
    YomiEvaluator *loaded = test_evaluator(stack, "e");
    const YomiGame *game = yomi_stack_game(stack);
    YomiQuery queries[] = {
        {test_state(game, SETTLED)}, {test_state(game, NULL)}, {test_state(game, SETTLED)}};
    TEST_EXTENSION(YomiBatches, loaded, YOMI_BATCHES)->evaluate(loaded, queries, 3);
    YomiEvaluator *own = pupil.at.evaluator;
    const YomiValue expected = own->evaluate(own, test_state(pupil.at.game, SETTLED));
    cr_expect_float_eq(queries[0].value, expected, 1e-4);
    cr_expect_float_eq(queries[2].value, expected, 1e-4);
    cr_expect_float_eq(queries[1].value, loaded->evaluate(loaded, queries[1].state), 1e-4);
    cr_expect_gt(fabsf(queries[1].value - expected), 1e-3);
    pupil_free(&pupil);
}

/* Its playouts agree on every point, so a mirror changes nothing but the places. */
Test(sight, a_symmetry_turns_a_small_board_and_its_owners_as_a_whole) {
    Pupil pupil = pupil_new(SMALL_GO, RESIDUAL SEER);
    const char *const mirrors[] = {".X.XO/XXXXO/OOOOO/O.O.O/OOOOO X 7.5",
                                   "OX.X./OXXXX/OOOOO/O.O.O/OOOOO X 7.5"};
    double expected[2];
    for (uint32_t i = 0; i < 2; i++) {
        pupil.at.state = test_state(pupil.at.game, mirrors[i]);
        teach(&pupil, 0, 0.5F, YOMI_NO_MOVE);
        expected[i] = study(&pupil, 1, NULL, NULL).owners;
    }
    cr_assert_gt(fabs(expected[0] - expected[1]), 1e-4);
    uint32_t mirrored = 0;
    for (uint32_t draw = 0; draw < 100; draw++) {
        mirrored += fabs(study(&pupil, 1, &pupil.at.random, NULL).owners - expected[0]) < 1e-5;
    }
    cr_expect(mirrored > 0 && mirrored < 30, "%u", mirrored);
    pupil_free(&pupil);
}

Test(sight, go_shows_ladders_from_the_movers_side_and_judges_dead_stones) {
    YomiStack *stack = test_stack("%s", manifest("go\nsize = 7", RESIDUAL SEER));
    const YomiGame *game = yomi_stack_game(stack);
    YomiEvaluator *seer = test_evaluator(stack, "s");
    const YomiSight *sight = TEST_EXTENSION(YomiSight, seer, YOMI_SIGHT);
    const uint32_t cells = yomi_planes_cells(sight->planes);
    const uint32_t c5 = 4 * 19 + 2;
    const struct {
        const char *position;
        bool own, theirs; /* whether C5 is on the mover's plane of ladders, and on the other */
    } cases[] = {
        {"......./..XX.../.XO..../......./......./......./....... X", false, true},
        {"......./..XX.../.XO..../......./......./......./....... O", true, false},
        {"......./..XX.../.XO..../......./......./....OO./....... X", false, false},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        uint64_t bits[256] = {0};
        sight->observe(seer, test_state(game, cases[i].position), bits);
        cr_expect_eq(yomi_has_feature(bits, 11 * cells + c5), cases[i].own, "%zu", i);
        cr_expect_eq(yomi_has_feature(bits, 12 * cells + c5), cases[i].theirs, "%zu", i);
    }
    float owners[19 * 19] = {0};
    sight->judge(seer, test_state(game, SETTLED), owners);
    cr_expect_gt(owners[19], 0.8, "the dead stone's point is Black's: %g", owners[19]);
    cr_expect_lt(owners[4], -0.8);
    cr_expect_eq(owners[5], 0);
}

Test(sight, a_network_that_predicts_the_winner_speaks_in_winning_chances) {
    Pupil pupil;
    const char *weights = saved(SMALL_GO, RESIDUAL "\npredicts = winner" SEER, &pupil);
    YomiEvaluator *loaded =
        test_evaluator(test_stack("%s", manifest(SMALL_GO, test_format("%s" SEER, weights))), "e");
    teach(&pupil, 0, 1, YOMI_NO_MOVE);
    cr_expect_float_eq(
        exp(-study(&pupil, 1, NULL, NULL).value),
        yomi_win_probability(pupil.at.game, loaded->evaluate(loaded, pupil.at.state)), 1e-4);
    const YomiWorth worth = yomi_worth_for(pupil.at.game, true);
    cr_expect_eq(yomi_worth_of_score(&worth, 0.5F), 1);
    pupil_free(&pupil);
}

Test(sight, weights_and_shapes_that_do_not_fit_it_are_refused) {
    Pupil pupil;
    const char *weights = saved(SMALL_GO, RESIDUAL SEER, &pupil);
    test_assert_contains(test_refusal("%s", manifest(SMALL_GO, weights)),
                         "saved.weights: it was learned with the option 'sight'");
    pupil_free(&pupil);
    weights = saved(SMALL_GO, RESIDUAL, &pupil);
    test_assert_contains(test_refusal("%s", manifest(SMALL_GO, test_format("%s" SEER, weights))),
                         "learned without the option 'sight'");
    pupil_free(&pupil);
    test_assert_contains(test_refusal("%s", manifest(SMALL_GO, SEER)), "needs shape = residual");
}

Test(sight, half_precision_plays_nearly_alike) {
    Pupil full = pupil_new(SMALL_GO, RESIDUAL SEER);
    Pupil half = pupil_new(SMALL_GO, RESIDUAL "\nprecision = half" SEER);
    const Answer exact = answer(&full, SETTLED, "A1");
    const Answer rough = answer(&half, SETTLED, "A1");
    cr_expect_float_eq(rough.value, exact.value, 0.02 + 0.05 * fabsf(exact.value));
    cr_expect_float_eq(rough.prior, exact.prior, 0.05 * exact.prior);
    pupil_free(&full);
    pupil_free(&half);
}
