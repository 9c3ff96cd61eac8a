/* views/go_tactics.h, against playing the moves out and against textbook positions. */
#include "go_test.h"

#include <yomi/views/go_tactics.h>

Test(tactics, liberties_after_a_move_match_playing_it) {
    const YomiGame *game = go_with("size = 7");
    const YomiGoView *view = YOMI_EXTENSION(YomiGoView, game, YOMI_GO_VIEW);
    YomiState *state = test_state(game, NULL);
    const YomiGoPosition *position = yomi_go_position(state);
    YomiRandom random = yomi_random(6);
    uint32_t wrong = 0;
    uint32_t self_ataris = 0;
    while (!game->is_over(game, state)) {
        for (uint32_t i = 0; i < position->empty_count; i++) {
            const YomiGoPoint point = position->empties[i];
            YomiGoPosition after = *position;
            if (yomi_go_is_legal(position, point)) {
                view->play(&after, point);
                const YomiGoChain *chain = yomi_go_chain(&after, point);
                const uint32_t given_up =
                    !after.captured && chain->liberties == 1 ? chain->stones : 0;
                const uint32_t counted =
                    yomi_go_liberties_after(position, point, position->mover, 4);
                const uint32_t actual = chain->liberties < 4 ? chain->liberties : 4;
                wrong += after.captured ? counted > actual : counted != actual;
                wrong += yomi_go_self_atari(position, point) != given_up;
                self_ataris += given_up > 0;
            }
        }
        go_play_any(game, state, &random);
    }
    cr_assert_eq(wrong, 0);
    cr_assert_gt(self_ataris, 100);
}

Test(tactics, a_stone_in_its_path_breaks_a_ladder) {
    const YomiGame *game = go_with("size = 9");
    const YomiGoView *view = YOMI_EXTENSION(YomiGoView, game, YOMI_GO_VIEW);
    const char *rest = "........./........./........./........./.XO....../..XX...../.........";
    for (uint32_t broken = 0; broken < 2; broken++) {
        YomiState *state = test_state(
            game, test_format("........./%s/%s X", broken ? "......O.." : ".........", rest));
        const YomiGoPosition *position = yomi_go_position(state);
        cr_assert_eq(yomi_go_atari_wins(view, position, go_at("C3"), go_at("C4")), !broken);
        cr_assert_not(yomi_go_atari_wins(view, position, go_at("C3"), go_at("D3")));
        test_play(game, state, "C4");
        cr_assert_eq(yomi_go_escape(view, position, go_at("C3")),
                     broken ? YOMI_GO_ESCAPE_NARROW : YOMI_GO_ESCAPE_FAILS);
    }
}

Test(tactics, finds_the_vital_points_of_dead_shapes) {
    const YomiGame *game = go_with("");
    const char *const cases[][2] = {
        {"...../...../...../OOOO./...O.", "B1"}, /* straight three */
        {"...../...../OOO../O.OO./...O.", "B1"}, /* pyramid four */
        {"...../...../OOO../..OO./...O.", "B1"}, /* bulky five */
        {"...../...../OOO../..O../..O..", NULL}, /* square four: dead as it stands */
        {"...../...../...../OOOOO/....O", NULL}, /* straight four: alive */
        {"...../...../OOOO./...O./...O.", NULL}, /* rectangular six */
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const YomiState *state = test_state(game, test_format("%s X", cases[i][0]));
        cr_assert_eq(yomi_go_vital_point(yomi_go_position(state), go_at("A1")),
                     cases[i][1] ? go_at(cases[i][1]) : 0, "%s", cases[i][0]);
    }
}
