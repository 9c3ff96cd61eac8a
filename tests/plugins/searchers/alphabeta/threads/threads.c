/* Lazy SMP: several threads, sharing one table, find what one thread finds. */
#include "setting.h"

static void compare_with_one_thread(const char *game, uint32_t depth, uint32_t moves) {
    Setting one = setting(game, "alphabeta", test_format("depth = %u", depth));
    const Setting many = setting(game, "alphabeta", test_format("depth = %u\nthreads = 3", depth));
    YomiState *end = test_state(one.game, NULL);
    for (uint32_t i = 0; i < 10; i++) {
        shuffle(&one, moves);
        const YomiResult result = test_search(many.searcher, one.state);
        cr_assert_eq(result.value, test_search(one.searcher, one.state).value);
        follow_line(&one, &result, end);
    }
}

Test(alphabeta, a_plain_search_has_the_same_value_on_several_threads) {
    compare_with_one_thread(NOISY_OTHELLO, 5, 62);
    compare_with_one_thread(maze("margins = false"), 12, 20);
}

Test(alphabeta, a_selective_search_on_several_threads_keeps_to_its_nodes) {
    Setting at = setting(SHOGI, "alphabeta", "threads = 3\nnodes = 20000\nmultipv = 2");
    YomiState *end = test_state(at.game, NULL);
    for (uint32_t i = 0; i < 3; i++) {
        shuffle(&at, 40);
        const YomiResult result = test_search(at.searcher, at.state);
        follow_line(&at, &result, end);
        cr_assert_leq(result.nodes, 3 * 20000);
    }
}

Test(alphabeta, every_thread_stops_at_its_first_poll_after_being_told) {
    for (uint32_t threads = 1; threads <= 3; threads += 2) {
        const Setting at = setting(SHOGI, "alphabeta", test_format("threads = %u", threads));
        for (uint32_t patience = 1; patience < 40; patience += 13) {
            Watcher watcher = WATCHER(patience);
            YomiRequest request = yomi_request(at.state);
            request.infinite = true;
            request.observer = &watcher.observer;
            const YomiResult result = search_as_asked(&at, &request);
            follow_line(&at, &result, test_state(at.game, NULL));
            cr_assert_lt(watcher.polls, patience + threads);
        }
    }
}
