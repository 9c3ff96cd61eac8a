/* Nim with one heap: take one to three stones, and whoever takes the last wins. */
#include <yomi/ext/undo.h>
#include <yomi/yomi.h>

enum { MOST = 3, MAX_STONES = 99 };

struct YomiState {
    uint32_t stones;
    uint32_t player;
};

typedef struct Nim {
    YomiGame base;
    uint32_t stones;
} Nim;

static void start(const YomiGame *game, YomiState *state) {
    *state = (YomiState){((const Nim *)game)->stones, 0};
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->player;
}

static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    (void)game;
    uint32_t count = 0;
    for (; count < MOST && count < state->stones; count++) {
        moves[count] = count + 1;
    }
    return count;
}

static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    (void)game;
    *to = (YomiState){from->stones - move, 1 - from->player};
}

static void undo(const YomiGame *game, YomiState *state, YomiMove move) {
    (void)game;
    *state = (YomiState){state->stones + move, 1 - state->player};
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->stones == 0;
}

static YomiValue score(const YomiGame *game, const YomiState *state) {
    (void)state;
    return -game->max_score;
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_mix(2 * state->stones + state->player + 1);
}

static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    (void)game, (void)state;
    snprintf(text, YOMI_MOVE_TEXT, "%u", move);
}

static void format_position(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]) {
    (void)game;
    snprintf(text, YOMI_POSITION_TEXT, "%02u%c", state->stones, "ab"[state->player]);
}

static bool parse_position(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error) {
    (void)game;
    if (strspn(text, "0123456789") != 2 || (text[2] != 'a' && text[2] != 'b') || text[3]) {
        return yomi_fail(error, "a position is two digits, and a or b");
    }
    *state = (YomiState){(uint32_t)strtoul(text, NULL, 10), text[2] == 'b'};
    return true;
}

static const YomiExtension *extension(const YomiGame *game, const char *id) {
    (void)game;
    static const YomiUndo table = {{sizeof table}, undo};
    return strcmp(id, YOMI_UNDO) == 0 ? &table.base : NULL;
}

static void destroy(const YomiGame *game) {
    free((Nim *)game);
}

static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    Nim *nim = YOMI_NEW(Nim, 1);
    if (!nim) {
        yomi_fail_memory(error);
        return NULL;
    }
    nim->stones = (uint32_t)yomi_option_int(setup, "stones");
    nim->base = (YomiGame){sizeof(YomiGame),
                           2,
                           sizeof(YomiState),
                           MOST,
                           MAX_STONES,
                           YOMI_GAME_ALTERNATES,
                           "wins",
                           1,
                           0.25F,
                           destroy,
                           extension,
                           start,
                           player,
                           legal_moves,
                           play,
                           is_over,
                           score,
                           hash,
                           format_move,
                           NULL,
                           format_position,
                           parse_position};
    return &nim->base;
}

static const YomiOption options[] = {
    {"stones", YOMI_OPTION_INT, "10", "in the heap", 1, MAX_STONES},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "frozen-game", .version = "1",
    .summary = "Nim",   .options = options,    .create_game = create,
};
