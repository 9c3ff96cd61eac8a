set(plugin ${PROJECT_SOURCE_DIR}/plugins/trainers/selfplay)
yomi_add_test(selfplay SOURCES ${plugin}/replay.c ${plugin}/muon.c
              INCLUDES ${plugin} ../../games/pig/optimal LIBRARIES pig-optimal)
add_dependencies(test-selfplay noughts)
