yomi_add_plugin(puct)
