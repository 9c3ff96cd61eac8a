yomi_add_plugin(comparison)
