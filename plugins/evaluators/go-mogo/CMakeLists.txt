yomi_add_plugin(go-mogo)
# Packing 16-bit counters into vectors stalls on every store of the playout loop.
target_compile_options(go-mogo PRIVATE -fno-tree-slp-vectorize)
