/* The mate solver, against brute force and composed problems. */
#include "support.h"

#include <yomi/ext/tactics.h>
#include <yomi/util/path.h>

#define MANIFEST "[game]\nplugin = shogi\n[player.mate]\nplugin = dfpn\n"
#define MATE_IN_SEVEN "6+Pnl/6Sk1/6sp1/9/8P/9/9/9/9 b GS2r2b3gs3n3l15p"
#define NINE_PAWNS "7pk/7p1/7p1/7p1/7p1/7p1/7p1/7p1/7p1 b 2R4L4s4n"

enum { ROOM = 1024 };

/* Whether the attacker mates within `depth` moves. It is to move at odd depths. */
static bool mates_by_force(YomiPath *path, const YomiTactics *tactics, uint32_t depth) {
    const YomiGame *game = path->game;
    const bool attacks = depth % 2 == 1;
    if (depth == 0) {
        return game->is_over(game, path->state);
    }
    YomiMove moves[ROOM];
    const uint32_t count =
        (attacks ? tactics->checking_moves : game->legal_moves)(game, path->state, moves);
    bool mates = !attacks;
    for (uint32_t i = 0; i < count && mates != attacks; i++) {
        yomi_path_push(path, moves[i]);
        mates = mates_by_force(path, tactics, depth - 1);
        yomi_path_pop(path);
    }
    return mates;
}

/* The length of the result's mate, after checking its line; 0 if it claims none. */
static uint32_t mate_length(const YomiGame *game, const YomiState *start,
                            const YomiResult *result) {
    const YomiTactics *tactics = YOMI_EXTENSION(YomiTactics, game, YOMI_TACTICS);
    YomiMove scratch[ROOM];
    cr_assert(yomi_is_legal(game, start, result->move, scratch));
    if (result->value <= 0) {
        return 0;
    }
    YomiState *state = test_state(game, test_position_text(game, start));
    for (uint32_t i = 0; i < result->pv_length; i++) {
        cr_assert(yomi_is_legal(game, state, result->pv[i], scratch));
        game->play(game, state, result->pv[i], state);
        cr_assert(i % 2 == 1 || tactics->in_check(game, state));
    }
    cr_assert(result->flags & YOMI_RESULT_PROVEN && result->pv_length % 2 == 1 &&
              game->is_over(game, state));
    return result->pv_length;
}

static uint32_t solve(YomiStack *stack, const YomiState *state) {
    const YomiResult result = test_search(test_player(stack, "mate"), state);
    return mate_length(yomi_stack_game(stack), state, &result);
}

Test(dfpn, it_finds_the_shortest_mate_that_brute_force_does) {
    YomiStack *stack = test_stack(MANIFEST "depth = 5\n");
    const YomiGame *game = yomi_stack_game(stack);
    const YomiTactics *tactics = YOMI_EXTENSION(YomiTactics, game, YOMI_TACTICS);
    YomiSearcher *solver = test_player(stack, "mate");
    YomiRandom random = yomi_random(1);
    YomiPath path;
    YomiError error;
    uint32_t found[6] = {0};
    cr_assert(yomi_path_init(&path, game, NULL, 5, &error));
    for (uint32_t round = 0; round < 150; round++) {
        YomiState *state =
            test_state(game, "l6nl/5+P1gk/2np1S3/p1p4Pp/3P2Sp1/1PPb2P1P/P5GS1/R8/LN4bKL w RGgsn5p");
        test_play_random(game, state, &random, 2 + round % 12);
        if (game->is_over(game, state)) {
            continue;
        }
        yomi_path_start(&path, state);
        uint32_t expected = 0;
        for (uint32_t depth = 1; depth <= 5 && expected == 0; depth += 2) {
            expected = mates_by_force(&path, tactics, depth) ? depth : 0;
        }
        const YomiResult result = test_search(solver, state);
        cr_assert_eq(mate_length(game, state, &result), expected, "%s",
                     test_position_text(game, state));
        found[expected]++;
    }
    cr_assert(found[0] > 0 && found[1] > 0 && found[3] > 0 && found[5] > 0);
    yomi_path_destroy(&path);
}

