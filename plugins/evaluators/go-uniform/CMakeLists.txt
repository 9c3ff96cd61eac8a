yomi_add_plugin(go-uniform)
