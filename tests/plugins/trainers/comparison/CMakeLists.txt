yomi_add_plugin(hashed-features SOURCES plugins/hashed_features.c)
yomi_add_test(comparison INCLUDES ../../searchers/maze LABELS threads)
add_dependencies(test-comparison hashed-features)
