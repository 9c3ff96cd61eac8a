yomi_add_test(alphabeta INCLUDES ../maze)
