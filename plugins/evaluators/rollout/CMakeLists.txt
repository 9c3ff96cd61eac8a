yomi_add_plugin(rollout)
