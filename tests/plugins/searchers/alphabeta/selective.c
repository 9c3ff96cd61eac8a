/* The selective search, mostly on shogi, and the shortcuts that it takes on the game's word. */
#include "setting.h"

#include <yomi/ext/shortcuts.h>

static bool wins_on_the_spot(const YomiGame *game, const YomiState *state, YomiMove move,
                             YomiState *child) {
    game->play(game, state, move, child);
    return game->is_over(game, child) && game->score(game, child) < 0;
}

Test(alphabeta, shogis_shortcuts_agree_with_its_move_lists) {
    Setting at = setting(SHOGI, "alphabeta", "");
    const YomiGame *game = at.game;
    const YomiShortcuts *shortcuts = YOMI_EXTENSION(YomiShortcuts, game, YOMI_SHORTCUTS);
    YomiState *child = test_state(game, NULL);
    YomiMove moves[MOST_MOVES];
    YomiMove earlier[64];
    uint32_t wrong = 0;
    uint32_t mates = 0;
    uint32_t found = 0;
    for (uint32_t i = 0; i < 12000; i++) {
        if (game->is_over(game, at.state)) {
            game->start(game, at.state);
        }
        const uint32_t count = game->legal_moves(game, at.state, moves);
        bool has_mate = false;
        for (uint32_t m = 0; m < count; m++) {
            wrong += !shortcuts->is_legal(game, at.state, moves[m]);
            has_mate = has_mate || wins_on_the_spot(game, at.state, moves[m], child);
        }
        const YomiMove next = moves[yomi_random_below(&at.random, count)];
        earlier[i % 64] = next;
        const YomiMove other = earlier[yomi_random_below(&at.random, i < 64 ? i + 1 : 64)];
        wrong += shortcuts->is_legal(game, at.state, other) !=
                 yomi_is_legal(game, at.state, other, moves);

        const YomiMove mate = shortcuts->winning_move(game, at.state);
        wrong += mate != YOMI_NO_MOVE && !(yomi_is_legal(game, at.state, mate, moves) &&
                                           wins_on_the_spot(game, at.state, mate, child));
        mates += has_mate;
        found += mate != YOMI_NO_MOVE;
        game->play(game, at.state, next, at.state);
    }
    cr_assert_eq(wrong, 0);
    cr_assert(mates > 300 && found > mates * 3 / 4, "%u of %u", found, mates);
}

Test(alphabeta, a_repetition_is_a_draw_and_a_perpetual_check_a_loss) {
    const YomiGame *game = setting(SHOGI, "alphabeta", "").game;
    const YomiShortcuts *shortcuts = YOMI_EXTENSION(YomiShortcuts, game, YOMI_SHORTCUTS);
    YomiValue score = 1;
    YomiState *state = test_state(game, NULL);
    test_play(game, state, "5i5h 5a5b 5h5i");
    cr_assert_not(shortcuts->repeats(game, state, &score));
    test_play(game, state, "5b5a");
    cr_assert(shortcuts->repeats(game, state, &score) && score == 0);

    state = test_state(game, "8k/9/9/9/9/9/9/9/K6R1 b - 1");
    test_play(game, state, "2i1i 1a2a 1i2i 2a1a");
    cr_assert(shortcuts->repeats(game, state, &score) && score == -game->max_score);
    test_play(game, state, "2i1i");
    cr_assert(shortcuts->repeats(game, state, &score) && score == game->max_score);
}

Test(alphabeta, the_weaker_side_takes_a_repetition) {
    for (uint32_t shortcuts = 0; shortcuts < 2; shortcuts++) {
        Setting at =
            setting(SHOGI, "alphabeta", shortcuts ? "depth = 2" : "depth = 2\nshortcuts = false");
        at.state = test_state(at.game, "4k4/ppppppppp/9/9/9/9/9/9/4K4 w - 1");
        test_play(at.game, at.state, "5a4a 5i4i 4a5a");
        const YomiResult result = test_search(at.searcher, at.state);
        cr_assert_eq(result.value, shortcuts ? 0 : -900);
        cr_assert_eq(result.flags, 0);
    }
}

/* Black's rook can take a pawn, and then falls to the gold. */
Test(alphabeta, quiescence_sees_the_recapture) {
    const char *position = "4k4/7g1/7p1/9/9/9/9/7R1/4K4 b - 1";
    const Setting blind = setting(SHOGI, "alphabeta", "depth = 1\nquiescence = false");
    const Setting seeing = setting(SHOGI, "alphabeta", "depth = 1");
    const YomiState *state = test_state(blind.game, position);
    const YomiResult greedy = test_search(blind.searcher, state);
    const YomiResult careful = test_search(seeing.searcher, test_state(seeing.game, position));
    cr_assert_str_eq(test_move_text(blind.game, state, greedy.move), "2h2c+");
    cr_assert_eq(careful.value, 1050 - 600 - 100);
}

/* Goes to `plies` before the end of a random game. */
static void near_the_end(Setting *at, uint32_t plies) {
    YomiRandom same = at->random;
    at->game->start(at->game, at->state);
    const uint32_t length = test_play_random(at->game, at->state, &at->random, UINT32_MAX);
    at->game->start(at->game, at->state);
    test_play_random(at->game, at->state, &same, length - plies);
}

