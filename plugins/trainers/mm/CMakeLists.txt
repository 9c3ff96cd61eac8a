yomi_add_plugin(mm)
