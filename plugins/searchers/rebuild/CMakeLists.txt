yomi_add_plugin(rebuild)
