yomi_add_test(othello)
