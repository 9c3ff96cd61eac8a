/* A card game for three with one fault. Each player is dealt one of four cards, face down, and then
 * says "low" or "high". The highest card wins. */
#include "fault.h"

#include <yomi/ext/planes.h>
#include <yomi/util/chance.h>

enum { SEATS = 3, CARDS = 4, LOW = CARDS, HIGH, LENGTH = 2 * SEATS };

/* The cards by seat, and then the words. */
struct YomiState {
    uint8_t moves[LENGTH];
    uint8_t length;
    uint8_t first_card; /* a copy that a careless draw forgets */
};

typedef struct Broken {
    YomiGame base;
    const char *fault;
} Broken;

#define FAULT(name) HAS((const Broken *)game, name)

static void start(const YomiGame *game, YomiState *state) {
    (void)game;
    *state = (YomiState){.length = 0};
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->length % SEATS;
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->length == LENGTH;
}

static bool is_chance(const YomiGame *game, const YomiState *state) {
    return state->length < SEATS || (FAULT("late-chance") && is_over(game, state));
}

static double probability(const YomiGame *game, const YomiState *state, YomiMove card) {
    if (FAULT("impossible") && state->length == 0) {
        return card == 0 ? 0 : 1.0 / (CARDS - 1);
    }
    return 1.0 / (CARDS - (FAULT("sum") ? 0 : state->length));
}

static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    uint32_t count = 0;
    for (uint8_t move = 0; move <= HIGH && !is_over(game, state); move++) {
        const bool cheat = FAULT("moves") && move == HIGH && state->moves[2] == 0;
        if (state->length < SEATS ? move < CARDS && !memchr(state->moves, move, state->length)
                                  : move >= LOW && !cheat) {
            moves[count++] = move;
        }
    }
    return count;
}

static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    *to = *from;
    to->moves[to->length++] = (uint8_t)move;
    to->first_card = FAULT("residue") ? to->moves[0] : 0;
}

static YomiValue true_score(const YomiState *state, uint32_t seat) {
    const uint8_t *cards = state->moves;
    const bool wins =
        cards[seat] > cards[(seat + 1) % SEATS] && cards[seat] > cards[(seat + 2) % SEATS];
    return wins ? 2 : -1;
}

static YomiValue seat_score(const YomiGame *game, const YomiState *state, uint32_t seat) {
    return FAULT("rake") && seat == 2 ? -1 : true_score(state, seat);
}

static YomiValue score(const YomiGame *game, const YomiState *state) {
    return true_score(state, FAULT("mover") ? 1 : player(game, state));
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_hash_bytes(state->length, state->moves, state->length);
}

static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    (void)game, (void)state;
    snprintf(text, YOMI_MOVE_TEXT, "%u", move);
}

/* Writes the moves, with a question mark for the cards of the seats in `hidden`. */
static void write_moves(const YomiState *state, uint32_t hidden, char *text) {
    *text++ = '>';
    for (uint32_t i = 0; i < state->length; i++) {
        *text++ = (char)(hidden >> i & 1 ? '?' : '0' + state->moves[i]);
    }
    *text = '\0';
}

static void format_position(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]) {
    (void)game;
    write_moves(state, 0, text);
}

static bool parse_position(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error) {
    YomiMove scratch[CARDS];
    start(game, state);
    for (const char *at = text + (*text == '>'); *at != '\0'; at++) {
        if (!yomi_is_legal(game, state, (YomiMove)(*at - '0'), scratch)) {
            return yomi_fail(error, "an illegal move");
        }
        play(game, state, (YomiMove)(*at - '0'), state);
    }
    return true;
}

static void format_view(const YomiGame *game, const YomiState *state, uint32_t viewer,
                        char text[YOMI_POSITION_TEXT]) {
    write_moves(state, FAULT("open-view") ? 0 : 7U & ~(1U << viewer), text);
}

static bool sees_move(const YomiGame *game, const YomiState *state, YomiMove move,
                      uint32_t viewer) {
    (void)move;
    return state->length >= SEATS || state->length == viewer || FAULT("sees-all");
}

static void draw(const YomiGame *game, const YomiState *from, uint32_t viewer, YomiRandom *random,
                 YomiState *to) {
    *to = *from;
    if (FAULT("peek") || FAULT("open-view")) {
        return;
    }
    const bool keeps_own = viewer < from->length && !FAULT("forget");
    uint32_t taken = keeps_own ? 1U << from->moves[viewer] : 0;
    for (uint32_t seat = 0; seat < SEATS && seat < from->length; seat++) {
        if (seat == viewer && keeps_own) {
            continue;
        }
        uint32_t card = yomi_random_below(random, FAULT("bias") ? 2 : CARDS);
        while (taken >> card & 1) {
            card = FAULT("bias") ? card + 1 : yomi_random_below(random, CARDS);
        }
        taken |= 1U << card;
        to->moves[seat] = (uint8_t)card;
    }
}

static void view_text(const YomiGame *game, const YomiState *state, uint32_t viewer, FILE *out) {
    fprintf(out, "%u\n", state->moves[FAULT("picture") ? 0 : viewer]);
}

static void observe(const YomiGame *game, const YomiState *state, uint32_t viewer, uint64_t *bits) {
    const uint32_t seat = FAULT("planes") ? 0 : viewer;
    if (seat < state->length) {
        yomi_add_feature(bits, state->moves[seat]);
    }
}

static const YomiExtension *extension(const YomiGame *game, const char *id) {
    static const YomiChance chance = {{sizeof chance}, is_chance, probability};
    static const YomiHidden hidden = {{sizeof hidden}, format_view, draw, sees_move, view_text};
    static const YomiHidden hollow = {{sizeof hollow}, format_view};
    static const YomiSeats seats = {{sizeof seats}, seat_score};
    static const YomiPlanes planes = {{sizeof planes}, 0, 1, 1, CARDS, observe};
    const YomiOffer offers[] = {{YOMI_CHANCE, &chance.base},
                                {YOMI_HIDDEN, FAULT("hollow") ? &hollow.base : &hidden.base},
                                {YOMI_SEATS, FAULT("no-seats") ? NULL : &seats.base},
                                {YOMI_PLANES, &planes.base}};
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(const YomiGame *game) {
    free((Broken *)game);
}

static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    (void)error;
    Broken *broken = YOMI_NEW(Broken, 1);
    broken->fault = yomi_option_text(setup, "fault");
    broken->base = (YomiGame){.size = sizeof(YomiGame),
                              .players = SEATS,
                              .state_size = sizeof(YomiState),
                              .max_moves = CARDS,
                              .max_length = LENGTH,
                              .unit = "chips",
                              .max_score = 2,
                              .win_scale = 1,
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
                              .parse_position = parse_position};
    return &broken->base;
}

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "broken-cards",
                                .version = "1",     .summary = "A card game with a fault",
                                .options = options, .create_game = create};
