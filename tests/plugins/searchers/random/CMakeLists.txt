yomi_add_test(random)
