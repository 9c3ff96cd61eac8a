/* Manifests around the probe evaluator. */
#ifndef TESTS_HOST_MANIFEST_PROBE_H
#define TESTS_HOST_MANIFEST_PROBE_H

#include "compose/stack.h"
#include "support.h"

/* Four lines, so that the first key after them is on line 5. */
#define PROBE "[game]\nplugin = connect4\n[evaluator.e]\nplugin = probe\n"

static inline void find_test_plugins(void) {
    setenv("YOMI_PLUGIN_PATH", test_build_path("tests"), 1);
}

static inline const YomiOptionValue *probe_value(const YomiStack *stack, const char *key) {
    YomiError error;
    const Node *node = stack_find(stack, SECTION_EVALUATOR, "e", &error);
    cr_assert_not_null(node, "%s", error.message);
    return node_value(node, key);
}

#endif
