yomi_add_plugin(pattern)
