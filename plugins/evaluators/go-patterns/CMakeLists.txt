yomi_add_plugin(go-patterns DATA go-patterns.gammas)
