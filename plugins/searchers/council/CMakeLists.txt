yomi_add_plugin(council)
