yomi_add_plugin(mcts)
