yomi_add_test(shogi)
