/* What the engine protocols ask of every searcher: to leave moves out, and to take its memory. */
#include "setting.h"

#include <sys/resource.h>
#include <yomi/ext/resident.h>

#define INNER "[player.inner]\nplugin = alphabeta\nevaluator = e\ndepth = 2\nmemory = 16\n"

static Setting player(const char *game, const char *section) {
    YomiStack *stack = test_stack("%s" INNER "[player.p]\nplugin = %s\n", game, section);
    const YomiGame *rules = yomi_stack_game(stack);
    return (Setting){stack,         rules, test_player(stack, "p"), NULL, test_state(rules, NULL),
                     yomi_random(1)};
}

/* Excludes each answer in turn until one move is left, so every move must come up once. */
static void names_every_move_once(const Setting *at, YomiValue *values) {
    YomiMove moves[MOST_MOVES];
    YomiMove answers[MOST_MOVES];
    const uint32_t count = at->game->legal_moves(at->game, at->state, moves);
    YomiRequest request = yomi_request(at->state);
    request.start = at->state; /* which lets a tree be reused */
    request.excluded = answers;
    for (; request.excluded_count < count; request.excluded_count++) {
        const YomiResult result = search_as_asked(at, &request);
        cr_assert(!yomi_request_excludes(&request, result.move) &&
                  yomi_is_legal(at->game, at->state, result.move, moves));
        answers[request.excluded_count] = result.move;
        values[request.excluded_count] = result.value;
    }
}

Test(requests, every_searcher_leaves_out_the_excluded_moves) {
    const char *sections[] = {"random",
                              "mcts\nevaluator = e\nsimulations = 50\nrave = fading\nmemory = 1",
                              "puct\nevaluator = e\nsimulations = 50",
                              "puct\nevaluator = e\nsimulations = 50\nbackup = payoffs",
                              "ismcts\nevaluator = e\nsimulations = 50",
                              "expectiminimax\nevaluator = e",
                              "council\nmember = inner\ncopies = 2",
                              "bayesian\ninner = inner\nsimdepth = 1\nplaydepth = 3\npvth = 0",
                              "bayesian\ninner = inner\nnodes = 300\nlazy = true\nwidth = 2",
                              "othello-endgame\ninner = inner\nempties = 8\nmemory = 1"};
    for (size_t s = 0; s < YOMI_COUNT(sections); s++) {
        Setting at = player(OTHELLO, sections[s]);
        for (uint32_t i = 0; i < 12; i++) {
            YomiValue values[MOST_MOVES];
            shuffle(&at, 64);
            names_every_move_once(&at, values);
        }
    }
}

Test(requests, the_endgame_solver_scores_the_other_moves_exactly) {
    Setting solver = player(OTHELLO, "othello-endgame\ninner = inner\nmemory = 1");
    Setting minimax = player(OTHELLO, "alphabeta\nevaluator = e\ndepth = 20\nmemory = 1");
    minimax.state = solver.state;
    for (uint32_t i = 0; i < 20; i++) {
        YomiValue solved[MOST_MOVES] = {0};
        YomiValue searched[MOST_MOVES] = {0};
        solver.game->start(solver.game, solver.state);
        test_play_random(solver.game, solver.state, &solver.random, 53);
        names_every_move_once(&solver, solved);
        names_every_move_once(&minimax, searched);
        for (uint32_t move = 0; move < 16; move++) {
            cr_assert_eq(solved[move], searched[move]);
        }
    }
}

Test(requests, the_mate_solver_finds_no_mate_without_its_first_move) {
    Setting at = player(SHOGI, "dfpn\nmemory = 1");
    at.state = test_state(at.game, "4k4/9/4P4/9/9/9/9/9/4K4 b G 1");
    const YomiResult mate = test_search(at.searcher, at.state);
    YomiRequest request = yomi_request(at.state);
    request.excluded = &mate.move;
    request.excluded_count = 1;
    request.nodes = 2000;
    const YomiResult other = search_as_asked(&at, &request);
    cr_assert(mate.flags & YOMI_RESULT_PROVEN);
    cr_assert(other.move != mate.move && !(other.flags & YOMI_RESULT_PROVEN));
}

static int64_t resident_megabytes(void) {
    struct rusage usage;
    cr_assert_eq(getrusage(RUSAGE_SELF, &usage), 0);
    return usage.ru_maxrss / 1024;
}

Test(requests, reserving_takes_the_memory_at_once_and_changes_no_game) {
    const char *sections[] = {"alphabeta\nevaluator = e\ndepth = 3\nmemory = 16",
                              "mcts\nevaluator = e\nsimulations = 20\nmemory = 16",
                              "puct\nevaluator = e\nsimulations = 20\nmemory = 16",
                              "council\nmember = inner\ncopies = 1",
                              "bayesian\ninner = inner\nsimdepth = 1\nplaydepth = 2\npvth = 0",
                              "othello-endgame\ninner = inner\nempties = 6\nmemory = 1"};
    for (size_t s = 0; s < YOMI_COUNT(sections); s++) {
        Setting at = player(OTHELLO, sections[s]);
        YomiError error = {0};
        const uint64_t digest = digest_of_game(&at, 1, 70);
        const int64_t before = resident_megabytes();
        cr_assert(yomi_searcher_reserve(at.searcher, &error), "%s", error.message);
        cr_assert_geq(resident_megabytes() - before, 10, "%s", sections[s]);
        cr_assert_eq(digest_of_game(&at, 1, 70), digest);
    }
}
