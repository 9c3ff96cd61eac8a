/* Keeps a GTP game's turns and its lawful line in step. */
#include "engine/table.h"

#include <yomi/yomi.h>

bool table_init(Table *table, const YomiGame *game, Region *region, YomiError *error) {
    *table = (Table){
        .game = game,
        .board = YOMI_EXTENSION(YomiBoard, game, YOMI_BOARD),
        .base = region_allocate(region, 1, game->state_size),
        .turns = REGION_NEW(region, Turn, TABLE_MAX_TURNS),
        .scratch = region_allocate(region, 1, game->state_size),
    };
    if (!yomi_builder_init(&table->line, game, error)) {
        return false;
    }
    game->start(game, table->base);
    table_rebuild(table);
    return true;
}

void table_destroy(Table *table) {
    yomi_builder_destroy(&table->line);
}

bool table_is_over(const Table *table) {
    return table->game->is_over(table->game, table->line.state);
}

static void extend_line(Table *table, YomiMove move) {
    YomiError never; /* a game is over before it reaches its max_length */
    yomi_builder_play(&table->line, move, &never);
}

static bool give_turn(Table *table, uint32_t player) {
    const YomiGame *game = table->game;
    YomiRecordBuilder *line = &table->line;
    if (!table_is_over(table) && game->player(game, line->state) == player) {
        return true;
    }
    if (table->board) {
        yomi_state_copy(game, line->state, table->scratch);
        table->board->set_player(game, table->scratch, player);
        yomi_builder_start(line, table->scratch);
        return true;
    }
    if (line->pass && line->pass->implied &&
        yomi_is_legal(game, line->state, line->pass->move, line->scratch)) {
        extend_line(table, line->pass->move);
        return true;
    }
    return table_is_over(table);
}

void table_rebuild(Table *table) {
    yomi_builder_start(&table->line, table->base);
    for (uint32_t i = 0; i < table->turn_count; i++) {
        give_turn(table, table->turns[i].player);
        if (table->turns[i].move != YOMI_NO_MOVE) {
            extend_line(table, table->turns[i].move);
        }
    }
}

bool table_begin_turn(Table *table, uint32_t player) {
    if (table->turn_count == TABLE_MAX_TURNS || !give_turn(table, player)) {
        return false;
    }
    table->turns[table->turn_count++] = (Turn){player, YOMI_NO_MOVE};
    return true;
}

void table_play(Table *table, YomiMove move) {
    table->turns[table->turn_count - 1].move = move;
    extend_line(table, move);
}

bool table_undo(Table *table) {
    if (table->turn_count == 0) {
        return false;
    }
    table->turn_count--;
    table_rebuild(table);
    return true;
}

YomiRequest table_request(const Table *table) {
    YomiRequest request = yomi_request(table->line.state);
    request.start = table->line.start;
    request.history = table->line.moves;
    request.history_length = table->line.record.length;
    return request;
}
