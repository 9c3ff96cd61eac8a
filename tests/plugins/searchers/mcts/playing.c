/* Whole searches: proofs against brute force, limits, reuse, priors, threads and passing. */
#include "setting.h"

#include <yomi/ext/priors.h>

static const char *rolled(const char *game) {
    return test_format("[game]\nplugin = %s\n[evaluator.e]\nplugin = rollout\n", game);
}

/* Hears the top moves, of which the last round stays. */
typedef struct Listener {
    YomiObserver observer;
    uint32_t count;
    YomiMove moves[MOST_MOVES];
    uint64_t visits[MOST_MOVES];
    uint64_t total;
} Listener;

static void hear(YomiObserver *observer, const YomiResult *line) {
    Listener *self = (Listener *)observer;
    self->total = (line->rank > 0 ? self->total : 0) + line->visits;
    self->count = line->rank + 1;
    self->moves[line->rank] = line->move;
    self->visits[line->rank] = line->visits;
}

static Listener listen_to(const Setting *at, YomiRequest request, YomiResult *result) {
    Listener listener = {{sizeof(YomiObserver), NULL, hear}};
    request.observer = &listener.observer;
    *result = search_as_asked(at, &request);
    return listener;
}

/* 1, 0 or -1 for `player`, by plain minimax. */
static int32_t outcome(const YomiGame *game, const YomiState *state, uint32_t player) {
    YomiMove moves[MOST_MOVES];
    const uint32_t count = game->legal_moves(game, state, moves);
    if (count == 0) {
        const YomiValue score = yomi_value_for(game, state, player, game->score(game, state));
        return (score > 0) - (score < 0);
    }
    const int32_t sign = game->player(game, state) == player ? 1 : -1;
    YomiState *child = yomi_states_new(game, 1);
    int32_t best = -1;
    for (uint32_t i = 0; i < count && best < 1; i++) {
        game->play(game, state, moves[i], child);
        const int32_t value = sign * outcome(game, child, player);
        best = value > best ? value : best;
    }
    free(child);
    return sign * best;
}

enum { SOLVER_LIMIT = 100000 };

static void check_proof(const Setting *at, uint32_t seen[3]) {
    const YomiGame *game = at->game;
    const uint32_t player = game->player(game, at->state);
    const int32_t expected = outcome(game, at->state, player);
    const YomiResult result = test_search(at->searcher, at->state);
    /* UCB may rest on a proven draw and never refute the other moves. */
    const bool is_proven = result.nodes < SOLVER_LIMIT;
    cr_assert(is_proven || expected == 0);
    cr_assert(!is_proven || (result.value > 0) - (result.value < 0) == expected);
    cr_assert_eq((result.flags & YOMI_RESULT_PROVEN) != 0,
                 is_proven && (expected == 0 || !(game->flags & YOMI_GAME_MARGINS)));
    game->play(game, at->state, result.move, at->state);
    cr_assert_eq(outcome(game, at->state, player), expected);
    seen[expected + 1] += is_proven;
}

Test(mcts, the_solver_agrees_with_minimax_when_turns_do_not_alternate) {
    const char *const variants[] = {"", "threads = 3", "priors = e\nwidth = 1\nwidening = 0.1"};
    for (size_t v = 0; v < YOMI_COUNT(variants); v++) {
        Setting at = setting(maze("margins = false"), "mcts",
                             test_format("simulations = %d\n%s", SOLVER_LIMIT, variants[v]));
        uint32_t seen[3] = {0};
        for (uint32_t room = 320; room < 400; room++) {
            at.state = test_state(at.game, test_format("%u", room));
            if (!at.game->is_over(at.game, at.state)) {
                check_proof(&at, seen);
            }
        }
        cr_assert(seen[0] && seen[1] && seen[2]);
    }
}

