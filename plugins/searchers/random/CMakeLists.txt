yomi_add_plugin(random)
