/* Each mistake in a manifest is refused with its file, its line and its cause. */
#include "probe.h"

#include <unistd.h>

TestSuite(errors, .init = find_test_plugins);

Test(errors, mistakes_name_their_line_and_cause) {
    static const char *const cases[][2] = {
        {"[playr.a]", ":5: unknown section 'playr'; did you mean 'player'?"},
        {"[player]", ":5: this section needs a name"},
        {"[player.a,b]", ":5: a name cannot hold a comma"},
        {"[match.big]", ":5: [match] takes no name"},
        {"[player.a", ":5: the section's title has no closing ']'"},
        {"[player.a] plugin = random", ":5: unexpected 'plugin = random'"},
        {"[player.a]", ":5: [player.a] needs 'plugin = NAME'"},
        {"[player.a]\nplugn = random", ":6: unknown key 'plugn'; did you mean 'plugin'?"},
        {"[player.a]\nplugin = rnadom", ":6: unknown plugin 'rnadom'; did you mean 'random'?"},
        {"[player.a]\nplugin = probe", ":6: [player.a] needs a plugin of the kind searcher"},
        {"[player.a]\nplugin = puct", ":5: [player.a] needs 'evaluator'"},
        {"[Evaluator.E]", ":5: duplicate section [evaluator.e]; the first is on line 3"},
        {"colur = red", ":5: unknown key 'colur' in [evaluator.e]; did you mean 'colour'?"},
        {"real = 1\n  REAL = 2",
         ":6: duplicate key 'REAL' in [evaluator.e]; the first is on line 5"},
        {"text = a\n  continued", ":6: expected 'key = value' or '[section]', not 'continued'"},
        {"count = -1", ":5: count: -1 is out of range: it must be from 0 to 1000000"},
        {"count = 1.5", ":5: count: expected a whole number"},
        {"count =", ":5: count: expected a whole number, not ''"},
        {"count = 10,000", ":5: count: '10,000' is ambiguous"},
        {"real = 1,95", ":5: real: '1,95' is ambiguous"},
        {"real = nan", ":5: real: expected a number, not 'nan'"},
        {"real = 3..1", ":5: real: the range '3..1' must rise"},
        {"real = 0..1 step 1e-300", "more than the limit of 100000 values"},
        {"real = 0..999\ncount = 0..999", ":3: the sweeps make more than the limit"},
        {"flag = maybe", ":5: flag: expected true or false"},
        {"colour = gren", ":5: colour: 'gren' is not one of red|green; did you mean 'green'?"},
        {"file = absent.bin", ":5: file: cannot read"},
        {"files = absent-*.bin", ":5: files: cannot read"},
        {"inner = f", ":5: there is no [evaluator.f] section"},
        {"inner = f\n[evaluator.f]\nplugin = probe\ninner = e",
         ":8: a cycle of references: e -> f -> e"},
        {"inner = f\n[evaluator.f]\nplugin = probe\ntext = refuse",
         "manifest:8: [evaluator.f] probe: the text says no"},
        {"text = stray", ":4: [evaluator.e] probe: reads the option 'absent'"},
        {"include = other.ini", ":5: 'include' must come before the first section"},
        {"[match]\nplayers =", ":6: players: a value is required"},
        {"[bench]\nseed = 1, 2", ":6: seed: 2 values, but [bench] takes one"},
        {"[evaluator.p]\nplugin = pattern", ":6: [evaluator.p] pattern: needs the extension"},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        test_assert_contains(test_refusal(PROBE "%s", cases[i][0]), cases[i][1]);
    }
    test_assert_contains(test_refusal("seed = 1"), ":1: 'seed' stands before the first [section]");
    test_assert_contains(test_refusal("; empty"), "manifest: there is no [game] section");
}

