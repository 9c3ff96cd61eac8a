/* Parts of a position by name, for evaluators that know nothing of the SDK. */
#include "go.h"

static uint64_t read_size(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_go_position(state)->size;
}

static uint64_t read_player(const YomiGame *game, const YomiState *state) {
    return game->player(game, state);
}

static uint64_t read_half_komi(const YomiGame *game, const YomiState *state) {
    (void)game;
    return (uint64_t)llroundf(2 * yomi_go_position(state)->komi);
}

static void read_board(const YomiGame *game, const YomiState *state, int8_t *cells) {
    (void)game;
    const YomiGoPosition *position = yomi_go_position(state);
    const uint32_t size = position->size;
    memset(cells, 0, YOMI_GO_MAX_AREA);
    for (uint32_t i = 0; i < size * size; i++) {
        const uint8_t cell = position->cells[yomi_go_point(i % size, i / size)];
        cells[i] = (int8_t)((cell == position->mover) - (cell == yomi_go_other(position->mover)));
    }
}

static void read_liberties(const YomiGame *game, const YomiState *state, int8_t *cells) {
    (void)game;
    const YomiGoPosition *position = yomi_go_position(state);
    const uint32_t size = position->size;
    memset(cells, 0, YOMI_GO_MAX_AREA);
    for (uint32_t i = 0; i < size * size; i++) {
        const YomiGoPoint point = yomi_go_point(i % size, i / size);
        const uint32_t liberties = position->heads[point] ? yomi_go_liberties(position, point) : 0;
        cells[i] = (int8_t)(liberties < INT8_MAX ? liberties : INT8_MAX);
    }
}

static const YomiField fields[] = {
    {"size", YOMI_FIELD_NUMBER, 0, "points along an edge", read_size, NULL},
    {"player", YOMI_FIELD_NUMBER, 0, "0 if Black is to move, 1 if White", read_player, NULL},
    {"komi_halves", YOMI_FIELD_NUMBER, 0, "the komi in half points", read_half_komi, NULL},
    {"board", YOMI_FIELD_ARRAY, YOMI_GO_MAX_AREA,
     "size * size points, row by row from A1: 1 the mover's, -1 the opponent's, 0 empty", NULL,
     read_board},
    {"liberties", YOMI_FIELD_ARRAY, YOMI_GO_MAX_AREA,
     "the liberties of each stone's chain, up to 127, in the order of board", NULL, read_liberties},
};

const YomiFields go_fields = {{sizeof go_fields}, YOMI_COUNT(fields), fields};
