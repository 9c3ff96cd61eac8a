/* Go's playout policies and its learned move policy. */
#include <support.h>
#include <yomi/ext/move_codes.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/priors.h>
#include <yomi/ext/symmetries.h>
#include <yomi/util/store.h>
#include <yomi/views/go.h>

enum { MAX_MOVES = YOMI_GO_MAX_AREA + 1 };

static YomiStack *policies(uint32_t size) {
    return test_stack("[game]\nplugin = go\nsize = %u\n"
                      "[evaluator.uniform]\nplugin = go-uniform\n"
                      "[evaluator.mogo]\nplugin = go-mogo\n"
                      "[evaluator.fighter]\nplugin = go-mogo\nnakade = true\nraces = true\n"
                      "[evaluator.crazystone]\nplugin = go-crazystone\n"
                      "[evaluator.mix]\nplugin = go-crazystone\nreplies = mogo\nmix = 1\n"
                      "[evaluator.patterns]\nplugin = go-patterns\n",
                      size);
}

typedef struct Playout {
    YomiMove moves[YOMI_GO_MAX_LENGTH];
    uint32_t codes[YOMI_GO_MAX_LENGTH];
    uint32_t length;
    YomiValue score;
    YomiGoPosition end;
} Playout;

static void play_out(YomiEvaluator *policy, const YomiState *start, uint64_t seed,
                     Playout *playout) {
    YomiTrace trace = {playout->moves, playout->codes, 0};
    YomiRandom random = yomi_random(seed);
    playout->end = *yomi_go_position(start);
    const YomiExtension *table = policy->extension(policy, YOMI_SIMULATION);
    playout->score = ((const YomiSimulation *)table)
                         ->simulate(policy, (YomiState *)&playout->end, &random, &trace);
    playout->length = trace.length;
}

/* The share of playouts that start with one of these moves. */
static double first_move_share(YomiStack *stack, const char *name, const YomiState *start,
                               const char *moves) {
    const YomiGame *game = yomi_stack_game(stack);
    YomiEvaluator *policy = test_evaluator(stack, name);
    uint32_t count = 0;
    for (uint32_t seed = 0; seed < 100; seed++) {
        Playout playout;
        play_out(policy, start, seed, &playout);
        count += strstr(moves, test_move_text(game, start, playout.moves[0])) != NULL;
    }
    return count / 100.0;
}

Test(policies, traces_replay_legally_to_the_score) {
    const char *const names[] = {"uniform", "mogo", "fighter", "crazystone", "mix"};
    YomiStack *stack = policies(9);
    const YomiGame *game = yomi_stack_game(stack);
    const YomiMoveCodes *codes = YOMI_EXTENSION(YomiMoveCodes, game, YOMI_MOVE_CODES);
    YomiState *state = test_state(game, NULL);
    for (size_t n = 0; n < YOMI_COUNT(names); n++) {
        YomiEvaluator *policy = test_evaluator(stack, names[n]);
        for (uint32_t seed = 0; seed < 40; seed++) {
            Playout playout;
            game->start(game, state);
            play_out(policy, state, seed, &playout);
            bool sound = true;
            for (uint32_t i = 0; sound && i < playout.length; i++) {
                YomiMove scratch[MAX_MOVES];
                uint32_t code = 0;
                codes->encode(game, state, &playout.moves[i], 1, &code);
                sound = code == playout.codes[i] &&
                        yomi_is_legal(game, state, playout.moves[i], scratch);
                game->play(game, state, playout.moves[i], state);
            }
            cr_assert(sound, "%s", names[n]);
            cr_assert_eq(playout.score, yomi_value_for(game, state, 0, game->score(game, state)));
            cr_assert_eq(playout.end.hash, yomi_go_position(state)->hash);
        }
    }
}

Test(policies, mogo_answers_an_atari_and_plays_a_hane) {
    YomiStack *stack = policies(7);
    const YomiGame *game = yomi_stack_game(stack);
    YomiState *state = test_state(game, NULL);
    test_play(game, state, "D4 D5 G1 C4 G7 E4");
    cr_assert_eq(first_move_share(stack, "mogo", state, "D3"), 1);
    cr_assert_eq(first_move_share(stack, "mix", state, "D3"), 1);
    cr_assert_gt(first_move_share(stack, "crazystone", state, "D3"), 0.6);
    cr_assert_lt(first_move_share(stack, "uniform", state, "D3"), 0.15);
    game->start(game, state);
    test_play(game, state, "D4 D5");
    cr_assert_eq(first_move_share(stack, "mogo", state, "C4 C5 E4 E5"), 1);
}

Test(policies, the_later_rules_take_a_vital_point_and_win_a_race) {
    YomiStack *stack = policies(7);
    const YomiGame *game = yomi_stack_game(stack);
    YomiState *state =
        test_state(game, "......./......./......./......./......./OOOO.../....... O");
    test_play(game, state, "D1");
    cr_assert_eq(first_move_share(stack, "fighter", state, "B1"), 1);
    cr_assert_lt(first_move_share(stack, "mogo", state, "B1"), 0.2);
    state = test_state(game, "......./......./......./......./XXXOO../XOOXX../X...... O");
    test_play(game, state, "F2");
    cr_assert_eq(first_move_share(stack, "fighter", state, "B1 C1 D1 E1"), 1);
}