Test(dfpn, it_solves_composed_problems) {
    YomiStack *stack = test_stack(MANIFEST "memory = 1\n");
    cr_assert_eq(solve(stack, test_state(yomi_stack_game(stack), MATE_IN_SEVEN)), 7);
    stack = test_stack(MANIFEST "shorten = false\nnodes = 1500000\n");
    cr_assert_gt(solve(stack, test_state(yomi_stack_game(stack), NINE_PAWNS)), 50);
}

Test(dfpn, it_solves_the_shared_problems_in_their_composers_lengths) {
    YomiStack *stack = test_stack(MANIFEST);
    static const char *const files[] = {"kifu_for_iphone.kif", "taichitsume.kif"};
    for (uint32_t i = 0; i < YOMI_COUNT(files); i++) {
        const TestRecords records = test_records(
            yomi_stack_game(stack), test_shared_path(test_format("shogi/records/%s", files[i])));
        cr_assert_eq(solve(stack, records.games[0].start), records.games[0].length);
    }
}

Test(dfpn, it_refutes_what_is_no_mate) {
    static const char *const positions[] = {
        "startpos", "8k/9/9/9/9/9/9/9/9 b R", /* only perpetual check */
        "7nk/9/7G1/9/9/9/9/9/9 b P",          /* only by a pawn drop */
    };
    YomiStack *stack = test_stack(MANIFEST);
    for (uint32_t i = 0; i < YOMI_COUNT(positions); i++) {
        const YomiResult result = test_search(test_player(stack, "mate"),
                                              test_state(yomi_stack_game(stack), positions[i]));
        cr_assert(result.flags == YOMI_RESULT_NO_MATE && result.value == 0, "%s", positions[i]);
    }
}

static bool always(YomiObserver *observer) {
    return observer != NULL;
}

Test(dfpn, a_limit_leaves_the_question_open) {
    static const char *const limits[] = {"nodes = 50", "depth = 5", ""};
    for (uint32_t i = 0; i < YOMI_COUNT(limits); i++) {
        YomiStack *stack = test_stack(MANIFEST "%s\n", limits[i]);
        YomiSearcher *solver = test_player(stack, "mate");
        YomiRequest request = yomi_request(test_state(yomi_stack_game(stack), MATE_IN_SEVEN));
        YomiObserver stopper = {sizeof stopper, always, NULL};
        request.observer = limits[i][0] ? NULL : &stopper;
        YomiResult result;
        YomiError error;
        yomi_result_init(&result);
        cr_assert(solver->search(solver, &request, &result, &error));
        cr_assert(result.flags == 0 &&
                  mate_length(yomi_stack_game(stack), request.state, &result) == 0);
    }
}

Test(dfpn, another_player_moves_when_there_is_no_mate) {
    YomiStack *stack = test_stack(
        MANIFEST "inner = greedy\n[player.greedy]\nplugin = alphabeta\ndepth = 1\nevaluator = "
                 "material\n[evaluator.material]\nplugin = shogi-material\n");
    const YomiGame *game = yomi_stack_game(stack);
    const YomiState *state = test_state(game, "startpos moves 7g7f 3c3d 2g2f 2b6f");
    cr_assert_str_eq(
        test_move_text(game, state, test_search(test_player(stack, "mate"), state).move), "6g6f");
    cr_assert_eq(solve(stack, test_state(game, MATE_IN_SEVEN)), 7);
}

Test(dfpn, it_needs_a_game_with_checks) {
    test_assert_contains(test_refusal("[game]\nplugin = connect4\n[player.mate]\nplugin = dfpn\n"),
                         "yomi.tactics");
}
