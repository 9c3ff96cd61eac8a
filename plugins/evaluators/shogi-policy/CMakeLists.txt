yomi_add_plugin(shogi-policy DATA policy.weights)
