yomi_add_plugin(noughts SOURCES plugins/noughts.c)
yomi_add_plugin(threes SOURCES plugins/threes.c)
yomi_add_test(network INCLUDES ../../searchers/maze)
add_dependencies(test-network noughts threes)
