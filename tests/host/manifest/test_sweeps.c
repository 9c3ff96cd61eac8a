/* Lists and ranges multiply through references. */
#include "probe.h"

TestSuite(sweeps, .init = find_test_plugins);

static const char *variant_names(YomiStack *stack) {
    const NodeList nodes =
        stack->nodes[manifest_section(&stack->manifest, SECTION_EVALUATOR, "e")->index];
    const char *names = "";
    for (uint32_t i = 0; i < nodes.count; i++) {
        names = test_format("%s%s%s", names, i > 0 ? " " : "", nodes.items[i]->name);
    }
    return names;
}

Test(sweeps, every_type_sweeps) {
    cr_assert_str_eq(variant_names(test_stack(PROBE "real = -0.3..0.1 step 0.1, 7")),
                     "e(real=-0.3) e(real=-0.2) e(real=-0.1) e(real=0) e(real=0.1) e(real=7)");
    cr_assert_str_eq(
        variant_names(test_stack(PROBE "count = 2..3\nflag = no, yes")),
        "e(flag=false count=2) e(flag=false count=3) e(flag=true count=2) e(flag=true count=3)");
    cr_assert_str_eq(variant_names(test_stack(PROBE "text = \"a, b\", \"c\"")),
                     "e(text=a, b) e(text=c)");
    cr_assert_str_eq(variant_names(test_stack(PROBE "text = f(a, b)")), "e");
    cr_assert_str_eq(variant_names(test_stack(PROBE "count = \"2, 3\"")), "e(count=2) e(count=3)");
    cr_assert_str_eq(variant_names(test_stack(PROBE "file = %s, %s", test_write("a.bin", ""),
                                              test_write("b.bin", ""))),
                     "e(file=a.bin) e(file=b.bin)");
}

Test(sweeps, variants_multiply_through_wrappers_and_keep_their_values) {
    YomiStack *stack = test_stack(PROBE "real = 10, 20\ninner = f, g\n"
                                        "[evaluator.f]\nplugin = probe\nreal = 1, 2\n"
                                        "[evaluator.g]\nplugin = probe\nreal = 3\n");
    cr_assert_str_eq(variant_names(stack),
                     "e(real=10 inner=f f.real=1) e(real=10 inner=f f.real=2) e(real=10 inner=g) "
                     "e(real=20 inner=f f.real=1) e(real=20 inner=f f.real=2) e(real=20 inner=g)");
    YomiEvaluator *evaluator = test_evaluator(stack, "e(real=20 inner=f f.real=2)");
    cr_assert_eq(evaluator->evaluate(evaluator, NULL), 22);
}

Test(sweeps, the_noise_paper_has_its_533_players) {
    const cJSON *counts = test_json(
        TEST_YOMI("check", test_source_path("manifests/papers/othello-noise.ini"), "--json"));
    cr_assert_eq(test_number(counts, "players"), 533);
    cr_assert_eq(test_number(counts, "games"), 283556);
}
