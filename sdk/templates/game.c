/* @NAME@: a game for yomi. It starts as noughts and crosses on a board of any size; change it
 * into yours. <yomi/game.h> states what each function must do, and `yomi plugin test` checks it.
 *
 * Without CMake:
 *     cc -shared -fPIC -O2 @NAME@.c -o @NAME@.so $(pkg-config --cflags --libs yomi-sdk) */
#include <yomi/ext/planes.h>
#include <yomi/yomi.h>

enum { MAX_SIZE = 9, MAX_CELLS = MAX_SIZE * MAX_SIZE };

/* A position. Searchers copy it with memcpy, so it must hold no pointers. */
struct YomiState {
    char cells[MAX_CELLS]; /* 'X', 'O' or '-', row by row */
    uint8_t played;
    bool won; /* by the last move */
};

/* An instance: the table of functions, and then the options. Keep nothing in globals. */
typedef struct Game {
    YomiGame base;
    YomiPlanes planes;
    int32_t size;
    int32_t length;
} Game;

static int32_t size_of(const YomiGame *game) {
    return ((const Game *)game)->size;
}

/* Whether a long enough line of one mark starts at this cell. */
static bool starts_line(const YomiGame *game, const YomiState *state, int32_t cell) {
    static const int32_t steps[][2] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    const int32_t size = size_of(game);
    for (size_t i = 0; i < YOMI_COUNT(steps); i++) {
        int32_t count = 0;
        for (int32_t x = cell % size, y = cell / size;
             x >= 0 && x < size && y < size && state->cells[y * size + x] == state->cells[cell];
             x += steps[i][0], y += steps[i][1]) {
            count++;
        }
        if (count >= ((const Game *)game)->length) {
            return true;
        }
    }
    return false;
}

static bool has_line(const YomiGame *game, const YomiState *state, char mark) {
    for (uint32_t cell = 0; cell < game->max_moves; cell++) {
        if (state->cells[cell] == mark && starts_line(game, state, (int32_t)cell)) {
            return true;
        }
    }
    return false;
}

static void start(const YomiGame *game, YomiState *state) {
    memset(state, 0, sizeof *state);
    memset(state->cells, '-', game->max_moves);
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->played % 2;
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    return state->won || state->played == game->max_length;
}

/* A move is any 32-bit number that you like; here, a cell. A finished game has none. */
static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    uint32_t count = 0;
    for (uint32_t cell = 0; cell < game->max_moves && !state->won; cell++) {
        if (state->cells[cell] == '-') {
            moves[count++] = cell;
        }
    }
    return count;
}

/* `to` may be `from`, so read what you need of `from` before you write. */
static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    const char mark = "XO"[player(game, from)];
    *to = *from;
    to->cells[move] = mark;
    to->played++;
    to->won = has_line(game, to, mark);
}

/* The result for the side to move, who has lost if the last move won. */
static YomiValue score(const YomiGame *game, const YomiState *state) {
    return state->won ? -game->max_score : 0;
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    uint64_t bits = 0;
    for (uint32_t cell = 0; cell < game->max_moves; cell++) {
        bits = yomi_mix(bits + (uint64_t)state->cells[cell]);
    }
    return bits;
}

/* yomi reads a move by comparing it with the text of each legal one. */
static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    (void)state;
    const int32_t cell = (int32_t)move;
    snprintf(text, YOMI_MOVE_TEXT, "%c%d", 'a' + cell % size_of(game), 1 + cell / size_of(game));
}

static void format_position(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]) {
    snprintf(text, YOMI_POSITION_TEXT, "%.*s", (int)game->max_moves, state->cells);
}

/* The text comes from users: refuse whatever the other functions could not handle. */
static bool parse_position(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error) {
    if (strlen(text) != game->max_moves || strspn(text, "XO-") != game->max_moves) {
        return yomi_fail(error, "a position is %u of X, O and -", game->max_moves);
    }
    start(game, state);
    int32_t lead = 0;
    for (uint32_t cell = 0; cell < game->max_moves; cell++) {
        state->cells[cell] = text[cell];
        state->played = (uint8_t)(state->played + (text[cell] != '-'));
        lead += (text[cell] == 'X') - (text[cell] == 'O');
    }
    if ((lead != 0 && lead != 1) || has_line(game, state, "XO"[lead])) {
        return yomi_fail(error, "no game reaches this position");
    }
    state->won = has_line(game, state, "OX"[lead]);
    return true;
}

/* The optional planes show the board to `yomi learn`, Python and the browser. Plane 0 holds the
 * first player's marks and plane 1 the second's. Keep them in step with your rules. */
static void observe(const YomiGame *game, const YomiState *state, uint32_t viewer, uint64_t *bits) {
    (void)viewer;
    const uint32_t cells = (uint32_t)(size_of(game) * size_of(game));
    for (uint32_t cell = 0; cell < cells; cell++) {
        if (state->cells[cell] != '-') {
            yomi_add_feature(bits, state->cells[cell] == 'X' ? cell : cells + cell);
        }
    }
}

static YomiGridMove locate(const YomiGame *game, const YomiState *state, YomiMove move) {
    (void)game, (void)state;
    return (YomiGridMove){.from = YOMI_NO_CELL, .to = move};
}

static const YomiExtension *extension(const YomiGame *game, const char *id) {
    return strcmp(id, YOMI_PLANES) == 0 ? &((const Game *)game)->planes.base : NULL;
}

static void destroy(const YomiGame *game) {
    free((Game *)game);
}

/* The host has already checked each option against its declaration below. */
static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    Game *game = YOMI_NEW(Game, 1);
    if (!game) {
        yomi_fail_memory(error);
        return NULL;
    }
    game->size = (int32_t)yomi_option_int(setup, "size");
    game->length = (int32_t)yomi_option_int(setup, "length");
    game->base = (YomiGame){
        .size = sizeof(YomiGame),
        .players = 2,
        .state_size = sizeof(YomiState),
        .max_moves = (uint32_t)(game->size * game->size),
        .max_length = (uint32_t)(game->size * game->size),
        .flags = YOMI_GAME_ALTERNATES,
        .unit = "wins",
        .max_score = 1,
        .win_scale = 0.25F,
        .destroy = destroy,
        .extension = extension,
        .start = start,
        .player = player,
        .legal_moves = legal_moves,
        .play = play,
        .is_over = is_over,
        .score = score,
        .hash = hash,
        .format_move = format_move,
        .format_position = format_position,
        .parse_position = parse_position,
    };
    game->planes = (YomiPlanes){
        .base = {sizeof(YomiPlanes)},
        .planes = 2,
        .rows = (uint32_t)game->size,
        .columns = (uint32_t)game->size,
        .observe = observe,
        .locate = locate,
        .symmetries = YOMI_GRID_ALL,      /* turning or mirroring the board changes nothing */
        .swap_sides = YOMI_GRID_IDENTITY, /* X and O follow the same rules */
    };
    return &game->base;
}

/* Name, type, default, help and range. Manifests set them in [game]. */
static const YomiOption options[] = {
    {"size", YOMI_OPTION_INT, "3", "cells along an edge", .min = 2, .max = MAX_SIZE},
    {"length", YOMI_OPTION_INT, "3", "marks in a winning line", .min = 2, .max = MAX_SIZE},
    {NULL},
};

/* The one symbol that a plugin exports. */
const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "@NAME@",
    .version = "0.1.0", .summary = "Noughts and crosses on a square board",
    .options = options, .create_game = create,
};
