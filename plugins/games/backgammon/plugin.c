/* Backgammon without the doubling cube. Rolls and plays take turns. A win is 1 point, a gammon 2
 * and a backgammon 3. */
#include "backgammon.h"

#include <yomi/ext/chance.h>

static void start(const YomiGame *game, YomiState *state) {
    (void)game;
    static const uint8_t side[PLACES] = {[24] = 2, [13] = 5, [8] = 3, [6] = 5};
    *state = (YomiState){.opening = 1};
    memcpy(state->checkers[0], side, PLACES);
    memcpy(state->checkers[1], side, PLACES);
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->mover;
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    return has_borne_off(state, 0) || has_borne_off(state, 1) || state->length == MAX_LENGTH;
}

static bool is_chance(const YomiGame *game, const YomiState *state) {
    return state->dice[0] == 0 && !is_over(game, state);
}

/* An opening double is thrown again, which leaves 30 rolls. */
static double probability(const YomiGame *game, const YomiState *state, YomiMove roll) {
    (void)game;
    return state->opening ? 1.0 / 30 : roll / 8 == roll % 8 ? 1.0 / 36 : 2.0 / 36;
}

static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    if (is_over(game, state)) {
        return 0;
    }
    if (state->dice[0] != 0) {
        return list_plays(state, moves);
    }
    uint32_t count = 0;
    for (uint32_t high = 1; high <= FACES; high++) {
        for (uint32_t low = 1; low < high; low++) {
            moves[count++] = roll_of(high, low);
        }
        if (!state->opening) {
            moves[count++] = roll_of(high, high);
        }
    }
    if (!state->opening) {
        return count;
    }
    for (uint32_t i = 0; i < count; i++) {
        moves[count + i] = roll_of(moves[i] % 8, moves[i] / 8);
    }
    return 2 * count;
}

static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    (void)game;
    *to = *from;
    to->length++;
    if (to->dice[0] == 0) {
        /* Only an opening roll has the lower die first, and then the second player starts. */
        const bool second_starts = move / 8 < move % 8;
        to->dice[second_starts] = (uint8_t)(move / 8);
        to->dice[!second_starts] = (uint8_t)(move % 8);
        to->mover |= second_starts;
        to->opening = 0;
        return;
    }
    for (; move != PASS; move >>= STEP_BITS) {
        make_step(to, move);
    }
    to->dice[0] = to->dice[1] = 0;
    to->mover ^= 1;
}

/* A loser who has borne off nothing is gammoned, and backgammoned with a checker still on the bar
 * or in the winner's home. */
static YomiValue points_lost(const uint8_t *loser) {
    if (loser[OFF] > 0) {
        return 1;
    }
    for (uint32_t place = BAR - HOME_POINTS; place <= BAR; place++) {
        if (loser[place] > 0) {
            return 3;
        }
    }
    return 2;
}

static YomiValue score(const YomiGame *game, const YomiState *state) {
    (void)game;
    const uint32_t other = 1U - state->mover;
    if (has_borne_off(state, other)) {
        return -points_lost(state->checkers[state->mover]);
    }
    return has_borne_off(state, state->mover) ? points_lost(state->checkers[other]) : 0;
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_hash_bytes(1, state, offsetof(YomiState, length));
}

static const YomiExtension *extension(const YomiGame *game, const char *id) {
    (void)game;
    static const YomiChance chance = {{sizeof chance}, is_chance, probability};
    static const YomiFormat mat = {.size = sizeof mat,
                                   .name = "Jellyfish match",
                                   .suffixes = "mat",
                                   .detect = mat_detect,
                                   .read = mat_read,
                                   .write = mat_write};
    static const YomiFormat *const formats[] = {&mat};
    static const YomiRecords records = {{sizeof records}, YOMI_COUNT(formats), formats};
    static const YomiOffer offers[] = {{YOMI_CHANCE, &chance.base},
                                       {YOMI_RECORDS, &records.base},
                                       {YOMI_PLANES, &backgammon_planes.base},
                                       {YOMI_DRAWING, &backgammon_drawing.base}};
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    (void)setup, (void)error;
    static const YomiGame game = {
        .size = sizeof(YomiGame),
        .players = 2,
        .state_size = sizeof(YomiState),
        .max_moves = MAX_PLAYS,
        .max_length = MAX_LENGTH,
        .flags = YOMI_GAME_MARGINS,
        .unit = "points",
        .max_score = 3,
        .win_scale = 0.6F,
        .extension = extension,
        .start = start,
        .player = player,
        .legal_moves = legal_moves,
        .play = play,
        .is_over = is_over,
        .score = score,
        .hash = hash,
        .format_move = format_move,
        .parse_move = parse_move,
        .format_position = format_position,
        .parse_position = parse_position,
    };
    return &game;
}

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "backgammon", .version = "1.0.0",
                                .summary = "Backgammon with gammons and without the cube",
                                .create_game = create};
