yomi_add_plugin(morpion)
