yomi_add_plugin(go-patterns)
