set(plugin ${PROJECT_SOURCE_DIR}/plugins/searchers/bayesian)
yomi_add_test(bayesian SOURCES ${plugin}/pins.c ${plugin}/tree.c ${plugin}/qss.c ${plugin}/controls.c
              INCLUDES ../maze ${plugin} LABELS threads)
