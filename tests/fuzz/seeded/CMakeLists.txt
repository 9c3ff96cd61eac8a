yomi_add_test(fuzz LIBRARIES fuzz-targets)
