yomi_add_test(samegame)
