yomi_add_plugin(noise)
