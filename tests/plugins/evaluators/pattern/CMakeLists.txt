yomi_add_test(pattern)
