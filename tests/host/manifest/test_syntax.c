/* Manifests as people write and save them. */
#include "probe.h"

TestSuite(syntax, .init = find_test_plugins);

static double value_of_file(const char *path, const char *evaluator) {
    return test_number(test_json(TEST_YOMI("eval", path, "--evaluator", evaluator, "--json")),
                       "value");
}

Test(syntax, indentation_comments_and_letter_case) {
    const YomiStack *stack =
        test_stack("  [ GAME ] ; the game\n\tPlugin=connect4\n\n# a note\n"
                   "[Evaluator.E]# more\n  PLUGIN : \"probe\"  # which\n"
                   "    Real = 2.5\t; how much\n        FLAG = Yes\n"
                   "  colour = GREEN\n  count = 1e3\n  text = a;b#c \"x ; y\" ; z");
    cr_assert_eq(probe_value(stack, "real")->real, 2.5);
    cr_assert_eq(probe_value(stack, "flag")->integer, 1);
    cr_assert_eq(probe_value(stack, "colour")->integer, 1);
    cr_assert_eq(probe_value(stack, "count")->integer, 1000);
    cr_assert_str_eq(probe_value(stack, "text")->text, "a;b#c \"x ; y\"");
    cr_assert(probe_value(stack, "real")->given && !probe_value(stack, "file")->given);
}

Test(syntax, no_break_spaces_are_spaces) {
    cr_assert_eq(
        probe_value(test_stack(PROBE "real\u00a0=\u00a02.5\u00a0;\u00a0why"), "real")->real, 2.5);
}

Test(syntax, long_lines_and_names_stay_whole) {
    const char *name = test_format("%0300d", 7);
    const char *text = test_format("%05000d", 8);
    YomiStack *stack = test_stack(PROBE "text = %s\ninner = %sb\n;%s\n"
                                        "[evaluator.%sa]\nplugin = probe\nreal = 1\n"
                                        "[evaluator.%sb]\nplugin = probe\nreal = 2\n",
                                  text, name, text, name, name);
    cr_assert_str_eq(probe_value(stack, "text")->text, text);
    YomiEvaluator *evaluator = test_evaluator(stack, "e");
    cr_assert_eq(evaluator->evaluate(evaluator, NULL), 2);
}

Test(syntax, marks_wide_text_and_windows_line_ends) {
    static const char *const forms[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    const char *text = "\xEF\xBB\xBF[game]\r\nplugin = connect4\r\n[evaluator.読み]\r\n"
                       "plugin = probe\r\nreal = 3";
    for (size_t i = 0; i < YOMI_COUNT(forms); i++) {
        YomiBytes saved;
        YomiError error;
        cr_assert(yomi_text_convert(text, strlen(text), "UTF-8", forms[i], &saved, &error));
        cr_assert_eq(value_of_file(test_write_bytes("m.ini", saved.data, saved.length), "読み"), 3);
        free(saved.data);
    }
}

Test(syntax, paths_are_relative_to_their_own_manifest) {
    test_write("a [1]/data/one.txt", "1");
    test_write("a [1]/data/two.txt", "2");
    test_write("a [1]/base.ini",
               PROBE "file = data/one.txt\nfiles = data/*.txt\nreal = 1\ncount = 4");
    const char *path =
        test_write("b/top.ini", "include = ../a [1]/base.ini\n[evaluator.e]\nreal = 5");
    YomiError error;
    YomiStack *stack =
        yomi_stack_open(path, (const char *const[]){"evaluator.e.COUNT=9", NULL}, &error);
    cr_assert_not_null(stack, "%s", error.message);
    cr_assert_str_eq(test_read(probe_value(stack, "file")->text).data, "1");
    cr_assert_eq(probe_value(stack, "files")->count, 2);
    cr_assert_str_eq(test_read(probe_value(stack, "files")->items[1]).data, "2");
    cr_assert_eq(probe_value(stack, "real")->real, 5);
    cr_assert_eq(probe_value(stack, "count")->integer, 9);
    yomi_stack_close(stack);
}

Test(syntax, a_file_included_twice_is_read_once) {
    test_write("base.ini", PROBE "real = 1");
    test_write("left.ini", "include = base.ini\n[evaluator.e]\nreal = 2");
    test_write("right.ini", "include = base.ini");
    cr_assert_eq(value_of_file(test_write("top.ini", "include = left.ini, right.ini"), "e"), 2);
}

Test(syntax, damaged_text_is_accepted_or_refused_with_a_place) {
    const char *sound = PROBE "real = 0..1 step 0.5, 4\ntext = \"a\", \"b\"\ninner = f\n"
                              "[evaluator.f]\nplugin = probe\nflag = on ; note\n";
    const char *noise = "[]=,.\"\n ;#:e0-\xFF";
    YomiRandom random = yomi_random(1);
    for (uint32_t round = 0; round < 300; round++) {
        char text[256];
        yomi_span_copy(yomi_span(sound), text, sizeof text);
        for (uint32_t i = 0; i <= round % 3; i++) {
            text[yomi_random_below(&random, (uint32_t)strlen(sound))] =
                noise[yomi_random_below(&random, (uint32_t)strlen(noise))];
        }
        YomiError error;
        YomiStack *stack = yomi_stack_parse(text, NULL, &error);
        cr_assert(stack || strncmp(error.message, "manifest:", 9) == 0, "%s", error.message);
        yomi_stack_close(stack);
    }
}
