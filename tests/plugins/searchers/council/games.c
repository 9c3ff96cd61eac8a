/* Councils of real searchers, on Othello, Connect Four and shogi. */
#include "setting.h"

enum { MEMBERS = 8 };

static const char *manifest(const char *game, const char *options) {
    return test_format("%s[evaluator.noisy]\nplugin = noise\ninner = e\n"
                       "[player.plain]\nplugin = alphabeta\nevaluator = e\ndepth = 2\n"
                       "[player.noisy]\nplugin = alphabeta\nevaluator = noisy\ndepth = 2\n"
                       "[player.p]\nplugin = council\nmember = noisy\nplain = plain\n%s\n",
                       game, options);
}

static Setting council_on(const char *game, const char *options) {
    YomiStack *stack = test_stack("%s", manifest(game, options));
    const YomiGame *rules = yomi_stack_game(stack);
    return (Setting){stack, rules, test_player(stack, "p"), NULL, test_state(rules, NULL)};
}

/* Asks one searcher eight times, and returns the move with the highest (votes, value). */
static YomiMove count_by_hand(const Setting *at, YomiSearcher *member, uint64_t seed) {
    YomiResult ballots[MEMBERS];
    for (uint32_t i = 0; i < MEMBERS; i++) {
        yomi_searcher_reset(member, yomi_derive_seed(seed, i));
        ballots[i] = test_search(member, at->state);
    }
    double highest = -INFINITY;
    YomiMove winner = YOMI_NO_MOVE;
    for (uint32_t i = 0; i < MEMBERS; i++) {
        double score = ballots[i].value;
        for (uint32_t j = 0; j < MEMBERS; j++) {
            score += ballots[j].move == ballots[i].move ? 1e6 : 0;
        }
        winner = score > highest ? ballots[i].move : winner;
        highest = fmax(highest, score);
    }
    return winner;
}

Test(council, is_the_vote_of_eight_independently_seeded_copies) {
    const char *const games[] = {OTHELLO, test_format("%sspread = 0.1\n", guessed("connect4")),
                                 SHOGI};
    for (size_t g = 0; g < YOMI_COUNT(games); g++) {
        Setting at = council_on(games[g], "threads = 3");
        YomiSearcher *member = test_player(at.stack, "noisy");
        YomiSearcher *plain = test_player(at.stack, "plain");
        YomiState *end = test_state(at.game, NULL);
        uint32_t split_votes = 0;
        for (uint64_t seed = 0; seed < 12; seed++) {
            shuffle(&at, 30);
            yomi_searcher_reset(at.searcher, seed);
            yomi_searcher_reset(plain, seed);
            const YomiResult result = test_search(at.searcher, at.state);
            follow_line(&at, &result, end);
            cr_assert_eq(result.move, count_by_hand(&at, member, seed));
            cr_assert_eq((result.flags & YOMI_RESULT_MARKED) != 0,
                         result.move != test_search(plain, at.state).move);
            split_votes += result.visits < MEMBERS;
        }
        cr_assert_gt(split_votes, 0);
    }
}

Test(council, threads_do_not_change_a_game) {
    Setting one = council_on(OTHELLO, "");
    Setting many = council_on(OTHELLO, "threads = 9");
    cr_assert_eq(digest_of_game(&one, 1, 40), digest_of_game(&many, 1, 40));
    cr_assert_neq(digest_of_game(&one, 1, 40), digest_of_game(&one, 2, 40));
}

Test(council, saved_games_mark_exactly_the_moves_that_differ) {
    test_write("m.ini", manifest(OTHELLO, "[match]\nplayers = p, p\ngames = 2"));
    cr_assert_eq(TEST_YOMI("match", "m.ini", "--save", "games.moves", "--jobs", "1").status, 0);
    const Setting at = council_on(OTHELLO, "");
    YomiSearcher *plain = test_player(at.stack, "plain");
    const YomiRecord game = test_records(at.game, test_scratch_path("games.moves")).games[0];
    uint32_t marked = 0;
    for (uint32_t i = 0; i < game.length; i++) {
        const YomiResult best = test_search(plain, at.state);
        YomiRequest others = yomi_request(at.state);
        YomiMove moves[MOST_MOVES];
        others.excluded = &best.move;
        others.excluded_count = 1;
        const Setting second = {.searcher = plain};
        const bool tied = at.game->legal_moves(at.game, at.state, moves) > 1 &&
                          search_as_asked(&second, &others).value == best.value;
        const bool has_mark = game.notes[i].flags & YOMI_NOTE_MARKED;
        cr_assert(tied || has_mark == (game.moves[i] != best.move), "move %u", i + 1);
        marked += has_mark;
        at.game->play(at.game, at.state, game.moves[i], at.state);
    }
    cr_assert_gt(marked, 0);
}

Test(council, seats_an_outside_engine) {
    test_write("engine.ini", SHOGI "[player.p]\nplugin = alphabeta\nevaluator = e\ndepth = 1\n");
    const Setting at = council_on(
        SHOGI, test_format("[player.outside]\nplugin = usi\ndepth = 1\n"
                           "command = %s engine %s\n"
                           "[player.mixed]\nplugin = council\nmembers = outside, outside, plain\n"
                           "threads = 3",
                           test_build_path("bin/yomi"), test_scratch_path("engine.ini")));
    YomiSearcher *mixed = test_player(at.stack, "mixed");
    YomiError error = {0};
    cr_assert(yomi_searcher_warm_up(mixed, &error), "%s", error.message);
    const YomiState *state = test_state(at.game, "4k4/9/9/9/4r4/4P4/9/9/4K4 b - 1");
    const YomiResult result = test_search(mixed, state);
    cr_assert_str_eq(test_move_text(at.game, state, result.move), "5f5e");
    cr_assert_eq(result.visits, 3);
}
