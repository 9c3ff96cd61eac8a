yomi_add_plugin(nrpa)
