set(plugin ${PROJECT_SOURCE_DIR}/plugins/searchers/mcts)
yomi_add_test(mcts SOURCES ${plugin}/tree.c ${plugin}/select.c ${plugin}/rave.c
              INCLUDES ${plugin} ../maze LABELS threads)