Test(mcts, the_solver_agrees_with_minimax_in_othello) {
    Setting at = setting(rolled("othello"), "mcts",
                         test_format("simulations = %d\nrave = fading", SOLVER_LIMIT));
    uint32_t seen[3] = {0};
    for (uint32_t i = 0; i < 60; i++) {
        at.game->start(at.game, at.state);
        test_play_random(at.game, at.state, &at.random, 53);
        if (!at.game->is_over(at.game, at.state)) {
            check_proof(&at, seen);
        }
    }
    cr_assert(seen[0] && seen[2]);
}

Test(mcts, blocks_a_threat_in_a_game_of_the_core_alone) {
    const char *const variants[] = {"", "solver = false", "flat = true"};
    for (size_t v = 0; v < YOMI_COUNT(variants); v++) {
        const Setting at =
            setting(rolled("connect4"), "mcts", test_format("simulations = 5000\n%s", variants[v]));
        test_play(at.game, at.state, "7 1 7 2 7");
        const YomiResult result = test_search(at.searcher, at.state);
        cr_assert_str_eq(test_move_text(at.game, at.state, result.move), "7");
    }
}

Test(mcts, flat_search_shares_its_simulations_equally) {
    const Setting at = setting(rolled("connect4"), "mcts", "simulations = 700\nflat = true");
    YomiResult result;
    const Listener heard = listen_to(&at, yomi_request(at.state), &result);
    cr_assert(heard.count == 7 && heard.visits[0] == 100 && heard.visits[6] == 100);
    cr_assert_eq(result.pv_length, 1);
}

Test(mcts, a_static_value_passes_through_the_win_probability) {
    const Setting at = setting(guessed("othello"), "mcts", "simulations = 4000");
    YomiRequest request = yomi_request(at.state);
    request.depth = 1;
    const YomiResult result = search_as_asked(&at, &request);
    YomiMove moves[MOST_MOVES];
    YomiState *child = test_state(at.game, NULL);
    YomiValue best = -INFINITY;
    for (uint32_t i = at.game->legal_moves(at.game, at.state, moves); i-- > 0;) {
        at.game->play(at.game, at.state, moves[i], child);
        best = fmaxf(best, -at.evaluator->evaluate(at.evaluator, child));
    }
    cr_assert_float_eq(result.value, best, 0.02);
}

Test(mcts, widening_opens_the_moves_of_the_highest_priors) {
    const Setting at =
        setting(guessed("shogi"), "mcts",
                "simulations = 400\npriors = e\nwidth = 2\nwidening = 0.2\nmultipv=99");
    YomiMove moves[MOST_MOVES];
    float priors[MOST_MOVES];
    const uint32_t count = at.game->legal_moves(at.game, at.state, moves);
    const YomiPriors *policy =
        (const YomiPriors *)at.evaluator->extension(at.evaluator, YOMI_PRIORS);
    policy->priors(at.evaluator, at.state, moves, count, priors);
    YomiResult result;
    const Listener heard = listen_to(&at, yomi_request(at.state), &result);
    cr_assert_eq(heard.count, 5); /* 2 + 0.2 sqrt(399) */
    for (uint32_t i = 0; i < count; i++) {
        uint32_t higher = 0;
        bool was_tried = false;
        for (uint32_t other = 0; other < count; other++) {
            higher += priors[other] > priors[i];
            was_tried = was_tried || (other < heard.count && heard.moves[other] == moves[i]);
        }
        cr_assert_eq(was_tried, higher < 5);
        cr_assert(moves[i] != result.move || fabsf(result.prior - priors[i]) < 1e-6F);
    }
}

