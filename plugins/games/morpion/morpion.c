/* Morpion Solitaire: add a dot that completes a line of five, as many times as possible. */
#include "morpion.h"

#include <yomi/ext/likeness.h>
#include <yomi/ext/move_codes.h>

static void start(const YomiGame *game, YomiState *state) {
    *(Board *)state = morpion_of(game)->opening;
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    (void)game;
    (void)state;
    return 0;
}

static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    (void)game;
    const Board *board = board_of(state);
    memcpy(moves, board->moves, board->count * sizeof(YomiMove));
    return board->count;
}

static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    if (to != from) {
        yomi_state_copy(game, from, to);
    }
    board_play((Board *)to, move, morpion_of(game)->reach);
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    return board_of(state)->count == 0;
}

static YomiValue score(const YomiGame *game, const YomiState *state) {
    (void)game;
    return (YomiValue)board_of(state)->length;
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    (void)game;
    return board_of(state)->hash;
}

static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    (void)game;
    const Notation notation = notation_of(board_bounds(board_of(state)), move);
    snprintf(text, YOMI_MOVE_TEXT, "(%d,%d)%c%s", notation.dot.x, notation.dot.y,
             notation.direction, notation.offset);
}

static bool parse_move(const YomiGame *game, const YomiState *state, const char *text,
                       YomiMove *move, YomiError *error) {
    return notation_read(morpion_of(game), board_of(state), yomi_span(text),
                         (Frame){{REFERENCE, REFERENCE}, false}, move, error);
}

static void encode(const YomiGame *game, const YomiState *state, const YomiMove *moves,
                   uint32_t count, uint32_t *codes) {
    (void)game;
    (void)state;
    for (uint32_t i = 0; i < count; i++) {
        codes[i] = move_line(moves[i]);
    }
}

/* Games are alike if they have the same dots, whichever lines made them. */
static uint64_t signature(const YomiGame *game, const YomiMove *moves, uint32_t length) {
    (void)game;
    uint64_t sum = 0;
    for (uint32_t i = 0; i < length; i++) {
        sum += yomi_mix((moves[i] & DOT_BITS) + 1);
    }
    return sum;
}

static const YomiExtension *extension(const YomiGame *game, const char *id) {
    static const YomiMoveCodes codes = {{sizeof codes}, LINES, encode};
    static const YomiLikeness likeness = {{sizeof likeness}, signature};
    const YomiOffer offers[] = {
        {YOMI_LIKENESS, &likeness.base},
        {YOMI_MOVE_CODES, &codes.base},
        {YOMI_PLAYOUT, &uniform_playout.base},
        {YOMI_POLICY_PLAYOUT, &morpion_of(game)->policy_playout.base},
        {YOMI_REBUILDING, &morpion_rebuilding.base},
        {YOMI_RECORDS, &morpion_records.base},
        {YOMI_DRAWING, &morpion_drawing.base},
        {YOMI_PLANES, &morpion_planes.base},
    };
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(const YomiGame *game) {
    free((Morpion *)game);
}

static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    Morpion *morpion = YOMI_NEW(Morpion, 1);
    if (!morpion) {
        yomi_fail_memory(error);
        return NULL;
    }
    morpion->game = (YomiGame){
        .size = sizeof(YomiGame),
        .players = 1,
        .state_size = sizeof(Board),
        .max_moves = MAX_MOVES,
        .max_length = MAX_LENGTH,
        .flags = YOMI_GAME_MARGINS | YOMI_GAME_COMMUTES,
        .unit = "moves",
        .max_score = MAX_LENGTH,
        .win_scale = 100,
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
        .parse_move = parse_move,
        .format_position = position_format,
        .parse_position = position_parse,
    };
    morpion->reach = yomi_option_int(setup, "rule") == 0 ? REACH_TOUCHING : REACH_DISJOINT;
    board_start(&morpion->opening, morpion->reach);
    race_prepare(morpion);
    return &morpion->game;
}

static const YomiOption options[] = {
    {"rule", YOMI_OPTION_CHOICE, "5T", "lines of one direction may touch (5T) or are disjoint (5D)",
     .choices = "5T|5D"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "morpion",
    .version = "1.0.0", .summary = "Morpion Solitaire, touching or disjoint, with Pentasol files",
    .options = options, .create_game = create,
};
