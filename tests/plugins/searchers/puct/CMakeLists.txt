yomi_add_test(puct INCLUDES ../maze)