Test(errors, libraries_that_are_not_sound_plugins) {
    const YomiBytes sound = test_read(test_build_path("tests/probe.so"));
    const char *cases[][2] = {
        {"probe-future", "it was built for ABI 77.3, and this yomi has ABI "},
        {"probe-nameless", "it does not export yomi_plugin"},
        {"probe-hollow", "its table lacks evaluate"},
        {test_write("text.so", "not a library"), "it is not a yomi plugin"},
        {test_write_bytes("half.so", sound.data, sound.length / 2), "it ends too early"},
        {"./absent.so", "there is no such file"},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const char *message = test_refusal(PROBE "[evaluator.x]\nplugin = %s", cases[i][0]);
        test_assert_contains(message, "manifest:6:");
        test_assert_contains(message, cases[i][1]);
    }
}

Test(errors, the_working_directory_is_not_searched) {
    const YomiBytes sound = test_read(test_build_path("tests/probe.so"));
    test_write_bytes("probe.so", sound.data, sound.length);
    setenv("YOMI_PLUGIN_PATH", "::", 1);
    const TestRun run = TEST_YOMI("check", test_write("m.ini", PROBE));
    cr_assert_eq(run.status, 2);
    test_assert_contains(run.err, "m.ini:4: unknown plugin 'probe'");
    cr_assert_eq(TEST_YOMI("check", "m.ini", "--set", "evaluator.e.plugin=probe.so").status, 0);
}

Test(errors, overrides_name_themselves) {
    test_write("m.ini", PROBE);
    test_assert_contains(TEST_YOMI("check", "m.ini", "--set", "evaluator.e.count=x").err,
                         "--set evaluator.e.count=x: count: expected a whole number");
    test_assert_contains(TEST_YOMI("check", "m.ini", "--set", "evaluator.f.count=1").err,
                         "there is no [evaluator.f] section; did you mean 'evaluator.e'?");
    test_assert_contains(TEST_YOMI("check", "m.ini", "--set", "count=1").err,
                         "expected SECTION.KEY=VALUE");
}

Test(errors, a_new_plugin_ignores_only_the_keys_of_the_former_one) {
    test_write("m.ini", PROBE "colour = red");
    const char *const swap = "evaluator.e.plugin=rollout";
    cr_assert_eq(TEST_YOMI("check", "m.ini", "--set", swap).status, 0);
    test_assert_contains(
        TEST_YOMI("check", "m.ini", "--set", "evaluator.e.count=1", "--set", swap).err,
        "unknown key 'count'");
    test_write("top.ini", "include = m.ini\n[evaluator.e]\nplugin = rollout");
    cr_assert_eq(TEST_YOMI("check", "top.ini").status, 0);
    test_write("top.ini", "include = m.ini\n[evaluator.e]\ncount = 1\nplugin = rollout");
    test_assert_contains(TEST_YOMI("check", "top.ini").err, "top.ini:3: unknown key 'count'");
    test_write("m.ini", PROBE "colur = red");
    test_assert_contains(TEST_YOMI("check", "m.ini", "--set", "evaluator.e.plugin=probe").err,
                         "unknown key 'colur'");
}

Test(errors, includes_name_the_file_at_fault) {
    test_write("a.ini", "\ninclude = b.ini");
    test_write("b.ini", "\n\ninclude = a.ini");
    test_assert_contains(TEST_YOMI("check", "a.ini").err, "b.ini:3: a cycle of includes");
    test_write("b.ini", PROBE "flag = 2");
    test_assert_contains(TEST_YOMI("check", "a.ini").err, "b.ini:5: flag:");
    cr_assert_eq(unlink(test_scratch_path("b.ini")), 0);
    test_assert_contains(TEST_YOMI("check", "a.ini").err, "a.ini:2: cannot include");
}

Test(errors, nesting_has_a_limit_in_either_order) {
    const char *forward = "";
    const char *backward = "";
    for (uint32_t i = 0; i < 70; i++) {
        const char *section = test_format("[evaluator.n%u]\nplugin = probe\ninner = %s\n", i,
                                          i == 0 ? "e" : test_format("n%u", i - 1));
        forward = test_format("%s%s", forward, section);
        backward = test_format("%s%s", section, backward);
    }
    test_assert_contains(test_refusal(PROBE "%s", forward), "deeper than the limit of 64");
    test_assert_contains(test_refusal(PROBE "%s", backward), "deeper than the limit of 64");
}
