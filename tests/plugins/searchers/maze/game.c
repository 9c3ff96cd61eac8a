/* A game for testing searchers, with all that trips them up. Moves lead forward through numbered
 * rooms, so a room is reached by lines of different lengths. A room's number decides who moves
 * (turns do not alternate), how many moves there are, and whether the game ends. With
 * `dice`, nature moves in a third of the rooms, by unequal probabilities. */
#include <yomi/ext/chance.h>
#include <yomi/ext/seats.h>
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
    bool dice;
} Maze;

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    return yomi_derive_seed(((const Maze *)game)->seed, ((const Walk *)state)->room);
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    return (uint32_t)((hash(game, state) >> 32) * game->players >> 32);
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    const uint32_t room = ((const Walk *)state)->room;
    return room >= LAST_ROOM || (room > 0 && hash(game, state) % 23 == 0);
}

static YomiValue score(const YomiGame *game, const YomiState *state) {
    const int32_t margin = (int32_t)((hash(game, state) >> 16) % (2 * MAX_SCORE + 1)) - MAX_SCORE;
    const int32_t points = (game->flags & YOMI_GAME_MARGINS) ? margin : margin / 10 % 2 * MAX_SCORE;
    return (YomiValue)points * (game->max_score / MAX_SCORE);
}

/* The next two seats pay the mover, in shares that differ from room to room. */
static YomiValue seat_score(const YomiGame *game, const YomiState *state, uint32_t seat) {
    const uint32_t turn = (seat + game->players - player(game, state)) % game->players;
    const YomiValue pot = score(game, state);
    const YomiValue share = pot * (YomiValue)((hash(game, state) >> 24) % 64) / 64;
    return turn == 0 ? pot : turn == 1 ? share - pot : turn == 2 ? -share : 0;
}

static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    const uint64_t bits = yomi_mix(hash(game, state));
    const uint32_t count = is_over(game, state) ? 0 : 1 + (uint32_t)((bits >> 32) % MAX_MOVES);
    for (uint32_t i = 0; i < count; i++) {
        moves[i] = 1 + 8 * i + (uint32_t)(bits >> 3 * i) % 8;
    }
    return count;
}

static bool is_chance(const YomiGame *game, const YomiState *state) {
    return !is_over(game, state) && (hash(game, state) >> 8) % 3 == 0;
}

/* In proportion to the square of the step. */
static double probability(const YomiGame *game, const YomiState *state, YomiMove outcome) {
    YomiMove moves[MAX_MOVES];
    double total = 0;
    for (uint32_t i = legal_moves(game, state, moves); i-- > 0;) {
        total += moves[i] * moves[i];
    }
    return outcome * outcome / total;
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
    static const YomiUndo undoing = {{sizeof undoing}, undo};
    static const YomiChance chance = {{sizeof chance}, is_chance, probability};
    static const YomiSeats seats = {{sizeof seats}, seat_score};
    const Maze *maze = (const Maze *)game;
    const YomiOffer offers[] = {
        {YOMI_UNDO, maze->undo ? &undoing.base : NULL},
        {YOMI_CHANCE, maze->dice ? &chance.base : NULL},
        {YOMI_SEATS, game->players > 2 ? &seats.base : NULL},
    };
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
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
    maze->dice = yomi_option_bool(setup, "dice");
    const float unit = (float)yomi_option_real(setup, "unit");
    maze->game = (YomiGame){
        .size = sizeof(YomiGame),
        .players = (uint32_t)yomi_option_int(setup, "players"),
        .state_size = maze->undo ? sizeof(Walk) : offsetof(Walk, trail),
        .max_moves = MAX_MOVES,
        .max_length = LAST_ROOM,
        .flags = yomi_option_bool(setup, "margins") ? YOMI_GAME_MARGINS : 0,
        .unit = "points",
        .max_score = MAX_SCORE * unit,
        .win_scale = (float)yomi_option_real(setup, "win_scale") * unit,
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
    {"dice", YOMI_OPTION_BOOL, "false", "nature moves in some rooms"},
    {"players", YOMI_OPTION_INT, "2", "how many play", 1, YOMI_MAX_SEATS},
    {"win_scale", YOMI_OPTION_REAL, "6", "how large an ordinary score is"},
    {"unit", YOMI_OPTION_REAL, "1", "multiplies every score, and win_scale"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "maze",
    .version = "1.0.0", .summary = "A random game whose turns do not alternate",
    .options = options, .create_game = create,
};