Test(policies, knowledge_keeps_a_seki_that_uniform_playouts_spoil) {
    YomiStack *stack = policies(7);
    const YomiState *seki = test_state(
        yomi_stack_game(stack), "X.X.XXX/XXXXXXX/XXXXXXX/OOOOOOO/OOOOOOO/OOOOOOO/O.XXXX. X 0");
    cr_assert_eq(first_move_share(stack, "mogo", seki, "pass"), 1);
    cr_assert_eq(first_move_share(stack, "crazystone", seki, "pass"), 1);
    cr_assert_eq(first_move_share(stack, "uniform", seki, "pass"), 0);
}

/* The urns are kept from move to move, while priors are computed from scratch. If they agree, no
 * drawn move has a probability of 0, and the surprise of the drawn moves adds up to the entropy. */
Test(policies, incremental_gammas_draw_as_those_from_scratch) {
    YomiStack *stack = policies(7);
    const YomiGame *game = yomi_stack_game(stack);
    YomiEvaluator *policy = test_evaluator(stack, "crazystone");
    const YomiPriors *priors = YOMI_EXTENSION(YomiPriors, policy, YOMI_PRIORS);
    YomiState *state = test_state(game, NULL);
    double excess = 0;
    double variance = 0;
    for (uint32_t seed = 0; seed < 500; seed++) {
        Playout playout;
        game->start(game, state);
        play_out(policy, state, seed, &playout);
        for (uint32_t ply = 0; ply < playout.length; ply++) {
            YomiMove moves[MAX_MOVES];
            float p[MAX_MOVES];
            const uint32_t count = game->legal_moves(game, state, moves);
            priors->priors(policy, state, moves, count, p);
            double entropy = 0;
            for (uint32_t i = 0; i < count; i++) {
                const double surprise = -logf(p[i]);
                excess += moves[i] == playout.moves[ply] ? surprise : 0;
                entropy += p[i] > 0 ? p[i] * surprise : 0;
                variance += p[i] > 0 ? p[i] * surprise * surprise : 0;
            }
            excess -= entropy;
            variance -= entropy * entropy;
            game->play(game, state, playout.moves[ply], state);
        }
    }
    cr_assert_lt(fabs(excess), 4 * sqrt(variance), "%g, deviation %g", excess, sqrt(variance));
}

Test(policies, priors_are_the_same_under_every_symmetry) {
    YomiStack *stack = policies(19);
    const YomiGame *game = yomi_stack_game(stack);
    const YomiSymmetries *symmetries = YOMI_EXTENSION(YomiSymmetries, game, YOMI_SYMMETRIES);
    YomiState *state = test_state(game, NULL);
    YomiState *image = test_state(game, NULL);
    test_play(game, state, "Q16 D4 R4 D16 R17 C3 F17 C14 K16 Q3 Q4 P3 R3");
    const char *const names[] = {"patterns", "crazystone"};
    for (size_t n = 0; n < YOMI_COUNT(names); n++) {
        YomiEvaluator *policy = test_evaluator(stack, names[n]);
        const YomiPriors *priors = YOMI_EXTENSION(YomiPriors, policy, YOMI_PRIORS);
        YomiMove moves[MAX_MOVES], images[MAX_MOVES];
        float expected[MAX_MOVES], actual[MAX_MOVES];
        const uint32_t count = game->legal_moves(game, state, moves);
        priors->priors(policy, state, moves, count, expected);
        for (uint32_t symmetry = 1; symmetry < 8; symmetry++) {
            symmetries->transform_state(game, symmetry, state, image);
            for (uint32_t i = 0; i < count; i++) {
                images[i] = symmetries->transform_move(game, symmetry, moves[i]);
            }
            priors->priors(policy, image, images, count, actual);
            cr_assert_arr_eq(actual, expected, count * sizeof(float), "%s", names[n]);
        }
    }
}

Test(policies, the_shipped_patterns_predict_unseen_games) {
    const char *manifest = test_write(
        "test.ini", test_format("[game]\nplugin = go\n"
                                "[evaluator.patterns]\nplugin = go-patterns\n"
                                "[train]\nplugin = mm\nevaluator = patterns\ntest = %s\n",
                                test_shared_path("go/records/*.sgf")));
    const cJSON *result = test_json(TEST_YOMI("train", manifest, "--json"));
    cr_assert_gt(test_number(result, "prediction_rate"), 0.35);
}

Test(policies, refuse_other_games_and_damaged_weights) {
    test_assert_contains(
        test_refusal("[game]\nplugin = othello\n[evaluator.e]\nplugin = go-mogo\n"), YOMI_GO_VIEW);
    test_assert_contains(test_refusal("[game]\nplugin = go\n[evaluator.u]\nplugin = go-uniform\n"
                                      "[evaluator.e]\nplugin = go-crazystone\nreplies = u\n"),
                         "needs the extension yomi.go-replies/1");
    const char *const cases[][3] = {{"go-patterns", "go-pattern-gammas", "damaged"},
                                    {"go-crazystone", "go-playout-gammas", "positive gammas"}};
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const uint32_t payload[3] = {UINT32_MAX, 1, 2};
        const char *path = test_scratch_path("bad.gammas");
        YomiError error;
        cr_assert(yomi_store_write(path, cases[i][1], 1, payload, sizeof payload, &error));
        test_assert_contains(
            test_refusal("[game]\nplugin = go\n[evaluator.e]\nplugin = %s\nweights = %s\n",
                         cases[i][0], path),
            cases[i][2]);
    }
}
