yomi_add_plugin(othello-endgame)
