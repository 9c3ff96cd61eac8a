/* What the network finds out about a game: its features, its board and its symmetries. */
#include "pupil.h"

static const char *summary(const char *game, const char *options) {
    YomiEvaluator *evaluator = test_evaluator(test_stack("%s", manifest(game, options)), "e");
    return TEST_EXTENSION(YomiLearner, evaluator, YOMI_LEARNER)->summary;
}

Test(discovery, it_finds_the_cells_and_the_symmetries_of_a_game_without_extensions) {
    /* Two marks on nine cells, and nothing of the hash, the history or the cells' sign bytes. */
    test_assert_contains(summary(noughts(""), ""),
                         "; 18 features from the game's state's bytes; 8 symmetries");
    /* The text adds its two slashes. */
    test_assert_contains(summary(noughts("scrambled = true"), ""),
                         "; 20 features from the game's position text; 8 symmetries");
    test_assert_contains(summary("connect4", "inputs = bytes"), "bytes; 2 symmetries");
    test_assert_contains(summary("connect4", "inputs = text"), "text; 2 symmetries");
    test_assert_contains(summary("othello", "inputs = bytes"), "bytes; 8 symmetries");
}

Test(discovery, it_finds_the_board_for_its_patterns_with_planes_and_without) {
    const char *const sources[] = {"planes", "bytes", "text"};
    for (size_t i = 0; i < YOMI_COUNT(sources); i++) {
        /* A 3 by 3 block has 6 by 6 places. */
        test_assert_contains(
            summary("othello", test_format("patterns = blocks\ninputs = %s", sources[i])),
            " and 36 patterns,");
    }
    test_assert_contains(summary(noughts(""), "patterns = blocks"), " and 1 pattern,");
    /* Shogi has too many kinds of piece, and Pig has no board. */
    cr_expect_null(strstr(summary("shogi", "patterns = mixed"), "pattern"));
    cr_expect_null(strstr(summary("pig", "patterns = mixed"), "pattern"));
}

/* A sum over the rows that a position reads, which is equal for equal sets of rows. */
static uint64_t rows_of_state(Pupil *pupil) {
    const Setting *at = &pupil->at;
    teach(pupil, 0, 0.5F, YOMI_NO_MOVE);
    uint32_t rows[512];
    float slopes[YOMI_ROW_WIDTH];
    YomiError error = {0};
    const YomiStudy batch = {.weights = pupil->weights,
                             .examples = (const YomiExample *const *)pupil->examples,
                             .count = 1,
                             .losses = &(YomiLosses){0}};
    cr_assert(
        pupil->learner->study_rows(at->evaluator, &batch, (YomiRowSlopes){rows, slopes}, &error));
    uint64_t sum = 0;
    for (uint32_t i = 0; i < pupil->learner->lookups; i++) {
        cr_assert_lt(rows[i], pupil->learner->table_rows);
        sum += yomi_derive_seed(1, rows[i]);
    }
    return sum;
}

static uint64_t rows_read(Pupil *pupil, const char *moves) {
    pupil->at.game->start(pupil->at.game, pupil->at.state);
    test_play(pupil->at.game, pupil->at.state, moves);
    return rows_of_state(pupil);
}

static uint64_t rows_at(Pupil *pupil, const char *position) {
    YomiError error = {0};
    cr_assert(pupil->at.game->parse_position(pupil->at.game, position, pupil->at.state, &error));
    return rows_of_state(pupil);
}

Test(discovery, a_shape_that_is_shifted_reads_the_same_rows_unless_the_patterns_are_placed) {
    const char *const sources[] = {"planes", "bytes"};
    for (size_t i = 0; i < YOMI_COUNT(sources); i++) {
        Pupil pupil =
            pupil_new("hex\nsize = 11", test_format("patterns = blocks\ninputs = %s", sources[i]));
        cr_expect_eq(rows_read(&pupil, "c3 d3 d4 c4"), rows_read(&pupil, "d3 e3 e4 d4"));
        cr_expect_neq(rows_read(&pupil, "c3 d3 d4 c4"), rows_read(&pupil, "c3 d3 c4 d4"));
        cr_expect_neq(rows_read(&pupil, "c3 d3 d4 c4"), rows_read(&pupil, "a1 b1 b2 a2"));
        pupil_free(&pupil);
    }
    Pupil pupil = pupil_new("connect4", "patterns = placed");
    cr_expect_neq(rows_read(&pupil, "3 3"), rows_read(&pupil, "4 4"));
    pupil_free(&pupil);
}

