/* yomi engine as a GTP server. */
#include "clock.h"
#include "gui.h"

Test(gtp, frames_commands_as_the_protocol_says) {
    cr_assert_str_eq(responses(GO, "\xef\xbb\xbf# hello\r\n\r\n12\tprotocol_version # two\r\n"
                                   "7 known_command undo\nknown_command fly\n3 fly\n4\nna\001me\n"
                                   "boardsize x\nboardsize 99\nkomi\nkomi 1e9\nplay red A1\n"
                                   "quit\nname\n"),
                     "=12 2|=7 true|= false|?3 unknown command|?4 unknown command|= yomi|"
                     "? syntax error|? unacceptable size|? syntax error|? unacceptable komi|"
                     "? syntax error|=|");
    cr_assert_str_eq(responses(GO, test_format("name %3000000s\nname", "x")),
                     "? unknown command|= yomi|");
}

Test(gtp, keeps_ko_and_captures_through_undo_and_turns_out_of_order) {
    cr_assert_str_eq(responses(GO, "undo\nplay b B1\nplay b A2\nplay w A1\nplay w C1\nplay w B2\n"
                                   "play w a1\nplay b B1\nkomi 1\nplay b B1\nundo\nplay w B1\n"
                                   "play w pass\nplay b PASS\nplay w A1\nplay b Z9\n"),
                     "? cannot undo|=|=|? illegal move|=|=|=|? illegal move|=|? illegal move|=|"
                     "? illegal move|=|=|=|? illegal move|");
}

Test(gtp, only_genmove_leaves_its_move_on_the_board) {
    const char *out =
        responses(GO, "reg_genmove b\nundo\ngenmove w\ngenmove w\nundo\nundo\nundo\n");
    cr_assert_eq(count_of(out, "? cannot undo"), 2);
    test_assert_contains(out, "|=|=|? cannot undo|");
}

Test(gtp, places_handicaps) {
    cr_assert_str_eq(
        responses(GO, "boardsize 19\nfixed_handicap 1\nfixed_handicap 10\nfixed_handicap 5\n"
                      "fixed_handicap 2\nundo\nplay w K10\nboardsize 8\nplace_free_handicap 9\n"
                      "clear_board\nset_free_handicap A1 A1\nset_free_handicap A1 pass\n"
                      "set_free_handicap A1 J1\nset_free_handicap a1 H8\nplay w H8\n"),
        "=|? invalid number of stones|? invalid number of stones|= D4 Q16 D16 Q4 K10|"
        "? board not empty|? cannot undo|? illegal move|=|= C3 F6 C6 F3|=|? bad vertex list|"
        "? bad vertex list|? bad vertex list|=|? illegal move|");
}

Test(gtp, loads_the_first_game_of_a_file_up_to_a_move) {
    test_write("my game.sgf", "(;SZ[7]KM[2.5]AB[aa];B[dd];W[cc];B[ee])(;SZ[9];B[aa])");
    test_write("bad.sgf", "(;SZ[7];B[dd];W[dd])(;SZ[9];B[aa])");
    const char *out = responses(GO, "loadsgf my game.sgf 2\nplay w C5\nplay b D4\nplay b A7\n"
                                    "loadsgf my game.sgf\nundo\nplay b E3\nloadsgf bad.sgf\n"
                                    "loadsgf none.sgf\nplay w E3\n");
    test_assert_contains(out, "= white|=|? illegal move|? illegal move|= white|=|=|"
                              "? cannot load file: bad.sgf:1:");
    test_assert_contains(out, "|? cannot load file: none.sgf: ");
    test_assert_contains(out, "directory|? illegal move|");
}

/* The side to move and the stones that loadsgf gives, as in "black B:C7 W:E5". */
static const char *loaded(const char *sgf, const char *number) {
    test_write("g.sgf", sgf);
    const char *out = transcript(GO, test_format("loadsgf g.sgf %s\nshowboard\n", number));
    const char *text = test_format("%.*s", (int)strcspn(out + 2, "\n"), out + 2);
    for (uint32_t row = 9; out[0] == '=' && row > 0; row--) {
        const char *cells = strstr(out, test_format("\n %u", row)) + strlen("\n 9 ");
        for (uint32_t column = 0; column < 9; column++) {
            const char cell = cells[2 * column];
            if (cell == 'X' || cell == 'O') {
                text = test_format("%s %c:%c%u", text, "BW"[cell == 'O'], "ABCDEFGHJ"[column], row);
            }
        }
    }
    return text;
}

