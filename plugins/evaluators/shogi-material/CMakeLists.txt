yomi_add_plugin(shogi-material)
