/* How PUCT ends a search, and what its answer may depend on. */
#include "setting.h"

Test(puct, early_stop_keeps_the_move_and_saves_simulations) {
    Setting full = setting(NOISY_OTHELLO, "puct", "simulations = 500");
    Setting early = setting(NOISY_OTHELLO, "puct", "simulations = 500\nearly_stop = true");
    uint64_t spent = 0;
    uint32_t forced = 0;
    for (uint32_t i = 0; i < 300; i++) {
        YomiMove moves[MOST_MOVES];
        shuffle(&full, 62);
        const YomiResult expected = test_search(full.searcher, full.state);
        const YomiResult result = test_search(early.searcher, full.state);
        cr_assert(result.move == expected.move && expected.nodes == 500);
        if (full.game->legal_moves(full.game, full.state, moves) == 1) {
            cr_assert_eq(result.nodes, 1);
            forced++;
        }
        spent += result.nodes;
    }
    cr_assert_gt(forced, 0);
    cr_assert_lt(spent, 300 * 500 * 3 / 4);
}

/* An observer makes the search run in rounds whose sizes depend on the clock. */
Test(puct, being_watched_changes_nothing) {
    Setting at = setting(NOISY_OTHELLO, "puct", "simulations = 3000\nearly_stop = true");
    for (uint32_t i = 0; i < 40; i++) {
        shuffle(&at, 62);
        Watcher watcher = WATCHER(0);
        YomiRequest request = yomi_request(at.state);
        const YomiResult alone = search_as_asked(&at, &request);
        request.observer = &watcher.observer;
        const YomiResult watched = search_as_asked(&at, &request);
        cr_assert(alone.move == watched.move && alone.value == watched.value &&
                  alone.nodes == watched.nodes);
    }
}

Test(puct, a_game_does_not_depend_on_earlier_ones) {
    Setting at = setting(NOISY_OTHELLO, "puct", "simulations = 200");
    const uint64_t first = digest_of_game(&at, 1, 200);
    cr_assert_neq(digest_of_game(&at, 2, 200), first);
    cr_assert_eq(digest_of_game(&at, 1, 200), first);
    cr_assert_eq(digest_of_game(&at, 1, 200), first);
}

Test(puct, takes_the_tighter_limit_or_a_fallback) {
    const Setting open = setting(OTHELLO, "puct", "");
    const Setting limited = setting(OTHELLO, "puct", "simulations = 70");
    YomiRequest request = yomi_request(open.state);
    cr_assert_eq(search_as_asked(&open, &request).nodes, 1000);
    request.nodes = 50;
    cr_assert_eq(search_as_asked(&limited, &request).nodes, 50);
    request.nodes = 90;
    cr_assert_eq(search_as_asked(&limited, &request).nodes, 70);
}

Test(puct, ends_on_time_or_when_told) {
    const Setting at = setting(SHOGI, "puct", "");
    YomiRequest request = yomi_request(at.state);
    request.seconds = 0.01;
    YomiResult result = search_as_asked(&at, &request);
    follow_line(&at, &result, test_state(at.game, NULL));

    Watcher watcher = WATCHER(1);
    request.infinite = true;
    request.observer = &watcher.observer;
    result = search_as_asked(&at, &request);
    cr_assert_eq(result.nodes, 1);
    follow_line(&at, &result, test_state(at.game, NULL));
}

Test(puct, goes_on_in_a_full_tree) {
    const Setting at = setting(OTHELLO, "puct", "simulations = 30000\nmemory = 1\nc = 2000");
    const YomiResult result = test_search(at.searcher, at.state);
    cr_assert_eq(result.nodes, 30000);
    cr_assert_lt(result.evaluations, (1 << 20) / 32); /* an edge takes 32 bytes */
    follow_line(&at, &result, test_state(at.game, NULL));
}

Test(puct, refuses_priors_from_an_evaluator_without_any) {
    test_assert_contains(
        test_refusal(OTHELLO "[player.p]\nplugin = puct\nevaluator = e\npriors = e\n"),
        "yomi.priors/1");
}
