yomi_add_test(usi INCLUDES ../maze ../gtp)
