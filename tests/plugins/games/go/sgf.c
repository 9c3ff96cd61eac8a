/* SGF as programs and servers write it, and as we do. */
#include "go_test.h"

static TestRecords read_sgf(const YomiGame *game, const char *text) {
    return test_records(game, test_write("game.sgf", text));
}

static const char *final_position(const YomiGame *game, const YomiRecord *record) {
    YomiState *state = test_state(game, NULL);
    yomi_record_replay(game, record, record->length, state);
    return test_position_text(game, state);
}

Test(sgf, reads_what_files_hold) {
    const YomiGame *game = go_with("");
    const char *const cases[][2] = {
        {"(;SZ[5]KM[6.5];B[aa](;W[ba](;B[ca])(;B[da]))(;W[ee]))",
         "XOX../...../...../...../..... O 6.5"},
        {"From: mail (see below)\r\n( ;AB[aa:bb] [ee]AW[cc]SZ[5:5]PL[W];AE[bb]) bye",
         "XX.../X..../..O../...../....X O 7.5"},
        {"(;SZ[5]KM[750]C[a \\] (;B[aa\\]) \\\\];B[];W[cc];B[tt])",
         "...../...../..O../...../..... O 7.5 passes=1"},
        {"(SZ[5]KoMi[375];Black[cc];White[dd])", "...../...../..X../...O./..... X 7.5"},
        {"(;SZ[5]KM[0,5];B[aa];W[];B[];W[bb];B[];W[];B[])",
         "X..../.O.../...../...../..... X 0.5 passes=2"},
        {"(;SZ[5]HA[2]KM[];B[bb];B[dd];W[cc])", "...../.X.../..O../...X./..... X 7.5"},
        {"(;SZ[7]HA[2]KM[0];W[aa])", "O....../......./....X../......./..X..../......./....... X 0"},
        {"(;SZ[5];B[aa];B[bb])", "X..../.X.../...../...../..... O 7.5"},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const TestRecords records = read_sgf(game, cases[i][0]);
        cr_assert(records.count == 1 && records.skipped == 0, "%s", cases[i][0]);
        cr_assert_str_eq(final_position(game, &records.games[0]), cases[i][1]);
    }
}

Test(sgf, skips_a_bad_game_and_names_its_line) {
    const YomiGame *game = go_with("");
    const char *const cases[][2] = {
        {"(;SZ[9];B[aa]\n;W[aa])", "game.sgf:3: move 2, W[aa], is occupied"},
        {"(;SZ[9];B[jj])", "game.sgf:2: move 1, B[jj], is not on the board"},
        {"(;SZ[25])", "SZ[25] is not a square board"},
        {"(;SZ[9:13])", "SZ[9:13]"},
        {"(;GM[2])", "another game"},
        {"(;KM[lots])", "not a komi"},
        {"(;AB[ss]SZ[9])", "off the board"},
        {"(;AB[aa]AW[ab][ba])", "no liberty"},
        {"(;B[aa];AB[cc];W[dd])", "middle of the game"},
        {"(;B[aa]?;W[dd])", "expected ';'"},
        {"(;B[aa];W[bb]", "cut off"},
        {"(;B[aa];W[b", "cut off"},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const TestRecords records =
            read_sgf(game, test_format("(;GM[1];B[dd])\n%s\n(;GM[1];B[pp];W[dd])", cases[i][0]));
        cr_assert(records.count == 2 && records.skipped == 1, "%s", cases[i][0]);
        cr_assert_eq(records.games[1].length, 2);
        test_assert_contains(records.first_cause, cases[i][1]);
    }
}

