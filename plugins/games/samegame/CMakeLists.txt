yomi_add_plugin(samegame)
