/* Connect Four against published counts and against a plain grid. */
#include "support.h"

static const YomiGame *connect4(void) {
    return yomi_stack_game(test_stack("[game]\nplugin = connect4\n"));
}

Test(connect4, counts_the_known_move_sequences) {
    const YomiGame *game = connect4();
    cr_assert_eq(test_perft(game, test_state(game, NULL), 7), 823536);
    cr_assert_eq(test_perft(game, test_state(game, NULL), 8), 5673234);
}

/* In the position's text a row takes 8 characters, and a slash ends any line. */
static bool has_four(const char *text) {
    static const size_t steps[] = {1, 7, 8, 9};
    for (size_t at = 0; text[at]; at++) {
        for (size_t i = 0; i < YOMI_COUNT(steps); i++) {
            size_t length = 0;
            while (at + length * steps[i] < 47 && text[at + length * steps[i]] == text[at]) {
                length++;
            }
            if (length >= 4 && strchr("XO", text[at])) {
                return true;
            }
        }
    }
    return false;
}

Test(connect4, ends_exactly_when_a_grid_shows_four_or_is_full) {
    const YomiGame *game = connect4();
    YomiState *state = test_state(game, NULL);
    YomiRandom random = yomi_random(1);
    uint32_t draws = 0;
    for (uint32_t round = 0; round < 2000; round++) {
        char text[YOMI_POSITION_TEXT] = "";
        YomiMove moves[7];
        game->start(game, state);
        for (uint32_t count; (count = game->legal_moves(game, state, moves)) > 0;) {
            game->play(game, state, moves[yomi_random_below(&random, count)], state);
            game->format_position(game, state, text);
            if (game->is_over(game, state) != (has_four(text) || !strchr(text, '-'))) {
                cr_assert_fail("%s", text);
            }
        }
        cr_assert_eq(game->score(game, state), has_four(text) ? -1 : 0);
        draws += !has_four(text);
    }
    cr_assert_gt(draws, 0);
}

Test(connect4, drops_discs_to_the_bottom) {
    const YomiGame *game = connect4();
    YomiState *state = test_state(game, NULL);
    test_play(game, state, "4 4 3");
    cr_assert_str_eq(test_position_text(game, state),
                     "-------/-------/-------/-------/---O---/--XX---");
}

Test(connect4, refuses_impossible_positions) {
    static const char *const cases[][2] = {
        {"-------/-------", "6 rows of 7"},
        {"-------/-------/-------/-------/-------/-------/", "6 rows of 7"},
        {"-------/-------/-------/-------/--X----/-------", "floats in column 3"},
        {"-------/-------/-------/-------/-------/--O----", "as many discs"},
        {"-------/-------/-------/-------/OOO----/XXXX--O", "already won"},
    };
    const YomiGame *game = connect4();
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        YomiError error = {0};
        cr_assert_not(game->parse_position(game, cases[i][0], test_state(game, NULL), &error));
        test_assert_contains(error.message, cases[i][1]);
    }
}
