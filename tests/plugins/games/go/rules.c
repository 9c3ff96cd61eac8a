/* The rules, the incremental board against a recount, and the game's extensions. */
#include "go_test.h"

#include <yomi/ext/board.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/symmetries.h>

static void assert_refused(const YomiGame *game, const YomiState *state, const char *text,
                           const char *cause) {
    YomiMove move = 0;
    YomiError error = {0};
    cr_assert_not(yomi_parse_move(game, state, text, &move, &error), "%s", text);
    test_assert_contains(error.message, cause);
}

/* Floods the chain from `stone`, and tells whether the position's record of it agrees. */
static bool chain_is_right(const YomiGoPosition *position, YomiGoPoint stone) {
    bool seen[YOMI_GO_POINTS] = {false};
    YomiGoPoint stones[YOMI_GO_MAX_AREA] = {stone};
    YomiGoChain counted = {.stones = 1};
    bool same_head = true;
    seen[stone] = true;
    for (uint32_t i = 0; i < counted.stones; i++) {
        same_head &= position->heads[stones[i]] == position->heads[stone];
        for (uint32_t direction = 0; direction < 4; direction++) {
            const YomiGoPoint near = yomi_go_neighbour(stones[i], direction);
            if (!seen[near] && position->cells[near] == YOMI_GO_EMPTY) {
                counted.liberties++;
                counted.liberty_sum = (uint16_t)(counted.liberty_sum + near);
            } else if (!seen[near] && position->cells[near] == position->cells[stone]) {
                stones[counted.stones++] = near;
            }
            seen[near] = true;
        }
    }
    return same_head && memcmp(&counted, yomi_go_chain(position, stone), sizeof counted) == 0;
}

static bool board_is_right(const YomiGoPosition *position) {
    bool right = true;
    uint32_t empties = 0;
    for (uint32_t i = 0; i < position->size * position->size; i++) {
        const YomiGoPoint point = yomi_go_point(i % position->size, i / position->size);
        for (uint32_t direction = 0; direction < 8; direction++) {
            right &= yomi_go_code_cell(position->codes[point], direction) ==
                     position->cells[yomi_go_neighbour(point, direction)];
        }
        if (position->cells[point] == YOMI_GO_EMPTY) {
            empties++;
            right &= position->empties[position->empty_index[point]] == point;
        } else if (position->heads[point] == point || i % 7 == 0) {
            right &= chain_is_right(position, point);
        }
    }
    return right && empties == position->empty_count;
}

Test(go, liberties_codes_and_hashes_match_a_recount) {
    YomiRandom random = yomi_random(1);
    for (uint32_t size = 5; size <= 19; size += 2) {
        const YomiGame *game = go_with(test_format("size = %u", size));
        YomiState *state = test_state(game, NULL);
        bool right = true;
        while (right && !game->is_over(game, state)) {
            go_play_any(game, state, &random);
            right = board_is_right(yomi_go_position(state));
        }
        cr_assert(right, "%s", test_position_text(game, state));
        cr_assert_eq(game->hash(game, test_state(game, test_position_text(game, state))),
                     game->hash(game, state));
    }
}

Test(go, counts_the_first_sequences) {
    const YomiGame *game = go_with("size = 9");
    /* Three stones, a pass among two stones, or a stone between or before two passes. */
    cr_assert_eq(test_perft(game, test_state(game, NULL), 3), 81 * 80 * 79 + 3 * 81 * 80 + 2 * 81);
}

Test(go, names_why_a_move_is_illegal) {
    const YomiGame *game = go_with("");
    YomiState *state = test_state(game, ".O.../OXO../X.XO./.XO../..... O");
    assert_refused(game, state, "B5", "occupied");
    assert_refused(game, state, "F1", "A1 to E5");
    assert_refused(game, state, "A0", "A1 to E5");
    test_play(game, state, "b3");
    cr_assert_str_eq(test_position_text(game, state), ".O.../O.O../XO.O./.XO../..... X 7.5");
    assert_refused(game, state, "A5", "suicide");
    test_play(game, state, "pass PASS");
    assert_refused(game, state, "A1", "after the end");
}

Test(go, a_ko_waits_one_move) {
    const YomiGame *game = go_with("");
    YomiState *state = test_state(game, "...../.XO../X.XO./.XO../..... O");
    test_play(game, state, "B3");
    const char *text = test_position_text(game, state);
    cr_assert_str_eq(text, "...../.XO../XO.O./.XO../..... X 7.5 ko=C3");
    assert_refused(game, test_state(game, text), "C3", "ko");
    test_play(game, state, "E5 E1 C3");
}

Test(go, only_superko_forbids_sending_two_and_returning_one) {
    const char *position = "...../...../...../OOX../.X.X. X 7.5";
    const YomiGame *simple = go_with("");
    const YomiGame *superko = go_with("ko = superko");
    YomiState *state = test_state(simple, position);
    test_play(simple, state, "A1 C1 B1");
    cr_assert_str_eq(test_position_text(simple, state), "...../...../...../OOX../.X.X. O 7.5");
    state = test_state(superko, position);
    test_play(superko, state, "A1 C1");
    assert_refused(superko, state, "B1", "repeats a position");
}

