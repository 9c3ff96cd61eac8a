/* SameGame on boards small enough to work out on paper. */
#include "support.h"

static const YomiGame *samegame(uint32_t width, uint32_t height) {
    return yomi_stack_game(
        test_stack("[game]\nplugin = samegame\nwidth = %u\nheight = %u\n", width, height));
}

Test(samegame, tiles_fall_columns_close_and_a_clear_board_pays) {
    const YomiGame *game = samegame(4, 3);
    YomiState *state = test_state(game, "3123/2113/2144");
    cr_assert_eq(test_perft(game, state, 1), 4);
    test_play(game, state, "C2"); /* any tile of the group */
    cr_assert_str_eq(test_position_text(game, state), "3.3./223./244. 4");
    test_play(game, state, "a1");
    cr_assert_str_eq(test_position_text(game, state), "..3./..3./344. 5");
    test_play(game, state, "b1");
    cr_assert_str_eq(test_position_text(game, state), "..../.3../33.. 5");
    cr_assert_not(game->is_over(game, state));
    test_play(game, state, "b2");
    cr_assert(game->is_over(game, state));
    cr_assert_eq(game->score(game, state), 1006);
}

Test(samegame, the_largest_group) {
    const YomiGame *game = yomi_stack_game(
        test_stack("[game]\nplugin = samegame\nwidth = 20\nheight = 20\ncolours = 1\n"));
    YomiState *state = test_state(game, NULL);
    test_play(game, state, "t20");
    cr_assert_eq(game->score(game, state), 398 * 398 + 1000);
    cr_assert_eq(game->max_score, 398 * 398 + 1000);
}

Test(samegame, bad_moves_and_positions_are_explained) {
    const YomiGame *game = samegame(3, 2);
    YomiState *state = test_state(game, "1../122");
    static const char *const moves[][2] = {
        {"b2", "the cell is empty"}, {"d1", "not a cell from a1 to c2"}, {"", "not a cell"}};
    static const char *const positions[][2] = {
        {"11./.22", "must rest on the bottom"}, {"1.2/1.2", "in columns from the left"},
        {"111", "2 rows of 3 cells"},           {"111/111/111", "2 rows of 3 cells"},
        {"111/1x1", "a colour from 1 to 9"},    {"111/111 5", "from 0 to 0"}};
    YomiError error;
    YomiMove move;
    for (uint32_t i = 0; i < YOMI_COUNT(moves); i++) {
        cr_assert_not(game->parse_move(game, state, moves[i][0], &move, &error));
        test_assert_contains(error.message, moves[i][1]);
    }
    for (uint32_t i = 0; i < YOMI_COUNT(positions); i++) {
        cr_assert_not(game->parse_position(game, positions[i][0], state, &error));
        test_assert_contains(error.message, positions[i][1]);
    }
    state = test_state(game, "3../122");
    cr_assert_not(game->parse_move(game, state, "a1", &move, &error));
    test_assert_contains(error.message, "a group needs two tiles");
}
