yomi_add_plugin(pattern DATA othello.weights)