Test(go, scores_areas_and_leaves_shared_points_out) {
    const YomiGame *game = go_with("");
    cr_assert_eq(
        game->score(game, test_state(game, ".XO../.XO../.XO../.XO../.XO.. O 0.5 passes=2")), 5.5);
    cr_assert_eq(game->score(game, test_state(game, ".X.O./.X.O./.X.O./.XXO./.XXO. X 0 passes=2")),
                 2);
    cr_assert_eq(game->score(game, test_state(game, ".XXO./XX.OO/.XXO./XXXOO/.XXO. X 0 passes=2")),
                 4);
}

Test(go, refuses_bad_positions_and_options) {
    const YomiGame *game = go_with("");
    const char *const cases[][2] = {
        {"", "empty"},
        {"..../..../..../.... X", "5 to 19 rows"},
        {"...../..?../...../...../..... X", "row 4"},
        {"XO.../O..../...../...../..... X", "A5 has no liberty"},
        {"...../...../...../...../.....", "side to move"},
        {"...../...../...../...../..... X ko=C3", "ko=C3"},
        {"...../...../...../...../..... X 1e9", "1e9"},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        YomiError error = {0};
        cr_assert_not(game->parse_position(game, cases[i][0], test_state(game, NULL), &error));
        test_assert_contains(error.message, cases[i][1]);
    }
    test_assert_contains(test_refusal("[game]\nplugin = go\nsize = 8\nhandicap = 5\n"),
                         "at most 4");
}

Test(go, white_begins_a_handicap_game) {
    const YomiGame *game = go_with("size = 7\nhandicap = 3\nkomi = 0.5");
    cr_assert_str_eq(test_position_text(game, test_state(game, NULL)),
                     "......./......./..X.X../......./..X..../......./....... O 0.5");
}

Test(go, the_board_extension_sets_up_and_reopens) {
    const YomiGame *game = go_with("ko = superko");
    const YomiBoard *board = YOMI_EXTENSION(YomiBoard, game, YOMI_BOARD);
    YomiState *state = test_state(game, NULL);
    cr_assert(!board->clear(game, 20, state) && board->clear(game, 5, state));
    cr_assert(!board->set_komi(game, state, NAN) && board->set_komi(game, state, 2));
    cr_assert(board->place(game, state, 1, 1) && board->place(game, state, 5, 1));
    cr_assert(!board->place(game, state, 0, 0) && !board->place(game, state, 25, 0));
    test_play(game, state, "E5 pass pass");
    board->set_player(game, state, 0);
    cr_assert_str_eq(test_position_text(game, state), "....X/...../...../O..../.O... X 2");
    YomiSide sides[25];
    board->stones(game, state, sides);
    cr_assert(sides[1] == YOMI_SIDE_SECOND && sides[12] == YOMI_SIDE_NONE &&
              sides[24] == YOMI_SIDE_FIRST);
}

Test(go, symmetries_commute_with_moves) {
    const YomiGame *game = go_with("size = 6");
    const YomiSymmetries *symmetries = YOMI_EXTENSION(YomiSymmetries, game, YOMI_SYMMETRIES);
    YomiState *state = test_state(game, NULL);
    YomiState *before = test_state(game, NULL);
    YomiState *after = test_state(game, NULL);
    YomiRandom random = yomi_random(2);
    for (uint32_t i = 0; i < 200 && !game->is_over(game, state); i++) {
        symmetries->transform_state(game, i % 8, state, before);
        const YomiMove move = go_play_any(game, state, &random);
        game->play(game, before, symmetries->transform_move(game, i % 8, move), before);
        symmetries->transform_state(game, i % 8, state, after);
        cr_assert_eq(game->hash(game, before), game->hash(game, after));
    }
}

Test(go, a_playout_starts_with_any_point_alike) {
    const YomiGame *game = go_with("");
    const YomiPlayout *playout = YOMI_EXTENSION(YomiPlayout, game, YOMI_PLAYOUT);
    const YomiState *start = test_state(game, ".X.XO/XXXXO/OOOOO/.OO../OO.O. X");
    YomiState *state = test_state(game, NULL);
    YomiRandom random = yomi_random(3);
    uint32_t counts[YOMI_GO_POINTS] = {0};
    for (uint32_t i = 0; i < 3000; i++) {
        YomiMove moves[YOMI_GO_MAX_LENGTH];
        yomi_state_copy(game, start, state);
        playout->play_out(game, state, &random, &(YomiTrace){moves, NULL, 0});
        counts[yomi_go_move_point(moves[0])]++;
    }
    const uint32_t open[] = {counts[go_at("D2")], counts[go_at("E2")], counts[go_at("E1")]};
    cr_assert_eq(open[0] + open[1] + open[2], 3000); /* no eye, no suicide */
    cr_assert(open[0] > 900 && open[1] > 900 && open[2] > 900);
}
