yomi_add_test(council INCLUDES ../maze LABELS threads)
