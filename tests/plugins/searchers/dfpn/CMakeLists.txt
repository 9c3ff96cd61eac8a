yomi_add_test(dfpn)
