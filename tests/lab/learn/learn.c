/* yomi learn as a user runs it. How much it learns in a second depends on the machine, so strength
 * is left to the tests of selfplay. */
#include "support.h"

#include <signal.h>
#include <unistd.h>

static int32_t curve_length(const cJSON *result) {
    return cJSON_GetArraySize(test_member(result, "curve"));
}

Test(learn, it_leaves_a_player_that_works_from_any_folder_and_goes_on_when_run_again) {
    const char *game = test_build_path("tests/noughts.so");
    const char *const *command =
        TEST_COMMAND("learn", game, "--time", "1", "-o", "a, b; c/new", "--json", "--set",
                     "game.scrambled=true", "--jobs", "1");
    const cJSON *first = test_json(test_run(command, NULL));
    cr_expect_str_eq(test_text(first, "player"), test_scratch_path("a, b; c/new/player.ini"));
    test_assert_contains(test_read(test_text(first, "page")).data, "<svg");
    cr_expect_gt(curve_length(test_json(test_run(command, NULL))), curve_length(first));

    cr_assert_eq(rename(test_scratch_path("a, b; c/new"), test_scratch_path("moved")), 0);
    test_assert_contains(test_read(test_scratch_path("moved/player.ini")).data, "scrambled = true");
    const cJSON *found = test_json(TEST_YOMI("search", "moved/player.ini", "--player", "best",
                                             "--position", "xx1/oo1/3", "--json"));
    cr_expect_str_eq(test_text(found, "move"), "c1");

    const TestRun other = TEST_YOMI("learn", "connect4", "--time", "1", "-o", "moved");
    cr_expect_eq(other.status, 2);
    test_assert_contains(other.err, "it was made for the game noughts");
}

Test(learn, it_takes_dice_and_three_players) {
    const TestRun run = TEST_YOMI("learn", "pig", "--time", "1", "--set", "game.players=3", "--set",
                                  "game.target=10");
    cr_assert_eq(run.status, 0, "%s", run.err);
    test_assert_contains(run.err, "learning a sparse network");
    test_assert_contains(run.out, "pig-learned/player.ini");
    test_assert_contains(test_read(test_scratch_path("pig-learned/player.ini")).data,
                         "plugin = pig\n");
    const cJSON *found = test_json(TEST_YOMI("search", "pig-learned/player.ini", "--json"));
    cr_expect_str_eq(test_text(found, "move"), "roll");
}

static void await_file(const char *name, bool is_there) {
    const char *path = test_scratch_path(name);
    for (uint32_t waited = 0; waited < 9000 && (access(path, F_OK) == 0) != is_there; waited++) {
        usleep(10000);
    }
    cr_assert_eq(access(path, F_OK) == 0, is_there, "%s", name);
}

Test(learn, a_run_that_is_interrupted_or_killed_leaves_a_player) {
    for (uint32_t i = 0; i < 2; i++) {
        const char *folder = test_format("run-%u", i);
        const pid_t child = test_start(
            TEST_COMMAND("learn", "connect4", "--time", "100", "-o", folder, "--jobs", "1"), NULL);
        await_file(test_format("%s/player.ini", folder), true);
        kill(child, i == 0 ? SIGINT : SIGKILL);
        cr_expect_eq(test_wait(child).status, i == 0 ? 1 : 128 + SIGKILL);
        cr_expect_eq(TEST_YOMI("check", test_format("%s/player.ini", folder)).status, 0);
        cr_expect_eq(TEST_YOMI("learn", "connect4", "--time", "1", "-o", folder).status, 0);
    }
}

/* The time is long enough for an audition, and the run is ended once the audition is over. */
Test(learn, an_audition_that_is_killed_is_taken_up_again_and_leaves_one_network) {
    const char *const *command = TEST_COMMAND("learn", test_build_path("tests/noughts.so"),
                                              "--time", "200", "-o", "run", "--jobs", "1");
    pid_t child = test_start(command, NULL);
    await_file("run/network.weights.audition/none.weights", true);
    kill(child, SIGKILL);
    test_wait(child);

    child = test_start(command, NULL);
    await_file("run/network.weights.audition", false);
    kill(child, SIGINT);
    const TestRun run = test_wait(child);
    test_assert_contains(run.err, "interrupted");
    test_assert_contains(test_read(test_scratch_path("run/learning.html")).data, "<td>none<td>");
    const TestRun again =
        TEST_YOMI("learn", test_build_path("tests/noughts.so"), "--time", "1", "-o", "run");
    cr_expect_eq(again.status, 0, "%s", again.err);
}

Test(learn, what_it_cannot_do_is_refused_with_a_way_on) {
    test_write("file", "");
    const char *const cases[][4] = {
        {"morpion", "-o", "new", "`yomi solve`"},     {"poker", "-o", "new", "train/leduc-cfr.ini"},
        {"conect4", "-o", "new", "connect4"},         {"connect4", "--time", "0", "--time"},
        {"connect4", "--set", "game.size=3", "size"}, {"connect4", "-o", "file/new", "file"}};
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const TestRun run = TEST_YOMI("learn", cases[i][0], cases[i][1], cases[i][2]);
        cr_expect_eq(run.status, 2, "%s", run.err);
        test_assert_contains(run.err, cases[i][3]);
    }
    cr_expect_neq(access(test_scratch_path("new"), F_OK), 0);
    cr_expect_neq(access(test_scratch_path("connect4-learned"), F_OK), 0);
}
