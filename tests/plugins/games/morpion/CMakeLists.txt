yomi_add_test(morpion)
