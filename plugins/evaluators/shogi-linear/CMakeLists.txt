yomi_add_plugin(shogi-linear DATA linear.weights)
