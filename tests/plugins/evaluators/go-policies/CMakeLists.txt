yomi_add_test(go-policies)
