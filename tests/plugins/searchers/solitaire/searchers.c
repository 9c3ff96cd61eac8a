/* The searchers of one-player games: nmcs, nrpa and rebuild. */
#include "support.h"

#include <yomi/ext/checkpoints.h>
#include <yomi/ext/warm_start.h>

#define MORPION "plugin = morpion\nrule = 5D"
#define SMALL_SAMEGAME "plugin = samegame\nwidth = 7\nheight = 7\ncolours = 4"

typedef struct Setting {
    const YomiGame *game;
    YomiSearcher *searcher;
    YomiState *state;
} Setting;

static Setting setting(const char *game, const char *player) {
    YomiStack *stack = test_stack("[game]\n%s\n[player.p]\nplugin = %s\n", game, player);
    return (Setting){yomi_stack_game(stack), test_player(stack, "p"),
                     test_state(yomi_stack_game(stack), NULL)};
}

/* Searches, and checks that the line is a whole game with the score claimed. */
static YomiResult search(Setting at) {
    const YomiResult result = test_search(at.searcher, at.state);
    YomiState *state = test_state(at.game, NULL);
    yomi_state_copy(at.game, at.state, state);
    YomiMove scratch[256];
    uint32_t played = 0;
    for (; played < result.pv_length && yomi_is_legal(at.game, state, result.pv[played], scratch);
         played++) {
        at.game->play(at.game, state, result.pv[played], state);
    }
    cr_assert(played == result.pv_length && at.game->is_over(at.game, state));
    cr_assert(at.game->score(at.game, state) == result.value && result.move == result.pv[0]);
    return result;
}

typedef struct Means {
    double score, nodes;
} Means;

static Means means(const char *game, const char *player, uint32_t runs) {
    const Setting at = setting(game, player);
    Means sum = {0};
    for (uint32_t i = 0; i < runs; i++) {
        const YomiResult result = search(at);
        sum.score += (double)result.value / runs;
        sum.nodes += (double)result.nodes / runs;
    }
    return sum;
}

static YomiValue brute_force(const YomiGame *game, YomiState *states) {
    YomiMove moves[256];
    YomiState *child = yomi_state_at(game, states, 1);
    YomiValue best = game->score(game, states);
    for (uint32_t count = game->legal_moves(game, states, moves); count-- > 0;) {
        game->play(game, states, moves[count], child);
        best = fmaxf(best, brute_force(game, child));
    }
    return best;
}

static YomiValue optimum(Setting at) {
    YomiState *states = yomi_states_new(at.game, at.game->max_length + 2);
    yomi_state_copy(at.game, at.state, states);
    const YomiValue best = brute_force(at.game, states);
    free(states);
    return best;
}

/* With a level for each move, nesting is an exhaustive search. */
Test(solitaire, small_boards_are_solved_exactly) {
    static const char *const players[] = {"nmcs\nlevel = 8", "nrpa\niterations = 40\nalpha = 0.3"};
    for (uint32_t deal = 1; deal <= 8; deal++) {
        for (uint32_t i = 0; i < YOMI_COUNT(players); i++) {
            const Setting at = setting(
                test_format("plugin = samegame\nwidth = 4\nheight = 4\ncolours = 3\ndeal = %u",
                            deal),
                players[i]);
            cr_assert_eq(search(at).value, optimum(at), "deal %u, %s", deal, players[i]);
        }
    }
}

Test(solitaire, each_level_beats_the_one_below) {
    static const char *const games[] = {MORPION, SMALL_SAMEGAME};
    for (uint32_t i = 0; i < YOMI_COUNT(games); i++) {
        const Means random = means(games[i], "nmcs\nlevel = 0", 100);
        cr_assert_float_eq(random.nodes, 1, 1e-9);
        const double first = means(games[i], "nmcs\nlevel = 1", 20).score;
        cr_assert_gt(first, random.score + 10);
        cr_assert_gt(means(games[i], "nmcs\nlevel = 2", i == 0 ? 1 : 5).score, first + 2);
    }
}

Test(solitaire, amaf_needs_far_fewer_playouts) {
    const Means plain = means(MORPION, "nmcs", 30);
    static const char *const selections[] = {"random", "mean", "count"};
    double nodes[3];
    for (uint32_t i = 0; i < 3; i++) {
        const Means amaf =
            means(MORPION, test_format("nmcs\namaf = true\nselection = %s", selections[i]), 100);
        cr_assert(amaf.nodes < plain.nodes / 2 && amaf.score > plain.score - 3);
        nodes[i] = amaf.nodes;
    }
    /* As in the paper, the best mean is the quickest and the most played the slowest. */
    cr_assert(nodes[1] < nodes[0] && nodes[0] < nodes[2], "%g %g %g", nodes[0], nodes[1], nodes[2]);
}