static const char *const variants[] = {
    "",
    "quiescence = false",
    "shortcuts = false",
    "check_extensions = false",
    "null_move = false",
    "futility = false",
    "reductions = false",
    "probcut = 1",
    "sacrifice = 7",
    "killers = false",
    "quick_history = true",
    "history = false",
    "aspiration = false",
    "memory = 0",
    "priors = guess",
    "priors = guess\npriors_depth = 3",
    "priors = guess\nrealization = true",
};

static Setting variant(const char *options) {
    return setting(test_format(SHOGI "[evaluator.guess]\nplugin = %s\n",
                               test_build_path("tests/maze-guess.so")),
                   "alphabeta", options);
}

Test(alphabeta, every_switch_changes_the_search) {
    uint64_t nodes[YOMI_COUNT(variants)] = {0};
    for (size_t i = 0; i < YOMI_COUNT(variants); i++) {
        Setting at = variant(test_format("depth = 5\nnodes = 10000\n%s", variants[i]));
        for (uint32_t position = 0; position < 4; position++) {
            near_the_end(&at, 40);
            const YomiResult result = test_search(at.searcher, at.state);
            follow_line(&at, &result, test_state(at.game, NULL));
            nodes[i] += result.nodes;
        }
        for (size_t other = 0; other < i; other++) {
            cr_assert_neq(nodes[i], nodes[other], "'%s' changes nothing", variants[i]);
        }
    }
}

/* Whether the side to move can force a win in this many plies. `states` is scratch beyond it. */
static bool forces_win(const YomiGame *game, YomiState *states, uint32_t plies, bool attacking) {
    YomiMove moves[MOST_MOVES];
    const uint32_t count = game->legal_moves(game, states, moves);
    if (count == 0 || plies == 0) {
        return count == 0 && game->score(game, states) * (attacking ? 1.0F : -1.0F) > 0;
    }
    YomiState *child = yomi_state_at(game, states, 1);
    for (uint32_t i = 0; i < count; i++) {
        game->play(game, states, moves[i], child);
        if (forces_win(game, child, plies - 1, !attacking) == attacking) {
            return attacking;
        }
    }
    return !attacking;
}

Test(alphabeta, short_mates_are_found_and_claimed_ones_are_real) {
    Setting at = variant("depth = 6\nnodes = 8000");
    YomiState *states = yomi_states_new(at.game, 4);
    YomiState *end = test_state(at.game, NULL);
    uint32_t mates = 0;
    uint32_t found = 0;
    for (uint32_t i = 0; i < 50; i++) {
        near_the_end(&at, 1 + i % 8);
        at.searcher->reset(at.searcher, 0);
        const YomiResult result = test_search(at.searcher, at.state);
        const bool claimed = (result.flags & YOMI_RESULT_PROVEN) && result.value > 0;
        follow_line(&at, &result, end);
        yomi_state_copy(at.game, at.state, states);
        const bool real = forces_win(at.game, states, 3, true);
        cr_assert(real || !claimed || result.pv_length > 3, "a false mate in %s",
                  test_position_text(at.game, at.state));
        cr_assert(!claimed || at.game->is_over(at.game, end));
        mates += real;
        found += real && claimed;
    }
    free(states);
    cr_assert(mates >= 10 && found >= mates * 9 / 10, "%u of %u", found, mates);
}

/* With an error that no value reaches, ProbCut must change nothing. */
Test(alphabeta, probcut_saves_nodes_and_stays_near_the_full_value) {
    const char *const margins[] = {"0", "1000", "2.2"};
    double nodes[3] = {0};
    double errors[3] = {0};
    enum { POSITIONS = 12 };
    YomiValue full[POSITIONS];
    for (size_t m = 0; m < YOMI_COUNT(margins); m++) {
        Setting at = setting(
            OTHELLO, "alphabeta",
            test_format("depth = 7\nselective = on\nfutility = false\nprobcut = %s", margins[m]));
        for (size_t i = 0; i < POSITIONS; i++) {
            shuffle(&at, 36);
            const YomiResult result = test_search(at.searcher, at.state);
            full[i] = m == 0 ? result.value : full[i];
            nodes[m] += (double)result.nodes;
            errors[m] += fabsf(result.value - full[i]) / POSITIONS;
        }
    }
    cr_expect(nodes[1] == nodes[0] && errors[1] == 0);
    cr_expect(nodes[2] < 0.75 * nodes[0] && errors[2] < 1.5, "%g of %g nodes, %g discs off",
              nodes[2], nodes[0], errors[2]);
}

Test(alphabeta, previews_save_nodes_and_stay_near_the_full_value) {
    Setting full = setting(OTHELLO, "alphabeta", "depth = 7");
    const char *const margins[] = {"1000\nreductions = false", "2"};
    double nodes[2] = {0};
    double errors[2] = {0};
    enum { POSITIONS = 12 };
    for (size_t m = 0; m < YOMI_COUNT(margins); m++) {
        Setting at = setting(
            OTHELLO, "alphabeta",
            test_format("depth = 7\nselective = on\nfutility = false\npreview = %s", margins[m]));
        for (size_t i = 0; i < POSITIONS; i++) {
            shuffle(&at, 36);
            const YomiResult result = test_search(at.searcher, at.state);
            follow_line(&at, &result, test_state(at.game, NULL));
            nodes[m] += (double)result.nodes;
            errors[m] +=
                fabsf(result.value - test_search(full.searcher, at.state).value) / POSITIONS;
        }
    }
    cr_expect_lt(errors[0], 0.05);
    cr_expect(nodes[1] < 0.4 * nodes[0] && errors[1] < 2, "%g of %g nodes, %g discs off", nodes[1],
              nodes[0], errors[1]);
}
