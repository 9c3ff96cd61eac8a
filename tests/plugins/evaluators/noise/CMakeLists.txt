yomi_add_test(noise)
