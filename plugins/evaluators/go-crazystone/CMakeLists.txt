yomi_add_plugin(go-crazystone DATA go-playouts.gammas)
# Packing 16-bit counters into vectors stalls on every store of the playout loop.
target_compile_options(go-crazystone PRIVATE -fno-tree-slp-vectorize)