Test(gtp, loadsgf_numbers_the_moves_as_the_file_does) {
    const char *const cases[][3] = {
        {"(;SZ[9]HA[2];B[cc];B[gg];W[ee];B[aa];W[bb])", "4", "black B:C7 W:E5 B:G3"},
        {"(;SZ[9]HA[2];B[cc];B[gg];W[ee])", "2", "black B:C7"},
        {"(;SZ[9]HA[2];W[ee];B[aa])", "1", "white B:G7 B:C3"},
        {"(;SZ[9];B[ee];B[cc];W[gg];B[aa])", "3", "white B:C7 B:E5"},
        {"(;SZ[9];B[ee];W[];B[tt];W[cc];B[gg];W[aa])", "5", "black W:C7 B:E5"},
        {"(;SZ[9];B[ee];W[cc];B[gg];AW[aa];W[bb])", "3", "black W:C7 B:E5"},
        {"(;SZ[9];B[ee];W[cc];B[gg];AW[aa]AE[ee];W[bb])", "", "black W:A9 W:B8 W:C7 B:G3"},
        {"(;SZ[9];C[no move];B[ee](;W[cc];B[ee])(;W[aa]))", "3", "black W:C7 B:E5"},
        {"(;SZ[9]AB[aa:ba]PL[W])", "7", "white B:A9 B:B9"},
        {"(;SZ[9];B[ee];\nW[zz])", "", "cannot load file: g.sgf:2: move 2 is not on the board"},
        {"(;SZ[9]AB[aa]AW[ab][ba])", "", "cannot load file: g.sgf:1: a setup stone has no liberty"},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        cr_assert_str_eq(loaded(cases[i][0], cases[i][1]), cases[i][2], "%s", cases[i][0]);
    }
}

Test(gtp, a_loaded_game_keeps_its_handicap_and_can_be_taken_back) {
    test_write("g.sgf", "(;SZ[5]KM[0.5]HA[2]AB[bb][dd];W[];B[];AB[cc];W[];B[])");
    cr_assert_str_eq(responses(GO, "loadsgf g.sgf\nfinal_score\nundo\nundo\nplay w C3\nundo\n"
                                   "play w C3\nundo\nundo\nundo\nplay w B4\n"),
                     "= white|= B+22.5|=|=|? illegal move|=|=|=|=|? cannot undo|? illegal move|");
}

Test(gtp, scores_with_dead_stones_removed) {
    test_write("end.sgf", "(;SZ[7]KM[0.5]AB[da:dg][ab:cb][ad:cd][af:cf][bc][be][bg][fa]"
                          "AW[ea:eg][fb:gb][fd:gd][ff:gf][gc][ge][gg][aa][ba];B[];W[])");
    cr_assert_str_eq(responses(GO, "loadsgf end.sgf\nfinal_status_list dead\nfinal_score\n"
                                   "final_status_list seki\nfinal_status_list x\nkomi 7\n"
                                   "final_score\n"),
                     "= black|= A7 B7\nF7|= B+6.5|=|? syntax error|=|= 0|");
}

Test(gtp, the_players_own_playouts_recognise_seki) {
    cr_assert_str_eq(
        responses("[game]\nplugin = go\n[evaluator.e]\nplugin = go-crazystone\n"
                  "[player.best]\nplugin = mcts\nevaluator = e\n",
                  "yomi-position .X.XO.O/XXXXOOO/OOOXO.O/X.OXOOO/XXOXO.O/XXOXOOO/X.OXO.O X 0.5\n"
                  "final_status_list dead\nfinal_status_list seki\nfinal_score\n"),
        "=|=|= A1 A2 B2 A3 B3 A4\nC1 C2 C3 C4 A5 B5 C5|= W+9.5|");
}

Test(gtp, serves_othello_with_or_without_its_passes) {
    const char *opening = "play b d3\nplay w c3\nplay b b3\nplay w b2\nplay b f5\nplay w a3\n"
                          "play b a1\nplay w c1\n";
    cr_assert_str_eq(
        responses(OTHELLO, test_format("list_games\nset_game Othello\nset_game Go\nboardsize 9\n"
                                       "boardsize 8\nkomi 0\nfixed_handicap 2\ngenmove w\n%s"
                                       "final_score\nplay w e3\nundo\ngenmove b\nundo\n"
                                       "play b pass\nplay w e3\n",
                                       opening)),
        "= Othello|=|? unsupported game|? unacceptable size|=|=|? unknown command|"
        "? it is not white's turn|=|=|=|=|=|=|=|=|? cannot score|=|=|= pass|=|=|=|");
    const char *out = responses(OTHELLO, "play b e6\nplay w f4\nplay b e3\nplay w f6\nplay b g5\n"
                                         "play w d6\nplay b e7\nplay w f5\nplay b c5\n"
                                         "genmove w\nplay b pass\nfinal_score\n");
    test_assert_contains(out, "|= pass|=|= B+64|");
}

