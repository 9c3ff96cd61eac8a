yomi_add_plugin(alphabeta)
