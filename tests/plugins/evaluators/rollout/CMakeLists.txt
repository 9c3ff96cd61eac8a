yomi_add_test(rollout INCLUDES ../../searchers/maze)
