/* Pentasol files and the numbered picture. */
#include "support.h"

static const YomiGame *morpion(const char *rule) {
    return yomi_stack_game(test_stack("[game]\nplugin = morpion\nrule = %s\n", rule));
}

static const char *end_of(const YomiGame *game, const char *path) {
    const TestRecords records = test_records(game, path);
    cr_assert_eq(records.count, 1);
    YomiState *state = test_state(game, NULL);
    yomi_record_replay(game, records.games, records.games->length, state);
    return test_position_text(game, state);
}

Test(pentasol, the_records_replay_to_their_scores_and_are_written_as_they_came) {
    static const struct {
        const char *name;
        uint32_t moves;
    } records[] = {{"5D-rosin82", 82},    {"5T-akiyama145", 145},   {"5T-bruneau170", 170},
                   {"5T-rosin170a", 170}, {"5T-rosin172", 172},     {"5T-rosin177a", 177},
                   {"5T-rosin178", 178},  {"5T-tishchenko172", 172}};
    for (uint32_t i = 0; i < YOMI_COUNT(records); i++) {
        const char *path = test_shared_path(test_format("morpion/%s.txt", records[i].name));
        const char *rule = test_format("%.2s", records[i].name);
        const YomiRecord *record = test_records(morpion(rule), path).games;
        cr_assert(record->ending == YOMI_ENDING_RULES &&
                  record->score == (YomiValue)records[i].moves);
        cr_assert_eq(TEST_YOMI("convert", "morpion", path, "-o", "copy.txt", "--set",
                               test_format("game.rule=%s", rule))
                         .status,
                     0);
        cr_assert_str_eq(strchr(test_read(test_scratch_path("copy.txt")).data, '\n'),
                         strchr(test_read(path).data, '\n'));
    }
}

Test(pentasol, any_reference_point_and_loose_spelling) {
    const YomiGame *game = morpion("5T");
    const char *expected = end_of(
        game, test_write("plain.txt", "(28,28)\n(28,30) | +2\n(29,31) - -2\n(27,32) \\ 0\n"));
    static const char *const spellings[] = {
        "# a comment\n\n ( 28 , 28 )\n(28,30)|2\n\t(29, 31)--2 # why\n(27,32) \u00a5 +0",
        "(0,0)\r\n(0,2) | 2\r\n(1,3) \u2013 - 2\r\n(-1,4) \uffe5 0\r\n",
        "(1000,-70)\n(1000,-68) | +2\n(1001,-67) - -2\n(999,-66) \xa5 0\n", /* CP1252 */
    };
    for (uint32_t i = 0; i < YOMI_COUNT(spellings); i++) {
        cr_assert_str_eq(end_of(game, test_write("loose.txt", spellings[i])), expected);
        cr_assert_str_eq(end_of(game, test_write("loose.sol", spellings[i])), expected);
    }
}

Test(pentasol, a_fault_is_reported_with_its_line_and_its_rule) {
    static const struct {
        const char *rule, *move, *cause;
    } faults[] = {
        {"5T", "(1,0) | 0", "(1,0) already has a dot"},
        {"5T", "(1,1) | 0", "a line needs five dots, and (1,2) has none"},
        {"5T", "(66,0) - +1",
         "a line needs five dots, and (67,0) has none"}, /* 64 off a legal one */
        {"5T", "(2,0) - 0", "overlaps an earlier one"},
        {"5D", "(2,0) - +1", "touches an earlier one of the same direction, which rule 5D"},
        {"5T", "(2,0) - 3", "the new dot must be on its line"},
        {"5T", "(2,0) x 1", "is not a move"},
        {"5T", "(2,0) - 1 1", "is not a move"},
        {"5T", "(99999999999,0) - 1", "is not a move"},
    };
    for (uint32_t i = 0; i < YOMI_COUNT(faults); i++) {
        test_write("bad.txt", test_format("# one\n(0,0)\n(1,0) - -2\n\n%s\n", faults[i].move));
        const TestRun run = TEST_YOMI("replay", "morpion", "bad.txt", "--set",
                                      test_format("game.rule=%s", faults[i].rule));
        cr_assert_eq(run.status, 2);
        test_assert_contains(run.err, "bad.txt:5: move 2: ");
        test_assert_contains(run.err, faults[i].cause);
    }
    test_write("bad.txt", "(29,28) - -2\n");
    test_assert_contains(TEST_YOMI("replay", "morpion", "bad.txt").err,
                         "bad.txt:1: expected a reference point");
}

static uint32_t occurrences(const char *text, const char *part) {
    uint32_t count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

Test(pentasol, the_picture_numbers_each_move) {
    test_write("game.txt", "(28,28)\n(29,28) - -2\n(28,24) | +2\n");
    cr_assert_eq(TEST_YOMI("convert", "morpion", "game.txt", "-o", "game.svg").status, 0);
    const char *picture = test_read(test_scratch_path("game.svg")).data;
    cr_assert_eq(occurrences(picture, "<circle"), 36 + 2);
    cr_assert_eq(occurrences(picture, "<path d="), 2);
    test_assert_contains(picture, "x=\"896\" y=\"768\" dy=\"3.5\" fill=\"#222\">2</text>");
}