/* Under its symmetries, an example must have the losses of the mirrored games and no others. */
static void check_images(const char *game, const char *options, const char *const *lines,
                         const char *const *replies, uint32_t count) {
    Pupil pupil = pupil_new(game, options);
    Setting *at = &pupil.at;
    double expected[8];
    for (uint32_t i = 0; i < count; i++) {
        YomiMove reply = YOMI_NO_MOVE;
        YomiError error = {0};
        at->game->start(at->game, at->state);
        test_play(at->game, at->state, lines[i]);
        cr_assert(yomi_parse_move(at->game, at->state, replies[i], &reply, &error));
        teach(&pupil, 0, 0.5F, reply);
        const YomiLosses losses = study(&pupil, 1, NULL, NULL);
        expected[i] = losses.value + losses.policy;
    }
    uint32_t seen = 0;
    for (uint32_t draw = 0; draw < 100; draw++) {
        const YomiLosses losses = study(&pupil, 1, &at->random, NULL);
        uint32_t matches = 0;
        for (uint32_t i = 0; i < count; i++) {
            matches |= (uint32_t)(fabs(losses.value + losses.policy - expected[i]) < 1e-5) << i;
        }
        cr_assert_neq(matches, 0, "%s", game);
        seen |= matches;
    }
    cr_expect_eq(seen, (1U << count) - 1, "%s", game);
    pupil_free(&pupil);
}

Test(discovery, symmetries_turn_an_example_into_those_of_the_mirrored_games) {
    const char *const lines[] = {"a1 b1 b2", "c1 b1 b2", "a3 b3 b2", "c3 b3 b2",
                                 "a1 a2 b2", "c1 c2 b2", "a3 a2 b2", "c3 c2 b2"};
    const char *const replies[] = {"c3", "a3", "c1", "a1", "c3", "a3", "c1", "a1"};
    check_images(noughts(""), "", lines, replies, 8);
    check_images("connect4", "", (const char *[]){"1 2 2", "7 6 6"}, (const char *[]){"3", "5"}, 2);
}

static const char *threes(const char *rules) {
    return test_format("%s\nrules = %s", test_build_path("tests/threes.so"), rules);
}

Test(discovery, the_text_shows_the_board_when_the_moves_are_numbers) {
    const char *const cases[][4] = {
        /* A block of 3 by 3 has 2 by 3 places. */
        {"oblong", "blocks", " and 6 patterns,", "; 4 symmetries"},
        /* Of the 9 places of a block on its square, 8 have three cells of the triangle. */
        {"triangle", "blocks", " and 8 patterns,", "; 6 symmetries"},
        /* (5^3 - 3^3) / 2 lines cross a cube, and its 48 symmetries are more than are kept. */
        {"cube", "lines", " and 49 patterns,", "; 12 symmetries"}};
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const char *found = summary(threes(cases[i][0]), test_format("patterns = %s", cases[i][1]));
        test_assert_contains(found, cases[i][2]);
        test_assert_contains(found, cases[i][3]);
    }
    check_images(threes("oblong"), "", (const char *[]){"0 1", "4 3", "15 16", "19 18"},
                 (const char *[]){"7", "7", "12", "12"}, 4);
}

Test(discovery, players_share_weights_only_where_the_rules_treat_them_alike) {
    const char *shares = "both sides share";
    test_assert_contains(summary(threes("oblong"), "sides = shared"), shares);
    test_assert_contains(summary("connect4", ""), shares);
    cr_expect_null(strstr(summary(threes("unfair"), "sides = shared"), shares));
    cr_expect_null(strstr(summary(noughts("scrambled = true"), "sides = shared"), shares));
    cr_expect_null(strstr(summary("connect4", "sides = separate"), shares));

    Pupil pupil = pupil_new(threes("crossed"), "patterns = placed\nsides = shared");
    const uint64_t rows = rows_at(&pupil, ".xx..........xx. x");
    cr_expect_eq(rows_at(&pupil, "....o..oo..o.... o"), rows);
    cr_expect_neq(rows_at(&pupil, ".oo..........oo. o"), rows);
    pupil_free(&pupil);
}

Test(discovery, saved_weights_keep_how_the_sides_share_them) {
    const char *const stacks[][2] = {{threes("crossed"), "sides = shared"},
                                     {"connect4", "sides = separate"}};
    for (size_t s = 0; s < YOMI_COUNT(stacks); s++) {
        check_saved(stacks[s][0], stacks[s][1]);
    }
}
