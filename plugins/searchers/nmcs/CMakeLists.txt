yomi_add_plugin(nmcs)
