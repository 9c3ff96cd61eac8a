/* The networks and the checkpoints that version 1.1 stored still work. */
#include "support.h"

#include <yomi/util/store.h>

static void copy_samples(void) {
    setenv("YOMI_PLUGIN_PATH", test_build_path("tests"), 1);
    test_copy_samples("tests/compatibility/1.1/samples");
}

TestSuite(networks, .init = copy_samples);

static TestRun search_one_ply(const char *shape) {
    return TEST_YOMI("search", test_format("%s.ini", shape), "--json", "--set",
                     test_format("evaluator.learned.weights=%s.weights", shape), "--set",
                     "player.selfplay.nodes=1");
}

Test(networks, weights_give_the_same_values) {
    cr_expect_float_eq(test_number(test_json(search_one_ply("sparse")), "value"), 0.0536046, 1e-6);
    cr_expect_float_eq(test_number(test_json(search_one_ply("residual")), "value"), 0.0022554,
                       1e-6);
    cr_expect_float_eq(test_number(test_json(search_one_ply("patterns")), "value"), 0.0276135,
                       1e-6);
    cr_expect_float_eq(test_number(test_json(search_one_ply("sight")), "value"), -0.257191, 1e-4);
    cr_expect_float_eq(test_number(test_json(search_one_ply("sides")), "value"), -0.0050706, 1e-6);
    cr_expect_float_eq(test_number(test_json(search_one_ply("count")), "value"), -3.496572, 1e-3);
}

Test(networks, self_play_goes_on) {
    const TestRun run = TEST_YOMI("train", "sparse.ini", "--set", "train.games=20", "--json");
    test_assert_contains(run.err, "and 410 games");
    cr_expect_geq(test_number(test_json(run), "games"), 430);
    test_assert_contains(TEST_YOMI("train", "patterns.ini", "--set", "train.games=20").err,
                         "and 202 games");
}

Test(networks, a_search_with_niches_goes_on) {
    const cJSON *result = test_json(TEST_YOMI("solve", "niches.ini", "--checkpoint",
                                              "niches.checkpoint", "--time", "0.01", "--json"));
    cr_expect_geq(test_number(result, "score"), 64);
}

Test(networks, newer_files_are_refused) {
    YomiError error;
    cr_assert(yomi_store_write(test_scratch_path("sparse.weights"), "network", 6, "?", 1, &error));
    test_assert_contains(search_one_ply("sparse").err, "network version 6 is newer");
    cr_assert(yomi_store_write(test_scratch_path("sparse.weights.checkpoint/selfplay"), "selfplay",
                               2, "?", 1, &error));
    test_assert_contains(TEST_YOMI("train", "sparse.ini").err, "selfplay version 2 is newer");
}
