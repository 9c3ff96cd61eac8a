yomi_add_test(gtp INCLUDES ../maze)
