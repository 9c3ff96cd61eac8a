yomi_add_plugin(puppet)