Test(sgf, decodes_each_game_by_itself) {
    /* In Shift_JIS, 表 ends in a backslash and 江 in a closing bracket. */
    const char *const cases[][2] = {
        {"PB[\x8d\x5d\x95\x5c]CA[Shift_JIS]", "江表"},
        {"PB[\x8d\x5d\x95\x5c]", "江表"},
        {"PB[\x88\xe4\x8e\x52\x97\x54\x91\xbe]", "井山裕太"},
        {"CA[gb2312]PB[\xbf\xc2\xbd\xe0]", "柯洁"},
        {"PB[\xbf\xc2\xbd\xe0]", "柯洁"},
        {"CA[UTF-8]PB[\xbf\xc2\xbd\xe0]", "柯洁"},
        {"CA[gb2312]PB[柯洁]", "柯洁"},
        {"CA[EUC-KR]PB[\xc0\xcc\xbc\xbc\xb5\xb9]", "이세돌"},
        {"PB[Concei\xe7\xe3o O\x92Neil]", "Conceição O’Neil"},
        {"CA[no such]PB[Andr\xe9]", "André"},
    };
    const char *text = "";
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        text = test_format("%s(;%s;B[dd])\n", text, cases[i][0]);
    }
    const TestRecords records = read_sgf(go_with(""), text);
    cr_assert_eq(records.count, YOMI_COUNT(cases));
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        cr_assert_str_eq(records.games[i].names[0], cases[i][1]);
        cr_assert_eq(records.games[i].length, 1);
    }
}

Test(sgf, writes_what_it_reads) {
    const char *text = "(;GM[1]FF[4]CA[UTF-8]RU[Chinese]SZ[9]KM[100.0]AB[cg][gc]HA[2]PL[W]"
                       "PB[a\\]b\\\\]PW[柯洁]EV[Cup]DT[2011-12-03]RE[W+2.5]\n"
                       ";W[ee]C[value=1.5 marked];B[];W[dd];W[ff])\n"
                       "(;GM[1]FF[4]CA[UTF-8]RU[Chinese]SZ[19]KM[6.5]RE[B+R]\n;B[pd])\n";
    const char *copy = test_scratch_path("copy.sgf");
    cr_assert_eq(TEST_YOMI("convert", "go", test_write("game.sgf", text), "-o", copy).status, 0);
    cr_assert_str_eq(test_read(copy).data, text);
}

static bool count_game(YomiRecordSink *sink, const YomiRecord *record, YomiError *error) {
    (void)record;
    (void)error;
    sink->size++;
    return true;
}

static void count_cause(YomiRecordSink *sink, const YomiError *error) {
    sink->size += error->line > 0;
}

Test(sgf, answers_for_any_damaged_game) {
    const YomiGame *game = go_with("ko = superko");
    const YomiFormat *format =
        ((const YomiRecords *)game->extension(game, YOMI_RECORDS))->formats[0];
    const char sound[] =
        "(;CA[sjis]SZ[9]HA[2]KM[6.5]AB[aa:bc]PB[\x95\x5c]RE[B+1];W[cc](;B[dd]C[x])(;B[]))";
    YomiRandom random = yomi_random(7);
    for (uint32_t i = 0; i < 3000; i++) {
        const size_t length = 3 + yomi_random_below(&random, sizeof sound - 3);
        char *text = strndup(sound, length);
        const uint64_t bits = yomi_random_bits(&random);
        text[2 + bits % (length - 2)] =
            (char)(i % 2 ? sound[bits / 256 % length] : (char)(bits >> 32 | 1));
        YomiRecordSink sink = {sizeof sink, count_game, count_cause};
        YomiError error;
        if (!format->read(game, text, length, &sink, &error) || sink.size == sizeof sink) {
            cr_assert_fail("%s", text);
        }
        free(text);
    }
}

Test(sgf, reads_the_shared_records) {
    const YomiGame *game = go_with("");
    YomiSpan rest = yomi_span(test_read(test_shared_path("go/records/expected.tsv")).data);
    YomiSpan name, moves;
    yomi_span_split(&rest, '\n', &name);
    while (yomi_span_word(&rest, &name) && yomi_span_word(&rest, &moves)) {
        const char *path = test_shared_path(test_format("go/records/%.*s", YOMI_SPAN(name)));
        const cJSON *games =
            test_member(test_json(TEST_YOMI("replay", "go", path, "--json")), "games");
        cr_assert_eq(test_number(cJSON_GetArrayItem(games, 0), "moves"), strtod(moves.data, NULL),
                     "%s", path);
        cr_assert_leq(yomi_go_position(test_records(game, path).games[0].start)->komi, 7.5);
    }
}
