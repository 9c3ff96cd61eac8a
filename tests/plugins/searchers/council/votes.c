/* The rules of the vote and the sharing of limits, with members that answer as told. */
#include "setting.h"

/* A council on Connect Four, whose members are each "COLUMN VALUE ACT". */
static Setting council_of(const char *options, const char *const *members) {
    const char *sections = "";
    const char *names = "";
    for (uint32_t i = 0; members[i]; i++) {
        char *rest = NULL;
        const long move = strtol(members[i], &rest, 10);
        const double value = strtod(rest, &rest);
        sections = test_format("%s[player.m%u]\nplugin = %s\nmove = %ld\nvalue = %g\nact = %s\n",
                               sections, i, test_build_path("tests/puppet.so"), move, value,
                               rest[0] ? rest : "answer");
        names = test_format("%sm%u,", names, i);
    }
    YomiStack *stack =
        test_stack("[game]\nplugin = connect4\n%s[player.p]\nplugin = council\nmembers = %s\n%s\n",
                   sections, names, options);
    const YomiGame *game = yomi_stack_game(stack);
    return (Setting){stack, game, test_player(stack, "p"), NULL, test_state(game, NULL)};
}

#define COUNCIL(options, ...) council_of((options), (const char *const[]){__VA_ARGS__, NULL})

static YomiResult vote(Setting at) {
    return test_search(at.searcher, at.state);
}

Test(council, the_majority_wins) {
    const YomiResult result = vote(COUNCIL("", "1 0.9", "2 0.1", "2 0.25", "3 0.8"));
    cr_assert_eq(result.move, 2);
    cr_assert_eq(result.value, 0.25F);
    cr_assert_eq(result.visits, 2);
    cr_assert_eq(result.nodes, 4);
}

Test(council, a_tie_goes_to_the_highest_single_value) {
    cr_assert_eq(vote(COUNCIL("", "1 0.4", "1 0.4", "2 -0.9", "2 0.5", "3 0.9")).move, 2);
    cr_assert_eq(vote(COUNCIL("", "2 0.5", "2 -0.9", "1 0.4", "1 0.4", "3 0.9")).move, 2);
}

Test(council, the_optimist_wins_by_value_and_then_by_votes) {
    cr_assert_eq(vote(COUNCIL("rule = optimistic", "2 0.1", "2 0.3", "1 0.9")).move, 1);
    cr_assert_eq(vote(COUNCIL("rule = optimistic", "1 0.5", "2 0.5", "2 0.1")).move, 2);
}

Test(council, resigning_takes_a_majority) {
    cr_assert_eq(vote(COUNCIL("", "0 0 resign", "3 -0.9")).move, 3);
    cr_assert_eq(vote(COUNCIL("", "0 0 resign", "1 0 resign", "3 0")).flags, YOMI_RESULT_RESIGN);
}

Test(council, marks_a_move_that_the_plain_searcher_would_not_make) {
    cr_assert_eq(vote(COUNCIL("plain = m0", "1 0.9", "2 0", "2 0")).flags, YOMI_RESULT_MARKED);
    cr_assert_eq(vote(COUNCIL("plain = m1", "1 0.9", "2 0", "2 0")).flags, 0);
    cr_assert_eq(vote(COUNCIL("", "1 0.9", "2 0", "2 0")).flags, 0);
}

static const char *failure(Setting at) {
    YomiResult result;
    YomiError error = {0};
    const YomiRequest request = yomi_request(at.state);
    yomi_result_init(&result);
    cr_assert(!at.searcher->search(at.searcher, &request, &result, &error));
    return test_format("%s", error.message);
}

Test(council, names_a_member_that_fails) {
    test_assert_contains(failure(COUNCIL("threads = 2", "1 0", "1 0 fail")), "m1: told to fail");
    test_assert_contains(failure(COUNCIL("", "99 0", "1 0")), "m0: chose an illegal move");
}

/* Members that answer at once leave their time to those after them on the thread. */
Test(council, shares_out_nodes_and_time) {
    const Setting alone = COUNCIL("", "1 0", "1 0", "1 0");
    const Setting together = COUNCIL("threads = 3", "1 0", "1 0", "1 0");
    YomiRequest request = yomi_request(alone.state);
    request.nodes = 300;
    request.seconds = 6000;
    cr_assert_eq(search_as_asked(&alone, &request).nodes, 300);
    cr_assert_float_eq((double)search_as_asked(&alone, &request).evaluations, 11000, 100);
    cr_assert_float_eq((double)search_as_asked(&together, &request).evaluations, 18000, 100);
}

Test(council, members_after_a_stop_abstain) {
    const Setting at = COUNCIL("", "1 0 wait", "2 0", "2 0");
    Watcher watcher = WATCHER(5);
    YomiRequest request = yomi_request(at.state);
    request.observer = &watcher.observer;
    cr_assert_eq(search_as_asked(&at, &request).move, 1);
}

static bool has_report(YomiObserver *observer) {
    return ((Watcher *)observer)->reports > 0;
}

Test(council, an_infinite_search_hears_every_member) {
    const Setting at = COUNCIL("", "1 0 wait", "2 0 wait", "2 0 wait");
    Watcher watcher = {{sizeof(YomiObserver), has_report, watcher_report}};
    YomiRequest request = yomi_request(at.state);
    request.observer = &watcher.observer;
    request.infinite = true;
    cr_assert_eq(search_as_asked(&at, &request).move, 2);
}

Test(council, needs_one_way_to_name_its_members) {
    const char *start = "[game]\nplugin = connect4\n[player.r]\nplugin = random\n"
                        "[player.p]\nplugin = council\n";
    test_assert_contains(test_refusal("%s", start), "needs either");
    test_assert_contains(test_refusal("%smember = r\nmembers = r", start), "needs either");
    test_assert_contains(test_refusal("%smembers = r, r\ncopies = 600", start), "limit of 1024");
}
