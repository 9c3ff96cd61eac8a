/* Three in a row on several boards, with no extension. Moves are numbers and cells are characters,
 * and only the triangle's text shows where its rows end. */
#include <yomi/yomi.h>

enum { MAX_CELLS = 27, MAX_STEPS = 3 };

typedef struct Point {
    int32_t column, row, layer;
} Point;

typedef struct Rules {
    Point size;
    Point steps[2][MAX_STEPS]; /* the directions in which each player wins */
    bool is_triangle;
} Rules;

/* In the order of the option `rules`. */
static const Rules RULES[] = {
    {{5, 4, 1}, {{{1}, {0, 1}}, {{1}, {0, 1}}}},
    {{5, 5, 1}, {{{1}, {0, 1}, {1, 1}}, {{1}, {0, 1}, {1, 1}}}, true},
    {{3, 3, 3}, {{{1}, {0, 1}, {0, 0, 1}}, {{1}, {0, 1}, {0, 0, 1}}}},
    {{4, 4, 1}, {{{1}}, {{0, 1}}}},
    {{4, 4, 1}, {{{1}, {0, 1}}, {{0, 1}}}},
};

struct YomiState {
    char cells[MAX_CELLS]; /* 0 off the board */
    char mark;             /* of the player to move */
};

typedef struct Threes {
    YomiGame game;
    const Rules *rules;
} Threes;

static Point point_of(const YomiGame *game, int32_t cell) {
    const Point size = ((const Threes *)game)->rules->size;
    return (Point){cell % size.column, cell / size.column % size.row,
                   cell / size.column / size.row};
}

static void start(const YomiGame *game, YomiState *state) {
    const Rules *rules = ((const Threes *)game)->rules;
    *state = (YomiState){.mark = 'x'};
    for (int32_t cell = 0; cell < MAX_CELLS; cell++) {
        const Point at = point_of(game, cell);
        if (at.layer < rules->size.layer && (!rules->is_triangle || at.column <= at.row)) {
            state->cells[cell] = '.';
        }
    }
}

static uint32_t player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state->mark == 'o';
}

static YomiValue score(const YomiGame *game, const YomiState *state) {
    const Rules *rules = ((const Threes *)game)->rules;
    const Point size = rules->size;
    const uint32_t last = 1 - player(game, state);
    for (int32_t i = 0; i < MAX_CELLS * MAX_STEPS; i++) {
        const Point at = point_of(game, i / MAX_STEPS);
        const Point step = rules->steps[last][i % MAX_STEPS];
        const ptrdiff_t gap = step.column + size.column * (step.row + size.row * step.layer);
        const char *cell = &state->cells[i / MAX_STEPS];
        if (gap > 0 && *cell == "xo"[last] && at.column + 2 * step.column < size.column &&
            at.row + 2 * step.row < size.row && at.layer + 2 * step.layer < size.layer &&
            cell[gap] == *cell && cell[2 * gap] == *cell) {
            return -1;
        }
    }
    return 0;
}

static bool is_over(const YomiGame *game, const YomiState *state) {
    return !memchr(state->cells, '.', MAX_CELLS) || score(game, state) != 0;
}

static uint32_t legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    uint32_t count = 0;
    for (uint32_t cell = is_over(game, state) ? MAX_CELLS : 0; cell < MAX_CELLS; cell++) {
        if (state->cells[cell] == '.') {
            moves[count++] = cell;
        }
    }
    return count;
}

static void play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    *to = *from;
    to->cells[move] = to->mark;
    to->mark = "ox"[player(game, to)];
}

static uint64_t hash(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_hash_bytes(0, state, sizeof *state);
}

static void format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]) {
    (void)game, (void)state;
    snprintf(text, YOMI_MOVE_TEXT, "%u", move);
}

static void format_position(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]) {
    for (uint32_t cell = 0; cell < MAX_CELLS; cell++) {
        if (state->cells[cell] != 0) {
            *text++ = state->cells[cell];
        } else if (cell + 1 < MAX_CELLS && state->cells[cell + 1] != 0) {
            *text++ = '/';
        }
    }
    snprintf(text, 3, " %c", "xo"[player(game, state)]);
}

static bool parse_position(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error) {
    start(game, state);
    for (uint32_t cell = 0; cell < MAX_CELLS; cell++) {
        if (state->cells[cell] != 0) {
            text += *text == '/';
            if (*text == '\0') {
                return yomi_fail(error, "the position has too few cells");
            }
            state->cells[cell] = *text++;
        }
    }
    state->mark = "xo"[strcmp(text, " o") == 0];
    return true;
}

static void destroy(const YomiGame *game) {
    free((Threes *)game);
}

static const YomiGame *create(const YomiSetup *setup, YomiError *error) {
    Threes *self = YOMI_NEW(Threes, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    *self = (Threes){{.size = sizeof(YomiGame),
                      .players = 2,
                      .state_size = sizeof(YomiState),
                      .max_moves = MAX_CELLS,
                      .max_length = MAX_CELLS,
                      .flags = YOMI_GAME_ALTERNATES,
                      .unit = "wins",
                      .max_score = 1,
                      .win_scale = 0.25F,
                      .destroy = destroy,
                      .start = start,
                      .player = player,
                      .legal_moves = legal_moves,
                      .play = play,
                      .is_over = is_over,
                      .score = score,
                      .hash = hash,
                      .format_move = format_move,
                      .format_position = format_position,
                      .parse_position = parse_position},
                     &RULES[yomi_option_int(setup, "rules")]};
    return &self->game;
}

static const YomiOption options[] = {
    {"rules", YOMI_OPTION_CHOICE, "oblong",
     "the board; in crossed, x needs a row and o a column; in unfair, x wins by either",
     .choices = "oblong|triangle|cube|crossed|unfair"},
    {NULL},
};

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "threes",
                                .version = "1",     .summary = "Three in a row",
                                .options = options, .create_game = create};