Test(mcts, a_leaf_mixes_in_the_value_of_the_last_node) {
    const char *game = test_format("%sbatch = 1\nspread = 500\n[evaluator.other]\n"
                                   "plugin = shogi-material\n",
                                   guessed("shogi"));
    for (uint32_t expand_after = 0; expand_after < 2; expand_after++) {
        YomiStack *stack = test_stack("%s[player.p]\nplugin = mcts\nevaluator = other\npriors = e\n"
                                      "value_mix = 0.75\nsimulations = 1\nexpand_after = %u\n",
                                      game, expand_after);
        const YomiGame *rules = yomi_stack_game(stack);
        YomiEvaluator *network = test_evaluator(stack, "e");
        YomiState *state = test_state(rules, NULL);
        const YomiResult result = test_search(test_player(stack, "p"), state);
        if (expand_after == 0) { /* the leaf is a node itself, and not just below the root */
            rules->play(rules, state, result.move, state);
        }
        const YomiValue value = yomi_value_for(rules, state, 0, network->evaluate(network, state));
        cr_assert_gt(fabsf(value), 30);
        /* Material is even after any first move. A tally counts in 256ths. */
        cr_expect_float_eq(yomi_win_probability(rules, result.value),
                           0.75 * yomi_win_probability(rules, value) + 0.25 * 0.5, 0.005);
    }
}

Test(mcts, a_temperature_draws_moves_by_their_visits) {
    const Setting at = setting(guessed("connect4"), "mcts",
                               "simulations = 40\npriors = e\ntemperature = 0.5\nreuse = false");
    double expected = 0;
    uint32_t bests = 0;
    for (uint32_t i = 0; i < 1000; i++) {
        YomiResult result;
        const Listener heard = listen_to(&at, yomi_request(at.state), &result);
        double total = 0;
        for (uint32_t rank = 0; rank < heard.count; rank++) {
            total += pow((double)heard.visits[rank], 2);
        }
        expected += pow((double)heard.visits[0], 2) / total;
        bests += result.move == heard.moves[0];
    }
    cr_expect(expected < 900 && fabs(bests - expected) < 50, "%u of %g", bests, expected);
}

Test(mcts, reuses_the_tree_only_along_the_same_game) {
    for (uint32_t reuse = 0; reuse < 2; reuse++) {
        const Setting at = setting(rolled("othello"), "mcts",
                                   test_format("simulations = 2000\nreuse = %u", reuse));
        YomiRequest request = yomi_request(at.state);
        YomiResult first;
        YomiResult second;
        request.start = test_state(at.game, NULL);
        listen_to(&at, request, &first);
        request.history = first.pv;
        request.history_length = 1;
        at.game->play(at.game, at.state, first.move, at.state);
        /* The move's first visit was a playout from a leaf. */
        cr_assert_eq(listen_to(&at, request, &second).total, 2000 + reuse * (first.visits - 1));
        request.state = request.start;
        request.history_length = 0;
        cr_assert_eq(listen_to(&at, request, &second).total, 2000);
    }
}

Test(mcts, keeps_deepening_at_the_memory_cap) {
    Setting at = setting(rolled("othello"), "mcts", "simulations = 40000\nmemory = 1");
    const YomiResult result = test_search(at.searcher, at.state);
    cr_assert(result.nodes == 40000 && result.pv_length >= 7);
    follow_line(&at, &result, test_state(at.game, NULL));
    cr_assert_eq(digest_of_game(&at, 1, 1), digest_of_game(&at, 1, 1));
}

Test(mcts, threads_lose_no_visit_and_leave_no_virtual_loss) {
    const char *const forms[] = {"off", "fixed", "fading"};
    for (size_t i = 0; i < YOMI_COUNT(forms); i++) {
        const Setting at = setting(
            rolled("othello"), "mcts",
            test_format("simulations = 15000\nthreads = 4\nvirtual_loss = 3\nmemory = 1\nrave = %s",
                        forms[i]));
        YomiResult result;
        cr_assert_eq(listen_to(&at, yomi_request(at.state), &result).total, 15000);
        cr_assert_eq(result.nodes, 15000);
        follow_line(&at, &result, test_state(at.game, NULL));
    }
}

