yomi_add_plugin(bayesian)
