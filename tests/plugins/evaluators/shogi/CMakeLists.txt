yomi_add_test(shogi-evaluators)
