/* Connect Four on 7 columns of 6, written against the required core of the ABI and one
 * extension, which shows the board to networks and to the browser. */
#include <yomi/ext/look.h>
#include <yomi/ext/planes.h>
#include <yomi/yomi.h>

/* Bit column * STRIDE + row is a cell. The spare bit above each column stays 0, so that no line
 * wraps from one column into the next. */
enum { COLUMNS = 7, ROWS = 6, STRIDE = ROWS + 1, CELLS = COLUMNS * ROWS };

struct YomiState {
    uint64_t discs[2]; /* by player; 0 is X, who starts */
    uint32_t played;
    uint32_t won; /* 1 if the last move made four in a row */
};

static uint64_t cell(uint32_t column, uint32_t row) {
    return UINT64_C(1) << (column * STRIDE + row);
}

static bool has_four(uint64_t discs) {
    static const uint32_t directions[] = {1, STRIDE - 1, STRIDE, STRIDE + 1};
    uint64_t fours = 0;
    for (size_t i = 0; i < YOMI_COUNT(directions); i++) {
        const uint64_t pairs = discs & (discs >> directions[i]);
        fours |= pairs & (pairs >> (2 * directions[i]));
    }
    return fours != 0;
}

static void start(const YomiGame *game, YomiState *state) {
    (void)game;
    *state = (YomiState){.played = 0};
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->played % 2;
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->won || state->played == CELLS;
}

/* A move is a column. The centre comes first, because searchers try moves in this order. */
static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    static const YomiMove order[COLUMNS] = {3, 2, 4, 1, 5, 0, 6};
    if (is_over(game, state)) {
        return 0;
    }
    uint32_t count = 0;
    for (size_t i = 0; i < COLUMNS; i++) {
        if (!((state->discs[0] | state->discs[1]) & cell(order[i], ROWS - 1))) {
            moves[count++] = order[i];
        }
    }
    return count;
}

static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    const uint32_t mover = player(game, from);
    const uint64_t filled = from->discs[0] | from->discs[1];
    *to = *from;
    /* The carry climbs the column's discs and stops in the first empty cell. */
    to->discs[mover] |= (filled + cell(move, 0)) & ~filled;
    to->won = has_four(to->discs[mover]);
    to->played++;
}

/* For the side to move, so four in a row is a loss. */
static YomiValue score(const YomiGame *game, const YomiState *state) {
    return state->won ? -game->max_score : 0;
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_derive_seed(state->discs[0], state->discs[1]);
}

static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    (void)game, (void)state;
    snprintf(text, YOMI_MOVE_TEXT, "%u", move + 1);
}

/* The rows from the top, as in "-------/-------/-------/-------/---O---/--XX---". */
static void format_position(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]) {
    (void)game;
    for (uint32_t row = ROWS; row-- > 0;) {
        for (uint32_t column = 0; column < COLUMNS; column++) {
            const uint64_t bit = cell(column, row);
            *text++ = "-XO"[state->discs[0] & bit ? 1 : state->discs[1] & bit ? 2 : 0];
        }
        *text++ = row > 0 ? '/' : '\0';
    }
}

static bool parse_position(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error) {
    start(game, state);
    uint64_t above = 0;
    for (uint32_t row = ROWS; row-- > 0; text += COLUMNS + 1) {
        if (strspn(text, "XO-") != COLUMNS || text[COLUMNS] != (row > 0 ? '/' : '\0')) {
            return yomi_fail(error, "a position is 6 rows of 7 of X, O and -, joined by /");
        }
        for (uint32_t column = 0; column < COLUMNS; column++) {
            if (text[column] != '-') {
                state->discs[text[column] == 'O'] |= cell(column, row);
                state->played++;
                above |= cell(column, 0);
            } else if (above & cell(column, 0)) {
                return yomi_fail(error, "a disc floats in column %u", column + 1);
            }
        }
    }
    if ((uint32_t)__builtin_popcountll(state->discs[1]) != state->played / 2) {
        return yomi_fail(error, "X must have as many discs as O, or one more");
    }
    const uint32_t mover = player(game, state);
    state->won = has_four(state->discs[1 - mover]);
    return !has_four(state->discs[mover]) || yomi_fail(error, "the side to move has already won");
}

/* Plane p holds player p's discs. The planes count their rows from the top. */
static void observe(const YomiGame *game, const YomiState *state, uint32_t viewer, uint64_t *bits) {
    (void)game, (void)viewer;
    for (uint32_t side = 0; side < 2; side++) {
        for (uint64_t discs = state->discs[side]; discs != 0; discs &= discs - 1) {
            const uint32_t bit = (uint32_t)__builtin_ctzll(discs);
            yomi_add_feature(bits,
                             side * CELLS + (ROWS - 1 - bit % STRIDE) * COLUMNS + bit / STRIDE);
        }
    }
}

/* The cell where the disc comes to rest. */
static YomiGridMove locate(const YomiGame *game, const YomiState *state, YomiMove move) {
    (void)game;
    const uint64_t column = (state->discs[0] | state->discs[1]) >> (move * STRIDE);
    const uint32_t height = (uint32_t)__builtin_ctzll(~column);
    return (YomiGridMove){.from = YOMI_NO_CELL, .to = (ROWS - 1 - height) * COLUMNS + move};
}

static uint32_t move_index(const YomiGame *game, const YomiState *state, YomiMove move) {
    (void)game, (void)state;
    return move;
}

static const YomiExtension *find_extension(const YomiGame *game, const char *id) {
    (void)game;
    static const YomiPlaneLook discs[] = {{YOMI_FIGURE_DISC, 0xe0392f},
                                          {YOMI_FIGURE_DISC, 0xf7cf35}};
    static const YomiLook look = {.size = sizeof look,
                                  .board_colour = 0x2660c4,
                                  .planes = discs,
                                  .reach = YOMI_REACH_COLUMN,
                                  .player_names = "Red Yellow",
                                  .column_names = "1 2 3 4 5 6 7"};
    static const YomiPlanes planes = {.base = {sizeof planes},
                                      .planes = 2,
                                      .rows = ROWS,
                                      .columns = COLUMNS,
                                      .observe = observe,
                                      .locate = locate,
                                      .move_index = move_index,
                                      .move_count = COLUMNS,
                                      .symmetries = YOMI_GRID_IDENTITY | YOMI_GRID_MIRROR_COLUMNS,
                                      .swap_sides = YOMI_GRID_IDENTITY,
                                      .look = &look};
    return strcmp(id, YOMI_PLANES) == 0 ? &planes.base : NULL;
}

/* Without options, one constant table serves every instance. */
static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    (void)setup, (void)error;
    static const YomiGame game = {
        .size = sizeof(YomiGame),
        .players = 2,
        .state_size = sizeof(YomiState),
        .max_moves = COLUMNS,
        .max_length = CELLS,
        .flags = YOMI_GAME_ALTERNATES,
        .unit = "wins",
        .max_score = 1,
        .win_scale = 0.25F,
        .extension = find_extension,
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

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "connect4", .version = "1.0.0",
                                .summary = "Connect Four on 7 columns of 6", .create_game = create};
