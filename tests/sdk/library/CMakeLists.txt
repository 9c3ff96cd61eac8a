yomi_add_test(sdk-library)