Test(solitaire, a_kept_game_that_covers_its_moves_saves_more_and_their_order_saves_nothing) {
    const Means plain = means(MORPION, "nmcs\namaf = true", 100);
    const Means shuffled = means(MORPION, "nmcs\namaf = true\norder = random", 100);
    cr_assert_lt(means(MORPION, "nmcs\namaf = true\nkept_covers = true", 100).nodes,
                 0.9 * plain.nodes);
    cr_assert(shuffled.nodes != plain.nodes && fabs(shuffled.nodes / plain.nodes - 1) < 0.15);
}

Test(solitaire, learning_beats_sampling_with_as_many_playouts) {
    const Means blind = means(MORPION, "nrpa\niterations = 50\nalpha = 0", 4);
    const Means learning = means(MORPION, "nrpa\niterations = 50", 4);
    cr_assert(blind.nodes == 2500 && learning.nodes == 2500);
    cr_assert_gt(learning.score, blind.score + 2);
    const Means rebuilding = means(MORPION, "rebuild\npatience = 3000", 4);
    cr_assert_gt(rebuilding.score, blind.score + 5);
    cr_assert_gt(means(MORPION, "rebuild\npatience = 3000\nniches = true", 4).score,
                 blind.score + 5);
}

/* With so little to search, a run finds its best game at once and then uses up its patience. */
Test(solitaire, rebuilds_patience_doubles_for_every_three_moves_above_par) {
    Setting at = setting(MORPION, "nmcs\nlevel = 0");
    const YomiResult known = search(at);
    for (uint32_t i = 0; i + 1 < known.pv_length; i++) {
        at.game->play(at.game, at.state, known.pv[i], at.state);
    }
    const char *position = test_position_text(at.game, at.state);
    const YomiValue best = optimum(at);
    const float cases[][2] = {{-5, 1}, {2, 1}, {4, 2}, {10, 8}, {1000, 128}};
    for (uint32_t i = 0; i < 2 * YOMI_COUNT(cases); i++) {
        at = setting(MORPION, test_format("rebuild\npatience = 400\nniches = %s\npar = %g",
                                          i % 2 ? "true" : "false", best - cases[i / 2][0]));
        at.state = test_state(at.game, position);
        const YomiResult result = search(at);
        cr_expect_eq(result.value, best);
        cr_expect_float_eq((double)result.nodes, 400 * cases[i / 2][1] + 50, 50, "case %u", i);
    }
}

Test(solitaire, stabilise_and_patience_set_the_playouts) {
    cr_assert_eq(means(MORPION, "nrpa\niterations = 6\nstabilise = 3", 1).nodes, 6 * 6 * 3);
    const double nodes =
        means(MORPION, "nrpa\nlevel = 1\niterations = 9999\npatience = 10", 1).nodes;
    cr_assert(nodes > 10 && nodes < 200);
}

Test(solitaire, what_cannot_work_is_refused) {
    static const char *const cases[][3] = {
        {"samegame", "nmcs\namaf = true", "amaf needs moves that commute"},
        {"samegame", "rebuild", "needs moves that commute"},
        {"samegame", "rebuild\nniches = true", "needs moves that commute"},
        {"othello", "rebuild\nniches = true", "yomi.draft.rebuilding/1"},
        {"othello", "nmcs\namaf = true", "needs a one-player game"},
        {"othello", "nrpa", "needs a one-player game"},
    };
    for (uint32_t i = 0; i < YOMI_COUNT(cases); i++) {
        test_assert_contains(test_refusal("[game]\nplugin = %s\n[player.p]\nplugin = %s\n",
                                          cases[i][0], cases[i][1]),
                             cases[i][2]);
    }
}

static const char *const resumable[][2] = {
    {MORPION, "nmcs\nlevel = 2\namaf = true\nselection = mean"},
    {MORPION, "nmcs\nlevel = 2\namaf = true\norder = random\nkept_covers = true"},
    {SMALL_SAMEGAME, "nmcs\nlevel = 2"},
    {MORPION, "nrpa\nlevel = 3\niterations = 8\nstabilise = 3"},
    {SMALL_SAMEGAME, "nrpa\niterations = 30\npatience = 20"},
    {MORPION, "rebuild\npatience = 1000\npool = 8"},
    {MORPION, "rebuild\npatience = 1000\nniches = true\npar = 64"},
};

static const YomiCheckpoints *checkpoints_of(YomiSearcher *searcher) {
    return (const YomiCheckpoints *)searcher->extension(searcher, YOMI_CHECKPOINTS);
}

/* Saves the search at a given poll, and stops it. */
typedef struct Saver {
    YomiObserver observer;
    YomiSearcher *searcher;
    uint32_t polls;
    YomiBytes saved;
} Saver;

