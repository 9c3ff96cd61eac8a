/* @NAME@: a game with hidden cards for yomi. Each of two players is dealt one of the cards 1 to 5.
 * They take turns to bid ever higher on the sum of both cards, until one calls. The bidder wins if
 * the sum is at least the bid. Change it into your game. <yomi/game.h> and
 * <yomi/ext/draft/hidden.h> state what each function must do, and `yomi plugin test` checks it.
 *
 * Without CMake:
 *     cc -shared -fPIC -O2 @NAME@.c -o @NAME@.so $(pkg-config --cflags --libs yomi-sdk) */
#include <yomi/ext/planes.h>
#include <yomi/util/chance.h>
#include <yomi/yomi.h>

/* A move is a card during the deal, and then a bid or CALL. */
enum { CARDS = 5, DEAL = 2, CALL = 0, LOWEST = 3, HIGHEST = 2 * CARDS - 1, LONGEST = HIGHEST + 1 };

/* The whole truth, hidden cards included. It must also remember all that the players have seen,
 * and the simplest way is to keep the moves. Move i belongs to player i % 2. */
struct YomiState {
    uint8_t moves[LONGEST];
    uint8_t length;
};

static void start(const YomiGame *game, YomiState *state) {
    (void)game;
    *state = (YomiState){.length = 0};
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    return state->length % game->players;
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->length > DEAL && state->moves[state->length - 1] == CALL;
}

/* Where this is true, yomi draws the move by `probability` and asks no player. */
static bool is_chance(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->length < DEAL;
}

static double probability(const YomiGame *game, const YomiState *state, YomiMove card) {
    (void)game, (void)card;
    return 1.0 / (CARDS - state->length);
}

/* A player's moves must not depend on anything that the player cannot see. */
static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    uint32_t count = 0;
    if (is_chance(game, state)) {
        for (YomiMove card = 1; card <= CARDS; card++) {
            if (card != state->moves[0]) {
                moves[count++] = card;
            }
        }
    } else if (!is_over(game, state)) {
        YomiMove bid = LOWEST;
        if (state->length > DEAL) {
            moves[count++] = CALL;
            bid = state->moves[state->length - 1] + 1U;
        }
        while (bid <= HIGHEST) {
            moves[count++] = bid++;
        }
    }
    return count;
}

static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    (void)game;
    *to = *from;
    to->moves[to->length++] = (uint8_t)move;
}

/* The result for the side to move, who made the bid that was called. */
static YomiValue score(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->moves[0] + state->moves[1] >= state->moves[state->length - 2] ? 1 : -1;
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    return yomi_hash_bytes(1, state, game->state_size);
}

static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    if (move == CALL) {
        snprintf(text, YOMI_MOVE_TEXT, "call");
    } else {
        snprintf(text, YOMI_MOVE_TEXT, "%s%u", is_chance(game, state) ? "card" : "bid", move);
    }
}

/* Each player sees their own card being dealt, and every bid. */
static bool sees_move(const YomiGame *game, const YomiState *state, YomiMove move,
                      uint32_t viewer) {
    (void)move;
    return !is_chance(game, state) || player(game, state) == viewer;
}

#define PREFIX "moves:"

/* The whole truth, for records: a digit for each move, as in "moves:2547". */
static void format_position(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]) {
    (void)game;
    text += sprintf(text, PREFIX);
    for (uint32_t i = 0; i < state->length; i++) {
        text += sprintf(text, "%u", state->moves[i]);
    }
}

/* The text comes from users: refuse whatever the other functions could not handle. */
static bool parse_position(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error) {
    YomiMove moves[HIGHEST];
    bool legal = strncmp(text, PREFIX, strlen(PREFIX)) == 0;
    start(game, state);
    for (size_t at = strlen(PREFIX); legal && text[at] != '\0'; at++) {
        const YomiMove move = (YomiMove)(text[at] - '0');
        legal = yomi_is_legal(game, state, move, moves);
        if (legal) {
            play(game, state, move, state);
        }
    }
    return legal || yomi_fail(error, "a position has a digit for each move, as in moves:2547");
}

/* All that the viewer has seen and nothing else: the position without the other card. */
static void format_view(const YomiGame *game, const YomiState *state, uint32_t viewer,
                        char text[YOMI_POSITION_TEXT]) {
    format_position(game, state, text);
    if (1 - viewer < state->length) {
        text[strlen(PREFIX) + 1 - viewer] = '?';
    }
}

/* Searchers get this instead of the true state, so it must not read the other card. */
static void draw(const YomiGame *game, const YomiState *from, uint32_t viewer, YomiRandom *random,
                 YomiState *to) {
    (void)game;
    const uint32_t own = from->moves[viewer]; /* 0 if it is not dealt yet */
    const uint32_t card = 1 + yomi_random_below(random, own > 0 ? CARDS - 1 : CARDS);
    *to = *from;
    if (1 - viewer < from->length) {
        to->moves[1 - viewer] = (uint8_t)(own > 0 && card >= own ? card + 1 : card);
    }
}

/* The optional facts show the view to Python and to networks: the card, and then the bids. */
static void observe(const YomiGame *game, const YomiState *state, uint32_t viewer, uint64_t *bits) {
    (void)game;
    yomi_add_feature(bits, state->moves[viewer]);
    for (uint32_t i = DEAL; i < state->length; i++) {
        yomi_add_feature(bits, CARDS + 1U + state->moves[i]);
    }
}

static const YomiExtension *extension(const YomiGame *game, const char *id) {
    (void)game;
    static const YomiChance chance = {{sizeof chance}, is_chance, probability};
    static const YomiHidden hidden = {{sizeof hidden}, format_view, draw, sees_move, NULL, NULL};
    static const YomiPlanes planes = {
        {sizeof planes}, .rows = 1, .columns = 1, .facts = CARDS + HIGHEST + 2, .observe = observe};
    static const YomiOffer offers[] = {
        {YOMI_CHANCE, &chance.base}, {YOMI_HIDDEN, &hidden.base}, {YOMI_PLANES, &planes.base}};
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

/* Without options, one constant table serves every instance. */
static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    (void)setup, (void)error;
    static const YomiGame game = {
        .size = sizeof(YomiGame),
        .players = 2,
        .state_size = sizeof(YomiState),
        .max_moves = HIGHEST,
        .max_length = LONGEST,
        .unit = "wins",
        .max_score = 1,
        .win_scale = 0.125F,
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
    return &game;
}

/* The one symbol that a plugin exports. */
const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "@NAME@", .version = "0.1.0",
                                .summary = "Bid on the sum of two hidden cards, or call the bluff",
                                .create_game = create};
