/* Positions that moves do not reach: opening positions, handicaps, setup stones and turns. */
#include "go.h"

uint32_t go_max_handicap(uint32_t size) {
    if (size < 7) {
        return 0;
    }
    return size == 7 || size % 2 == 0 ? 4 : 9;
}

/* The placement is that of the GTP specification, section 4.1.1. */
bool go_handicap(uint32_t size, uint32_t stones, YomiGoPoint points[YOMI_BOARD_MAX_HANDICAP]) {
    static const uint8_t order[8][2] = {{0, 0}, {2, 2}, {0, 2}, {2, 0},
                                        {0, 1}, {2, 1}, {1, 0}, {1, 2}};
    if (size > YOMI_GO_MAX_SIZE || stones < 2 || stones > go_max_handicap(size)) {
        return false;
    }
    const uint32_t near = size >= 12 ? 3 : 2;
    const uint32_t lines[3] = {near, size / 2, size - 1 - near};
    for (uint32_t i = 0; i < stones; i++) {
        const bool centre = i >= 4 && i == stones - 1 && stones % 2 == 1;
        points[i] = centre ? yomi_go_point(size / 2, size / 2)
                           : yomi_go_point(lines[order[i][0]], lines[order[i][1]]);
    }
    return true;
}

void go_clear(const YomiGame *game, uint32_t size, float komi, YomiState *state) {
    board_clear(go_position(state), size, komi);
    go_forget_history(game, state);
}

void go_start(const YomiGame *game, YomiState *state) {
    const GoGame *go = go_game(game);
    YomiGoPosition *position = go_position(state);
    YomiGoPoint points[YOMI_BOARD_MAX_HANDICAP];
    board_clear(position, go->size, go->komi);
    if (go_handicap(go->size, go->handicap, points)) {
        for (uint32_t i = 0; i < go->handicap; i++) {
            board_put(position, points[i], YOMI_GO_BLACK);
        }
        position->mover = YOMI_GO_WHITE;
    }
    go_forget_history(game, state);
}

static YomiGoPoint find_breathless(const YomiGoPosition *position) {
    for (YomiGoPoint point = 0; point < YOMI_GO_POINTS; point++) {
        if (yomi_go_liberties(position, point) == 0) {
            return point;
        }
    }
    return 0;
}

YomiGoPoint go_arrange(YomiGoPosition *position, const uint8_t cells[YOMI_GO_POINTS]) {
    for (YomiGoPoint point = 0; point < YOMI_GO_POINTS; point++) {
        if (cells[point] != YOMI_GO_EMPTY && position->cells[point] == YOMI_GO_EMPTY) {
            board_put(position, point, (YomiGoCell)cells[point]);
        }
    }
    return find_breathless(position);
}

/* The rest is ext/board.h. */

static bool clear(const YomiGame *game, uint32_t size, YomiState *state) {
    if (size < YOMI_GO_MIN_SIZE || size > YOMI_GO_MAX_SIZE) {
        return false;
    }
    go_clear(game, size, go_game(game)->komi, state);
    return true;
}

static uint32_t size_of(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_go_position(state)->size;
}

static float komi_of(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_go_position(state)->komi;
}

static bool set_komi(const YomiGame *game, YomiState *state, float komi) {
    (void)game;
    if (!(fabsf(komi) <= GO_MAX_KOMI)) {
        return false;
    }
    go_position(state)->komi = komi;
    return true;
}

static void set_player(const YomiGame *game, YomiState *state, uint32_t player) {
    YomiGoPosition *position = go_position(state);
    const YomiGoCell mover = player == 0 ? YOMI_GO_BLACK : YOMI_GO_WHITE;
    if (position->length >= YOMI_GO_MAX_LENGTH) {
        position->length = 0;
        go_forget_history(game, state);
    }
    if (position->mover != mover || position->passes >= 2) {
        position->mover = mover;
        position->passes = position->captured = 0;
        position->ko = position->last = position->before_last = 0;
    }
}

static bool place(const YomiGame *game, YomiState *state, uint32_t number, uint32_t player) {
    YomiGoPosition placed = *yomi_go_position(state);
    if (number >= placed.size * placed.size ||
        placed.cells[go_numbered_point(&placed, number)] != YOMI_GO_EMPTY) {
        return false;
    }
    board_put(&placed, go_numbered_point(&placed, number),
              player == 0 ? YOMI_GO_BLACK : YOMI_GO_WHITE);
    if (find_breathless(&placed)) {
        return false;
    }
    placed.ko = placed.captured = 0;
    *go_position(state) = placed;
    go_forget_history(game, state);
    return true;
}

static bool handicap(const YomiGame *game, uint32_t size, uint32_t stones,
                     uint32_t points[YOMI_BOARD_MAX_HANDICAP]) {
    (void)game;
    YomiGoPoint stars[YOMI_BOARD_MAX_HANDICAP];
    if (!go_handicap(size, stones, stars)) {
        return false;
    }
    for (uint32_t i = 0; i < stones; i++) {
        points[i] = yomi_go_row(stars[i]) * size + yomi_go_column(stars[i]);
    }
    return true;
}

static void stones(const YomiGame *game, const YomiState *state, YomiSide *sides) {
    (void)game;
    const YomiGoPosition *position = yomi_go_position(state);
    for (uint32_t number = 0; number < position->size * position->size; number++) {
        const uint8_t cell = position->cells[go_numbered_point(position, number)];
        sides[number] = cell == YOMI_GO_EMPTY ? YOMI_SIDE_NONE : (YomiSide)(cell - 1);
    }
}

const YomiBoard go_board = {
    .base = {sizeof go_board},
    .clear = clear,
    .size = size_of,
    .komi = komi_of,
    .set_komi = set_komi,
    .set_player = set_player,
    .place = place,
    .handicap = handicap,
    .stones = stones,
    .judge = go_judge,
};
