yomi_add_plugin(go-sight)
