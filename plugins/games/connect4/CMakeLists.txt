yomi_add_plugin(connect4)
