/* The mm trainer recovers known gammas, and its weights load and predict as it reported. */
#include "contests.h"

#include <support.h>

enum { GROUPS = 2, SIZE = 3, TEAMS = 40 };
static const float truth[GROUPS][SIZE] = {{0.25F, 2, 12}, {5, 0.5F, 1}};

static YomiFeatureGroup group_of(YomiEvaluator *evaluator, uint32_t group) {
    (void)evaluator;
    (void)group;
    return (YomiFeatureGroup){"group", SIZE};
}

/* Random teams, and a winner drawn by the true gammas. */
static void add_contest(Contests *contests, uint32_t rivals, YomiRandom *random) {
    uint32_t features[TEAMS][GROUPS];
    float strengths[TEAMS];
    Candidates candidates = {TEAMS, 0, &features[0][0], strengths};
    double total = 0;
    for (uint32_t team = 0; team < TEAMS; team++) {
        double strength = 1;
        for (uint32_t group = 0; group < GROUPS; group++) {
            const uint32_t feature = yomi_random_below(random, 2 * SIZE);
            features[team][group] = feature < SIZE ? feature : YOMI_NO_FEATURE;
            strength *= feature < SIZE ? truth[group][feature] : 1;
        }
        total += strength;
        candidates.played = yomi_random_unit(random) * total < strength ? team : candidates.played;
    }
    YomiError error;
    contests_rate(contests, &candidates);
    if (!contests_add(contests, &candidates, rivals, random, &error)) {
        cr_assert_fail("%s", error.message);
    }
}

static void assert_fits(Contests *contests, uint32_t rivals, YomiRandom *random) {
    contests_clear(contests);
    for (uint32_t i = 0; i < 20000; i++) {
        add_contest(contests, rivals, random);
    }
    double before = -HUGE_VAL;
    for (uint32_t i = 0; i < 25; i++) {
        const double after = fit_iteration(contests, 0.001);
        cr_assert_geq(after, before - 1e-5);
        before = after;
    }
    for (uint32_t i = 0; i < GROUPS * SIZE; i++) {
        cr_assert_float_eq(logf(contests->gammas[i] / truth[i / SIZE][i % SIZE]), 0, 0.15,
                           "gamma %u is %g", i, contests->gammas[i]);
    }
}

Test(mm, recovers_the_gammas_from_all_rivals_and_from_a_sample) {
    const YomiMoveFeatures features = {.group_count = GROUPS, .group = group_of};
    YomiRandom random = yomi_random(1);
    Contests contests;
    YomiError error;
    cr_assert(contests_init(&contests, NULL, &features, &error));
    assert_fits(&contests, 0, &random);
    cr_assert_eq(contests.team_count, 20000 * TEAMS);
    assert_fits(&contests, 12, &random);
    cr_assert_lt(contests.team_count, 20000 * 14);
    contests_destroy(&contests);
}

static const char *manifest(const char *plugin, const char *weights, const char *train) {
    const char *games = "";
    for (uint32_t i = 0; i < 20; i++) {
        games = test_format("%s(;SZ[9];B[cd];W[gf];B[ec];W[fg];B[cg];W[dh])\n", games);
    }
    test_write("games.sgf", test_format("%s(;SZ[9];B[aa];W[aa])", games));
    return test_write("train.ini", test_format("[game]\nplugin = go\n"
                                               "[evaluator.policy]\nplugin = %s\nweights = %s\n"
                                               "[train]\nplugin = mm\nevaluator = policy\n%s\n",
                                               plugin, weights, train));
}

Test(mm, saved_weights_predict_as_reported) {
    const char *const plugins[] = {"go-patterns", "go-crazystone"};
    for (size_t i = 0; i < YOMI_COUNT(plugins); i++) {
        const char *learn = "records = games.sgf\ntest = games.sgf\noutput = out.gammas";
        const TestRun run = TEST_YOMI("train", manifest(plugins[i], "", learn), "--json");
        test_assert_contains(run.err, "games.sgf:21: move 2");
        const cJSON *learned = test_json(run);
        const cJSON *loaded = test_json(
            TEST_YOMI("train", manifest(plugins[i], "out.gammas", "test = games.sgf"), "--json"));
        cr_assert_eq(test_number(learned, "positions"), 120);
        /* Large patterns learn the game by heart; 3x3 ones beat a guess, at log(1/80) = -4.4. */
        cr_assert_gt(test_number(learned, "test_log_likelihood"), i == 0 ? -0.8 : -4.1);
        cr_assert(i > 0 || test_number(learned, "prediction_rate") > 0.8);
        cr_assert_float_eq(test_number(loaded, "test_log_likelihood"),
                           test_number(learned, "test_log_likelihood"), 0.02);
    }
}

Test(mm, says_what_is_missing) {
    const char *const cases[][2] = {{"", "train.records"},
                                    {"records = games.sgf", "'output'"},
                                    {"records = games.sgf\noutput = no/such/folder", "no/such"}};
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const TestRun run = TEST_YOMI("train", manifest("go-patterns", "", cases[i][0]));
        cr_assert_neq(run.status, 0);
        test_assert_contains(run.err, cases[i][1]);
    }
    const char *unfit = test_write("unfit.ini", "[game]\nplugin = go\n[evaluator.e]\nplugin = "
                                                "go-mogo\n[train]\nplugin = mm\nevaluator = e\n");
    test_assert_contains(TEST_YOMI("train", unfit).err, "lacks " YOMI_MOVE_FEATURES);
}
