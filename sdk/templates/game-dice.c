/* @NAME@: a game with dice for yomi. Roll a die, then take from 1 up to that many stones; whoever
 * takes the last stone wins. Change it into your game. <yomi/game.h> and <yomi/ext/chance.h>
 * state what each function must do, and `yomi plugin test` checks it.
 *
 * Without CMake:
 *     cc -shared -fPIC -O2 @NAME@.c -o @NAME@.so $(pkg-config --cflags --libs yomi-sdk) */
#include <yomi/ext/planes.h>
#include <yomi/util/chance.h>
#include <yomi/yomi.h>

enum { STONES = 21, FACES = 6 };

/* A position. Searchers copy it with memcpy, so it must hold no pointers. */
struct YomiState {
    uint32_t stones;
    uint32_t mover; /* stays the winner once the game is over */
    uint32_t die;   /* 0 until it is rolled */
};

static void start(const YomiGame *game, YomiState *state) {
    (void)game;
    *state = (YomiState){.stones = STONES};
}

/* Before a roll, this is the player who rolls. */
static uint32_t player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->mover;
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->stones == 0;
}

/* Where this is true, yomi draws the move by `probability` and asks no player. */
static bool is_chance(const YomiGame *game, const YomiState *state) {
    return state->die == 0 && !is_over(game, state);
}

static double probability(const YomiGame *game, const YomiState *state, YomiMove face) {
    (void)game, (void)state, (void)face;
    return 1.0 / FACES;
}

/* Nature's moves are listed like a player's: here a face, or else a number of stones. */
static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    const uint32_t most = state->die < state->stones ? state->die : state->stones;
    const uint32_t count = is_chance(game, state) ? FACES : most;
    for (uint32_t i = 0; i < count; i++) {
        moves[i] = i + 1;
    }
    return count;
}

/* Never roll in here: the same move must always lead to the same state. `to` may be `from`. */
static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    *to = *from;
    if (to->die == 0) {
        to->die = move;
        return;
    }
    to->die = 0;
    to->stones -= move;
    to->mover = to->stones > 0 ? (to->mover + 1) % game->players : to->mover;
}

/* The seats' scores must sum to 0, so the losers share the cost of the winner's point. */
static YomiValue seat_score(const YomiGame *game, const YomiState *state, uint32_t seat) {
    return seat == state->mover ? 1 : -1 / (YomiValue)(game->players - 1);
}

static YomiValue score(const YomiGame *game, const YomiState *state) {
    return seat_score(game, state, state->mover);
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    return yomi_hash_bytes(1, state, game->state_size);
}

static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    snprintf(text, YOMI_MOVE_TEXT, "%s%u", is_chance(game, state) ? "roll" : "take", move);
}

/* The stones, the mover from 1 and the die, as in "21 1 0". */
static void format_position(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]) {
    (void)game;
    snprintf(text, YOMI_POSITION_TEXT, "%u %u %u", state->stones, state->mover + 1, state->die);
}

/* The text comes from users: refuse whatever the other functions could not handle. */
static bool parse_position(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error) {
    char *end = NULL;
    const uint64_t stones = strtoull(text, &end, 10);
    const uint64_t mover = strtoull(end, &end, 10) - 1;
    const uint64_t die = strtoull(end, &end, 10);
    *state = (YomiState){(uint32_t)stones, (uint32_t)mover, (uint32_t)die};
    return (*end == '\0' && stones <= STONES && mover < game->players && die <= FACES) ||
           yomi_fail(error, "a position is the stones, the mover and the die, as in '21 1 0'");
}

/* The optional facts show the game to `yomi learn` and Python: the stones, and then the die. */
static void observe(const YomiGame *game, const YomiState *state, uint32_t viewer, uint64_t *bits) {
    (void)game, (void)viewer;
    yomi_add_feature(bits, state->stones);
    yomi_add_feature(bits, STONES + 1 + state->die);
}

/* Only a game with more than two players needs the seats. */
static const YomiExtension *extension(const YomiGame *game, const char *id) {
    static const YomiChance chance = {{sizeof chance}, is_chance, probability};
    static const YomiSeats seats = {{sizeof seats}, seat_score};
    static const YomiPlanes planes = {
        {sizeof planes}, .rows = 1, .columns = 1, .facts = STONES + FACES + 2, .observe = observe};
    const YomiOffer offers[] = {{YOMI_CHANCE, &chance.base},
                                {YOMI_SEATS, game->players > 2 ? &seats.base : NULL},
                                {YOMI_PLANES, &planes.base}};
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(const YomiGame *game) {
    free((YomiGame *)game);
}

static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    YomiGame *game = YOMI_NEW(YomiGame, 1);
    if (!game) {
        yomi_fail_memory(error);
        return NULL;
    }
    *game = (YomiGame){
        .size = sizeof(YomiGame),
        .players = (uint32_t)yomi_option_int(setup, "players"),
        .state_size = sizeof(YomiState),
        .max_moves = FACES,
        .max_length = 2 * STONES, /* nature's moves count too */
        .unit = "wins",
        .max_score = 1,
        .win_scale = 0.125F,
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
    return game;
}

/* Name, type, default, help and range. Manifests set them in [game]. */
static const YomiOption options[] = {
    {"players", YOMI_OPTION_INT, "2", "how many play", .min = 2, .max = YOMI_MAX_SEATS},
    {NULL},
};

/* The one symbol that a plugin exports. */
const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "@NAME@",
    .version = "0.1.0", .summary = "Roll a die, and take up to that many stones",
    .options = options, .create_game = create,
};
