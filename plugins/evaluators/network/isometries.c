/* Finds symmetries from the board alone, where the names in the moves do not show them.
 *
 * An isometry is a linear map of the cells' coordinates that takes the board onto itself: a
 * rotation or a reflection, or on a board of hexagons a sheared one. An isometry holds if random
 * games can be replayed under it, each move by one that leads to the mapped board. */
#include "board.h"
#include "mirror.h"

enum { AXES = 3, SCREENED_POSITIONS = 200, KNOWN_MOVES = 8192 };

typedef struct Point {
    int32_t at[AXES]; /* column, row and layer */
} Point;

static uint32_t count_axes(const Board *board) {
    return board->is_cube ? 3 : 2;
}

static Point size_of(const Board *board) {
    const int32_t columns = (int32_t)board->columns;
    return board->is_cube ? (Point){{columns, columns, columns}}
                          : (Point){{columns, (int32_t)board->rows, 1}};
}

/* The digits of `matrix` in base 3 are its entries, from -1 to 1. */
static Point transform(const Board *board, uint32_t matrix, uint32_t cell) {
    const Point size = size_of(board);
    const int32_t row = (int32_t)cell / size.at[0];
    const Point from = {{(int32_t)cell % size.at[0], row % size.at[1], row / size.at[1]}};
    const uint32_t axes = count_axes(board);
    Point image = {{0}};
    for (uint32_t i = 0; i < axes * axes; i++, matrix /= 3) {
        image.at[i / axes] += ((int32_t)(matrix % 3) - 1) * from.at[i % axes];
    }
    return image;
}

/* The lowest coordinates among the images of the cells. */
static Point corner_of(const Board *board, uint32_t matrix) {
    Point corner = {{INT32_MAX, INT32_MAX, INT32_MAX}};
    for (uint32_t cell = 0; cell < board_cells(board); cell++) {
        const Point image = transform(board, matrix, cell);
        for (uint32_t axis = 0; board_has(board, cell) && axis < AXES; axis++) {
            corner.at[axis] = image.at[axis] < corner.at[axis] ? image.at[axis] : corner.at[axis];
        }
    }
    return corner;
}

/* A quick test: each of a cube's three axes goes to just one other. */
static bool may_fit_cube(uint32_t matrix) {
    uint32_t entries = 0;
    for (uint32_t i = 0; i < AXES * AXES; i++, matrix /= 3) {
        entries += matrix % 3 != 1;
    }
    return entries == AXES;
}

/* False unless the matrix takes the board onto itself. */
static bool make_isometry(Isometry *isometry, const Board *board, uint32_t matrix) {
    const Point size = size_of(board);
    const Point corner = corner_of(board, matrix);
    bool is_taken[MAX_CELLS] = {0};
    isometry->moves = false;
    for (uint32_t cell = 0; cell < board_cells(board); cell++) {
        isometry->images[cell] = (uint16_t)cell;
        if (!board_has(board, cell)) {
            continue;
        }
        const Point point = transform(board, matrix, cell);
        uint32_t image = 0;
        for (uint32_t axis = AXES; axis-- > 0;) {
            const int32_t at = point.at[axis] - corner.at[axis];
            if (at >= size.at[axis]) {
                return false;
            }
            image = image * (uint32_t)size.at[axis] + (uint32_t)at;
        }
        if (!board_has(board, image) || is_taken[image]) {
            return false;
        }
        is_taken[image] = true;
        isometry->moves |= image != cell;
        isometry->images[cell] = (uint16_t)image;
    }
    return true;
}

/* A replay of the probe's games under one isometry. */
typedef struct Replay {
    const Isometry *isometry;
    const Board *board;
    const Inputs *inputs;
    bool swaps;
    Reader reader;
    uint64_t *wanted, *compared; /* features */
    YomiMove *moves;
    YomiState *child;
    YomiMove known[KNOWN_MOVES]; /* by a move's hash: its image last time, which is tried first */
} Replay;

/* Works out the features of a position's mapped board. */
static void aim_at(Replay *replay, const YomiState *state) {
    const Board *board = replay->board;
    reader_read(&replay->reader, replay->inputs, state);
    memset(replay->wanted, 0, replay->inputs->words * sizeof *replay->wanted);
    for (uint32_t cell = 0; cell < board_cells(board); cell++) {
        for (uint32_t kind = 0; kind < board->kinds; kind++) {
            const uint32_t feature = board_features(board, cell)[kind];
            const uint32_t partner = kind ^ replay->isometry->flip;
            const uint32_t image = board_features(
                board, replay->isometry->images[cell])[partner < board->kinds ? partner : kind];
            if (feature != NO_CODE && image != NO_CODE) {
                yomi_add_feature(replay->compared, image);
                if (replay->reader.bits[feature / 64] >> feature % 64 & 1) {
                    yomi_add_feature(replay->wanted, image);
                }
            }
        }
    }
}