Test(mcts, a_game_depends_on_its_seed_alone) {
    Setting at = setting(rolled("go\nsize = 7"), "mcts", "simulations = 100\nrave = fading");
    const uint64_t first = digest_of_game(&at, 1, 30);
    cr_assert_neq(digest_of_game(&at, 2, 30), first);
    cr_assert_eq(digest_of_game(&at, 1, 30), first);
}

Test(mcts, obeys_limits_and_a_stop) {
    const Setting at = setting(rolled("othello"), "mcts", "threads = 2");
    YomiRequest request = yomi_request(at.state);
    cr_assert_eq(search_as_asked(&at, &request).nodes, 10000);
    request.nodes = 1;
    cr_assert_eq(search_as_asked(&at, &request).nodes, 1);

    Watcher watcher = WATCHER(3);
    request.observer = &watcher.observer;
    request.infinite = true;
    const YomiResult stopped = search_as_asked(&at, &request);
    cr_assert(stopped.nodes > 1 && watcher.ranks[0].move == stopped.move);

    request = yomi_request(at.state);
    request.clocks[0].remaining = 0.3;
    cr_assert_gt(search_as_asked(&at, &request).nodes, 0);
}

static const char *go_answer(const char *position, const char *options) {
    const Setting at = setting(rolled("go"), "mcts", test_format("simulations = 500\n%s", options));
    const YomiState *state = test_state(at.game, position);
    const YomiResult result = test_search(at.searcher, state);
    return result.flags & YOMI_RESULT_RESIGN ? "resign"
                                             : test_move_text(at.game, state, result.move);
}

/* Black has 28 points to White's 21, once a white stone at A7 is gone. */
#define SETTLED ".X.XO.O/XXXXOOO/.X.XO.O/XXXXOOO/.X.XO.O/XXXXOOO/.X.XO.O"
#define WITH_DEAD_STONE "O..XO.O/XXXXOOO/.X.XO.O/XXXXOOO/.X.XO.O/XXXXOOO/.X.XO.O"

Test(mcts, passes_when_nothing_is_left_and_not_before) {
    cr_assert_str_eq(go_answer(SETTLED " X 0.5", ""), "pass");
    cr_assert_str_eq(go_answer(SETTLED " O 0.5", ""), "pass");
    cr_assert_str_eq(go_answer(WITH_DEAD_STONE " X 0.5 passes=1", "solver = false"), "pass");
    cr_assert_str_neq(go_answer(WITH_DEAD_STONE " X 6.5 passes=1", "solver = false"), "pass");
    cr_assert_str_neq(go_answer(WITH_DEAD_STONE " X 6.5", "rave = fading"), "pass");
    cr_assert_str_neq(go_answer("...../...../..X../...../..... X -24.5", ""), "pass");
}

/* Black wins whatever it plays. Only the margin tells it to capture at D4. */
Test(mcts, a_share_for_the_margin_picks_among_winning_moves) {
    const char *position = ".X.XO.O/XXXXOOO/XOOXO.O/XOO.OOO/XXXXO.O/XXXXOOO/.X.XO.O X -20.5";
    cr_assert_str_eq(go_answer(position, "margin = 0.5\nexploration = 0.01\nsolver = false"), "D4");
}

Test(mcts, resigns_only_a_lost_game) {
    cr_assert_str_eq(go_answer(SETTLED " O 0.5", "resign = 0.1"), "resign");
    cr_assert_str_eq(go_answer(SETTLED " X 0.5", "resign = 0.1"), "pass");
}

Test(mcts, refuses_what_cannot_work) {
    const char *const cases[][2] = {{"rave = fixed", "yomi.move-codes/1, which connect4 lacks"},
                                    {"priors = e", "yomi.priors/1, which the evaluator 'e' lacks"},
                                    {"width = 3", "needs 'priors'"}};
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        test_assert_contains(test_refusal("%s[player.p]\nplugin = mcts\nevaluator = e\n%s\n",
                                          rolled("connect4"), cases[i][0]),
                             cases[i][1]);
    }
}
