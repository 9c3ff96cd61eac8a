/* The game on a GTP board. GTP lets either colour move at any time and take moves back, so it is
 * kept as a list of turns, from which the lawful line that searchers need is rebuilt. */
#ifndef HOST_ENGINE_TABLE_H
#define HOST_ENGINE_TABLE_H

#include "base/region.h"

#include <yomi/ext/board.h>
#include <yomi/searcher.h>
#include <yomi/util/records.h>

enum { TABLE_MAX_TURNS = 1 << 16 };

typedef struct Turn {
    uint32_t player;
    YomiMove move; /* YOMI_NO_MOVE for a turn that has only been given */
} Turn;

typedef struct Table {
    const YomiGame *game;
    const YomiBoard *board; /* NULL in a game without setup stones, komi or turns out of order */
    YomiState *base;        /* before the first turn; call table_rebuild after changing it */
    Turn *turns;
    uint32_t turn_count;
    YomiRecordBuilder line; /* since the last turn out of order; line.state is the position */
    YomiState *scratch;
} Table;

bool table_init(Table *table, const YomiGame *game, Region *region, YomiError *error);
void table_destroy(Table *table);

/* Replays the turns from the base. */
void table_rebuild(Table *table);

/* Starts a turn of this player; false if the game's rules cannot give it one. After the end of a
 * game that cannot be reopened, either player can have an empty turn. */
bool table_begin_turn(Table *table, uint32_t player);

/* Fills the turn just begun with a legal move. */
void table_play(Table *table, YomiMove move);

/* Takes back the last turn; false if there is none. */
bool table_undo(Table *table);

bool table_is_over(const Table *table);

/* A request for the position, with its history and without limits. */
YomiRequest table_request(const Table *table);

#endif