static bool save_and_stop(YomiObserver *observer) {
    Saver *saver = (Saver *)observer;
    if (--saver->polls > 0) {
        return false;
    }
    FILE *out = open_memstream(&saver->saved.data, &saver->saved.length);
    checkpoints_of(saver->searcher)->save(saver->searcher, out);
    fclose(out);
    return true;
}

static YomiBytes search_until(Setting at, uint32_t polls) {
    Saver saver = {{sizeof(YomiObserver), save_and_stop}, at.searcher, polls};
    YomiRequest request = yomi_request(at.state);
    request.observer = &saver.observer;
    YomiResult result;
    YomiError error;
    yomi_result_init(&result);
    cr_assert(at.searcher->search(at.searcher, &request, &result, &error) && saver.saved.data);
    return saver.saved;
}

static bool restore(Setting at, YomiBytes saved) {
    YomiError error;
    yomi_searcher_reset(at.searcher, 999);
    return checkpoints_of(at.searcher)
        ->restore(at.searcher, at.state, saved.data, saved.length, &error);
}

Test(solitaire, a_resumed_search_ends_exactly_as_an_unbroken_one) {
    for (uint32_t i = 0; i < YOMI_COUNT(resumable); i++) {
        const YomiResult expected = search(setting(resumable[i][0], resumable[i][1]));
        Setting at = setting(resumable[i][0], resumable[i][1]);
        for (uint32_t polls = 1; polls < 12; polls += 3) {
            const YomiBytes saved = search_until(at, polls);
            at = setting(resumable[i][0], resumable[i][1]);
            cr_assert(restore(at, saved), "%s", resumable[i][1]);
            free(saved.data);
        }
        const YomiResult result = search(at);
        cr_assert(result.nodes == expected.nodes && result.value == expected.value);
        cr_assert_arr_eq(result.pv, expected.pv, expected.pv_length * sizeof(YomiMove));
    }
}

Test(solitaire, a_damaged_checkpoint_is_refused_or_harmless) {
    YomiRandom random = yomi_random(1);
    for (uint32_t i = 0; i < YOMI_COUNT(resumable); i++) {
        const Setting at = setting(resumable[i][0], resumable[i][1]);
        const YomiBytes saved = search_until(at, 9);
        cr_assert_not(restore(at, (YomiBytes){saved.data, saved.length - 1}));
        for (uint32_t trial = 0; trial < 60; trial++) {
            /* Tables fill the middle; the counts and lines are near the ends. */
            const size_t offset =
                yomi_random_below(&random, (uint32_t)fmin(4000, (double)saved.length));
            char *byte = &saved.data[trial % 2 ? offset : saved.length - 1 - offset];
            const char old = *byte;
            *byte = (char)(old ^ 1 << trial % 7);
            if (restore(at, saved)) {
                free(search_until(at, 3).data);
            }
            *byte = old;
        }
        free(saved.data);
    }
}

Test(solitaire, a_warm_start_is_never_lost_and_lasts_one_search) {
    const YomiResult known = search(setting(MORPION, "rebuild\npatience = 5000"));
    static const char *const players[] = {"nmcs", "nmcs\namaf = true", "nrpa\nlevel = 1",
                                          "rebuild\npatience = 10",
                                          "rebuild\npatience = 10\nniches = true"};
    for (uint32_t i = 0; i < YOMI_COUNT(players); i++) {
        const Setting at = setting(MORPION, players[i]);
        const YomiWarmStart *warm = YOMI_EXTENSION(YomiWarmStart, at.searcher, YOMI_WARM_START);
        warm->suggest(at.searcher, known.pv, known.pv_length);
        cr_assert_geq(search(at).value, known.value);
        cr_assert_lt(search(at).value, known.value);
        warm->suggest(at.searcher, known.pv, known.pv_length - 6); /* unfinished */
        cr_assert_geq(search(at).value, known.value - 5);
    }
}

Test(solitaire, a_node_limit_is_filled_with_restarts) {
    static const char *const players[] = {"nmcs", "nrpa\nlevel = 1", "rebuild\npatience = 100",
                                          "rebuild\npatience = 100\nniches = true"};
    for (uint32_t i = 0; i < YOMI_COUNT(players); i++) {
        const Setting at = setting(MORPION, players[i]);
        for (uint64_t nodes = 1; nodes < 3000; nodes *= 13) {
            YomiRequest request = yomi_request(at.state);
            request.nodes = nodes;
            YomiResult result;
            YomiError error;
            yomi_result_init(&result);
            cr_assert(at.searcher->search(at.searcher, &request, &result, &error));
            cr_assert(result.nodes == nodes && result.pv_length > 0);
        }
    }
}
