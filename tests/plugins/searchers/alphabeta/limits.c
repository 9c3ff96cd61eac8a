/* How alpha-beta ends a search, and what its answer may depend on. */
#include "setting.h"

Test(alphabeta, a_game_does_not_depend_on_earlier_ones) {
    const char *const games[] = {NOISY_OTHELLO, SHOGI};
    for (size_t i = 0; i < YOMI_COUNT(games); i++) {
        Setting at = setting(games[i], "alphabeta", "depth = 6\nnodes = 3000");
        const uint64_t first = digest_of_game(&at, 1, 30);
        cr_assert_eq(digest_of_game(&at, 1, 30), first);

        at.searcher->reset(at.searcher, 2);
        YomiRequest request = yomi_request(test_state(at.game, NULL));
        Watcher watcher = WATCHER(12);
        request.infinite = true; /* grows the table */
        request.observer = &watcher.observer;
        search_as_asked(&at, &request);
        cr_assert_eq(digest_of_game(&at, 1, 30), first);
    }
}

/* More searches than the table has numbers for. */
Test(alphabeta, survives_the_tables_age_wrapping) {
    Setting at = setting(maze(""), "alphabeta", "depth = 5");
    const uint64_t first = digest_of_game(&at, 1, 30);
    YomiRequest request = yomi_request(test_state(at.game, "399"));
    YomiResult result;
    YomiError error;
    request.depth = 1;
    for (uint32_t i = 0; i < (1 << 18) + 10; i++) {
        at.searcher->search(at.searcher, &request, &result, &error);
    }
    cr_assert_eq(digest_of_game(&at, 1, 30), first);
}

Test(alphabeta, takes_the_tighter_limit_or_a_fallback) {
    const Setting open = setting(OTHELLO, "alphabeta", "");
    const Setting limited = setting(OTHELLO, "alphabeta", "depth = 5");
    YomiRequest request = yomi_request(open.state);
    cr_assert_eq(search_as_asked(&open, &request).depth, 4);
    request.depth = 3;
    cr_assert_eq(search_as_asked(&limited, &request).depth, 3);
    request.depth = 7;
    cr_assert_eq(search_as_asked(&limited, &request).depth, 5);
}

Test(alphabeta, leaves_out_excluded_moves) {
    Setting at = setting(OTHELLO, "alphabeta", "depth = 3");
    Setting ranking = setting(OTHELLO, "alphabeta", "depth = 3\nmultipv = 4");
    test_play(at.game, at.state, "f5 d6 c3 d3 c4");
    Watcher watcher = WATCHER(0);
    YomiRequest request = yomi_request(at.state);
    request.observer = &watcher.observer;
    search_as_asked(&ranking, &request);

    YomiMove excluded[4];
    request = yomi_request(at.state);
    request.excluded = excluded;
    for (uint32_t rank = 0; rank < 4; rank++) {
        const YomiResult result = search_as_asked(&at, &request);
        cr_assert(!yomi_request_excludes(&request, result.move));
        cr_assert_eq(result.value, watcher.ranks[rank].value);
        excluded[request.excluded_count++] = result.move;
    }
}

Test(alphabeta, answers_within_any_node_limit) {
    const char *const games[] = {OTHELLO, SHOGI};
    for (size_t i = 0; i < YOMI_COUNT(games); i++) {
        Setting at = setting(games[i], "alphabeta", "multipv = 2");
        YomiState *end = test_state(at.game, NULL);
        for (uint64_t nodes = 1; nodes < 20000; nodes += nodes / 2 + 1) {
            shuffle(&at, 50);
            YomiRequest request = yomi_request(at.state);
            request.nodes = nodes;
            const YomiResult result = search_as_asked(&at, &request);
            follow_line(&at, &result, end);
            cr_assert_leq(result.nodes, nodes + at.game->max_moves);
            cr_assert_leq(fabsf(result.value), at.game->max_score);
        }
    }
}

Test(alphabeta, ends_on_its_clock_and_reports_each_iteration) {
    const Setting at = setting(SHOGI, "alphabeta", "");
    Watcher watcher = WATCHER(0);
    YomiRequest request = yomi_request(at.state);
    request.clocks[0].remaining = 0.5;
    request.observer = &watcher.observer;
    const YomiResult result = search_as_asked(&at, &request);
    follow_line(&at, &result, test_state(at.game, NULL));
    cr_assert_eq(watcher.reports, result.depth);
}

Test(alphabeta, realization_needs_priors) {
    test_assert_contains(
        test_refusal(SHOGI "[player.p]\nplugin = alphabeta\nevaluator = e\nrealization = true\n"),
        "set 'priors'");
}
