yomi_add_plugin(dfpn)
