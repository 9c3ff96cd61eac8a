yomi_add_test(conformance)
