yomi_add_plugin(maze SOURCES game.c)
yomi_add_plugin(maze-guess SOURCES evaluator.c)
