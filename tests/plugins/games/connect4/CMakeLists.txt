yomi_add_test(connect4)