static bool hits_aim(Replay *replay, const YomiState *state) {
    reader_read(&replay->reader, replay->inputs, state);
    uint64_t misses = 0;
    for (uint32_t word = 0; word < replay->inputs->words; word++) {
        misses |= (replay->reader.bits[word] & replay->compared[word]) ^ replay->wanted[word];
    }
    return misses == 0;
}

static bool fits(Replay *replay, const YomiState *image, YomiMove move, YomiState *next) {
    const YomiGame *game = replay->inputs->rules.game;
    game->play(game, image, move, next);
    return hits_aim(replay, next) && mirror_agrees(game, replay->child, next, replay->swaps);
}

/* Plays the image of the probe's move. Moves that leave the board alike, such as throws of dice,
 * cannot be told apart, and are taken to be their own images. */
static bool follow(Replay *replay, const Probe *probe, uint32_t index, Probe *images) {
    const YomiGame *game = probe->game;
    const YomiMove played = probe->played[index];
    const YomiState *image = probe_state(images, index);
    const uint32_t count = game->legal_moves(game, probe_state(probe, index), replay->moves);
    if (game->legal_moves(game, image, replay->moves) != count) {
        return false;
    }
    game->play(game, probe_state(probe, index), played, replay->child);
    aim_at(replay, replay->child);
    YomiState *next = yomi_state_at(game, images->states, index + 1);
    YomiMove *known = &replay->known[yomi_mix(played) % KNOWN_MOVES];
    for (const YomiMove *move = replay->moves; move < replay->moves + count; move++) {
        if (*move == *known && fits(replay, image, *move, next)) {
            images->played[index] = *move;
            return true;
        }
    }
    YomiMove found = YOMI_NO_MOVE;
    uint32_t fitting = 0;
    for (const YomiMove *move = replay->moves; move < replay->moves + count; move++) {
        if (fits(replay, image, *move, next) && (fitting++ == 0 || *move == played)) {
            found = *move;
        }
    }
    if (fitting > 0) {
        game->play(game, image, found, next);
        images->played[index] = *known = fitting == 1 ? found : YOMI_NO_MOVE;
    }
    return fitting > 0;
}

bool isometry_replay(const Isometry *isometry, const Board *board, const Inputs *inputs,
                     const Probe *probe, Probe *images) {
    const YomiGame *game = probe->game;
    Replay replay = {isometry,
                     board,
                     inputs,
                     mirror_swaps(probe, images),
                     .wanted = YOMI_NEW(uint64_t, inputs->words),
                     .compared = YOMI_NEW(uint64_t, inputs->words),
                     .moves = YOMI_NEW(YomiMove, game->max_moves),
                     .child = yomi_states_new(game, 1)};
    memset(replay.known, 0xFF, sizeof replay.known);
    YomiError ignored;
    bool holds = replay.wanted && replay.compared && replay.moves && replay.child &&
                 reader_init(&replay.reader, inputs, &ignored);
    for (uint32_t i = 0; holds && i < images->count; i++) {
        if (i > 0 && probe->opens[i]) {
            yomi_state_copy(game, images->states, yomi_state_at(game, images->states, i));
        }
        holds = follow(&replay, probe, i, images);
    }
    reader_destroy(&replay.reader);
    free(replay.wanted);
    free(replay.compared);
    free(replay.moves);
    free(replay.child);
    return holds;
}

/* When the sides swap, so may the kinds of piece, and the cells need not move. */
static bool screen(Isometry *isometry, const Board *board, const Inputs *inputs, const Probe *probe,
                   Probe *images) {
    const bool swaps = mirror_swaps(probe, images);
    for (isometry->flip = 0; isometry->flip < (swaps ? board->kinds : isometry->moves);
         isometry->flip++) {
        if (isometry_replay(isometry, board, inputs, probe, images)) {
            return true;
        }
    }
    return false;
}

void isometries_find(Isometries *isometries, const Board *board, const Inputs *inputs,
                     const Probe *probe, const YomiState *start) {
    Probe images;
    const bool is_ready =
        probe_make_images(&images, probe, start, SCREENED_POSITIONS) && board->kinds > 0;
    const uint32_t matrices = board->is_cube ? 27 * 27 * 27 : 9 * 9;
    isometries->count = 0;
    for (uint32_t i = 0;
         is_ready && i < matrices && isometries->count < YOMI_COUNT(isometries->list); i++) {
        Isometry *isometry = &isometries->list[isometries->count];
        isometries->count += (!board->is_cube || may_fit_cube(i)) &&
                             make_isometry(isometry, board, i) &&
                             screen(isometry, board, inputs, probe, &images);
    }
    probe_destroy(&images);
}
