yomi_add_test(alphabeta-threads INCLUDES ../../maze LABELS threads)
