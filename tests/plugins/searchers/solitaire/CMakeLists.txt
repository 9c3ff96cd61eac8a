yomi_add_test(solitaire)
