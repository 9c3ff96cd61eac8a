yomi_add_plugin(othello)
