yomi_add_plugin(two-weights SOURCES plugins/two_weights.c)
yomi_add_test(regression LABELS threads)
add_dependencies(test-regression two-weights)
