yomi_add_plugin(regression)
