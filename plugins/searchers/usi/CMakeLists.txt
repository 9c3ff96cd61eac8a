yomi_add_plugin(usi)