Test(gtp, analyses_until_the_next_command) {
    YomiProcess *engine = start_engine(GO);
    const char *out = say(engine, "5 lz-analyze W interval 1", "info move ");
    cr_assert(strncmp(out, "=5\n", 3) == 0 && count_of(out, " pv ") == count_of(out, "info move "));
    /* On a slow core, the first reports may come before the search has tried a second move. */
    for (uint32_t reports = 1; reports < 3000 && !strstr(out, " order 1 pv "); reports++) {
        out = say(engine, NULL, "info move ");
    }
    test_assert_contains(out, " order 1 pv ");
    say(engine, NULL, "info move ");
    test_assert_contains(say(engine, "6 undo", "?6"), "\n\n?6 cannot undo\n");
    out = say(engine, "7 lz-genmove_analyze b 100", "play ");
    test_assert_contains(out, "\n=7\ninfo move ");
    cr_assert_str_eq(say(engine, "8 undo", "=8"), "\n=8\n");
    dismiss(engine);
}

/* Black's wall on the D line leaves the left of the board to Black. */
#define WALLS "yomi-position ...XO../...XO../...XO../...XO../...XO../...XO../...XO.. O"

Test(gtp, analyses_in_the_format_of_katago) {
    const char *out =
        transcript(GO, WALLS "\n3 kata-genmove_analyze w 99999 ownership true maxmoves 2 "
                             "rootInfo true pvVisits true minmoves 1\n");
    const char *line = strstr(out, "=3\ninfo move ");
    cr_assert_not_null(line, "%s", out);
    cr_assert_eq(count_of(line, " order 1 pv "), count_of(line, " rootInfo visits "));
    cr_assert(strstr(line, " scoreLead ") && strstr(line, "\nplay ") && !strstr(line, "order 2"));
    const double rate = strtod(strstr(line, " winrate ") + strlen(" winrate "), NULL);
    cr_assert(rate >= 0 && rate <= 1);
    char *rest = strstr(line, " ownership ") + strlen(" ownership ");
    double owners[49];
    for (size_t i = 0; i < YOMI_COUNT(owners); i++) {
        owners[i] = strtod(rest, &rest);
    }
    cr_assert(*rest == '\n' && owners[3] < -0.5 && owners[4] > owners[3], "%s", line);
    cr_assert_str_eq(responses(GO, "kata-analyze b 10 ownership\nlz-analyze ownership true\n"),
                     "? syntax error|? syntax error|");
    test_assert_contains(transcript(GO, "kata-analyze interval 10\nname\n"), "\n\n= yomi\n");
}

Test(gtp, an_analysis_obeys_allow_and_avoid) {
    test_assert_contains(transcript(GO, "lz-genmove_analyze b allow b A1,j9 1 avoid b J9 1 "
                                        "avoid w A1 1\n"),
                         "\nplay A1\n");
}

Test(gtp, counts_its_processor_time) {
    char *end = NULL;
    const char *out = responses(GO, "known_command cputime\ncputime\n");
    cr_assert(strncmp(out, "= true|= ", 9) == 0 && strtod(out + 9, &end) > 0 && *end == '|');
}

static void assert_clock(const Clocks *clocks, double remaining, double byoyomi) {
    const YomiClock clock = clocks_read(clocks, 0, 0);
    cr_assert(fabs(clock.remaining - remaining) < 0.01 && fabs(clock.byoyomi - byoyomi) < 0.01,
              "%g and %g", clock.remaining, clock.byoyomi);
}

Test(gtp, keeps_canadian_japanese_and_absolute_time) {
    Clocks clocks = {0};
    YomiError error;
    cr_assert(clocks_take_settings(&clocks, yomi_span("10 30 3"), &error));
    assert_clock(&clocks, 10, 10);
    clocks_charge(&clocks, 0, 16);
    assert_clock(&clocks, 0, 12);
    clocks_charge(&clocks, 0, 4);
    assert_clock(&clocks, 0, 20);
    clocks_charge(&clocks, 0, 19);
    assert_clock(&clocks, 0, 10);
    cr_assert(clocks_take_time_left(&clocks, yomi_span("b 8 2"), &error));
    assert_clock(&clocks, 0, 4);

    cr_assert(clocks_take_kgs_settings(&clocks, yomi_span("byoyomi 0 30 5"), &error));
    cr_assert(clocks_take_time_left(&clocks, yomi_span("b 30 4"), &error));
    assert_clock(&clocks, 0, 30);

    cr_assert(clocks_take_settings(&clocks, yomi_span("5 0 0"), &error));
    clocks_charge(&clocks, 0, 9);
    cr_assert_gt(clocks_read(&clocks, 0, 0).remaining, 0, "a fallen flag is not endless time");
    cr_assert(clocks_take_settings(&clocks, yomi_span("0 1 0"), &error));
    cr_assert(clocks_read(&clocks, 0, 0).remaining == 0 && clocks_read(&clocks, 0, 0).byoyomi == 0);
    cr_assert_not(clocks_take_settings(&clocks, yomi_span("-1 0 0"), &error));
}
