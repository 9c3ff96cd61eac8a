/* A game for testing searchers, with all that trips them up. Moves lead forward through numbered
 * rooms, so a room is reached by lines of different lengths. A room's number decides who moves
 * (turns do not alternate), how many moves there are, and whether the game ends. */
#include <yomi/ext/undo.h>
#include <yomi/yomi.h>

enum { LAST_ROOM = 400, MAX_MOVES = 5, MAX_SCORE = 40 };

typedef struct Walk {
    uint32_t room;
    uint32_t length;
    uint16_t trail[LAST_ROOM]; /* only with `undo` */
} Walk;

typedef struct Maze {
    YomiGame game;
    uint64_t seed;
    bool undo;
} Maze;

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    return yomi_derive_seed(((const Maze *)game)->seed, ((const Walk *)state)->room);
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    return (uint32_t)(hash(game, state) >> 63);
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    const uint32_t room = ((const Walk *)state)->room;
    return room >= LAST_ROOM || (room > 0 && hash(game, state) % 23 == 0);
}

static YomiValue score(const YomiGame *game, const YomiState *state) {
    const int32_t margin = (int32_t)((hash(game, state) >> 16) % (2 * MAX_SCORE + 1)) - MAX_SCORE;
    return (YomiValue)((game->flags & YOMI_GAME_MARGINS) ? margin : margin / 10 % 2 * MAX_SCORE);
}

static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    const uint64_t bits = yomi_mix(hash(game, state));
    const uint32_t count = is_over(game, state) ? 0 : 1 + (uint32_t)((bits >> 32) % MAX_MOVES);
    for (uint32_t i = 0; i < count; i++) {
        moves[i] = 1 + 8 * i + (uint32_t)(bits >> 3 * i) % 8;
    }
    return count;
}

static void start(const YomiGame *game, YomiState *state) {
    memset(state, 0, game->state_size);
}

static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    Walk *walk = (Walk *)memmove(to, from, game->state_size);
    if (((const Maze *)game)->undo) {
        walk->trail[walk->length++] = (uint16_t)walk->room;
    }
    walk->room += move;
}

static void undo(const YomiGame *game, YomiState *state, YomiMove move) {
    (void)game;
    (void)move;
    Walk *walk = (Walk *)state;
    walk->room = walk->trail[--walk->length];
}

static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    (void)game;
    (void)state;
    snprintf(text, YOMI_MOVE_TEXT, "%u", move);
}

static void format_position(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]) {
    (void)game;
    snprintf(text, YOMI_POSITION_TEXT, "%u", ((const Walk *)state)->room);
}

static bool parse_position(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error) {
    const unsigned long room = strtoul(text, NULL, 10);
    start(game, state);
    ((Walk *)state)->room = (uint32_t)room;
    return room < LAST_ROOM || yomi_fail(error, "no such room");
}

static const YomiExtension *extension(const YomiGame *game, const char *id) {
    static const YomiUndo table = {{sizeof table}, undo};
    return ((const Maze *)game)->undo && strcmp(id, YOMI_UNDO) == 0 ? &table.base : NULL;
}

static void destroy(const YomiGame *game) {
    free((Maze *)game);
}

static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    Maze *maze = YOMI_NEW(Maze, 1);
    if (!maze) {
        yomi_fail_memory(error);
        return NULL;
    }
    maze->seed = (uint64_t)yomi_option_int(setup, "layout");
    maze->undo = yomi_option_bool(setup, "undo");
    maze->game = (YomiGame){
        .size = sizeof(YomiGame),
        .players = 2,
        .state_size = maze->undo ? sizeof(Walk) : offsetof(Walk, trail),
        .max_moves = MAX_MOVES,
        .max_length = LAST_ROOM,
        .flags = yomi_option_bool(setup, "margins") ? YOMI_GAME_MARGINS : 0,
        .unit = "points",
        .max_score = MAX_SCORE,
        .win_scale = 6,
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
    return &maze->game;
}

static const YomiOption options[] = {
    {"layout", YOMI_OPTION_INT, "1", "picks one of many mazes"},
    {"margins", YOMI_OPTION_BOOL, "true", "scores are margins, not just wins and losses"},
    {"undo", YOMI_OPTION_BOOL, "false", "states are large, and moves can be taken back"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "maze",
    .version = "1.0.0", .summary = "A random game whose turns do not alternate",
    .options = options, .create_game = create,
};
