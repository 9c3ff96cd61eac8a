/* Reads the board off the position's text, for games whose moves name no cells.
 *
 * A feature lies on a cell if it is present just when some character stands at that place in the
 * text. The text may not show where its rows end, so each shape that fits the cells is tried, and
 * the one with the most symmetries is taken. */
#include "board.h"

#include <ctype.h>

enum {
    MAX_OFFSET = 4096, /* of a character in its part of the text */
    SHORTEST_SIDE = 3
};

#define SEPARATORS " ,/;|"

/* A character at a place. Its key is made of these three, so keys sort in reading order. */
typedef struct Mark {
    uint32_t part, offset;
    uint8_t character;
} Mark;

static uint64_t key_of(Mark mark) {
    return (uint64_t)mark.part << 32 | mark.offset << 8 | mark.character;
}

static Mark mark_of(uint64_t key) {
    return (Mark){(uint32_t)(key >> 32), (uint32_t)key >> 8, (uint8_t)key};
}

typedef struct Match {
    uint64_t key;
    uint16_t feature;
} Match;

typedef struct Cell {
    uint32_t part, offset;
    uint16_t features[MAX_KINDS];
} Cell;

/* A signature says in which positions something was seen, as a sum of one hash for each. */
typedef struct Diagram {
    Vocabulary marks;
    uint64_t mark_signatures[MAX_KEYS];
    uint64_t feature_signatures[MAX_FEATURES];
    uint64_t everywhere; /* the signature of what never changes */
    uint32_t match_count;
    Match matches[MAX_KEYS];
    uint32_t kinds, cell_count;
    Cell cells[MAX_CELLS];
} Diagram;

/* With `has_runs`, a number stands for so many empty cells, as in FEN. */
static void sign_marks(Diagram *diagram, const char *text, bool has_runs, uint64_t hash) {
    Mark mark = {0};
    for (uint32_t run = 0; *text != '\0'; text++) {
        mark.character = (uint8_t)*text;
        if (has_runs && isdigit(mark.character)) {
            run = (10 * run + mark.character - '0') % MAX_OFFSET;
            continue;
        }
        mark.offset = (mark.offset + run) % MAX_OFFSET;
        run = 0;
        if (strchr(SEPARATORS, *text)) {
            mark = (Mark){mark.part + 1};
            continue;
        }
        vocabulary_add(&diagram->marks, key_of(mark));
        const uint32_t index = vocabulary_find(&diagram->marks, key_of(mark));
        if (index != NO_CODE) {
            diagram->mark_signatures[index] += hash;
        }
        mark.offset++;
    }
}

/* Only the first player's turns count, since some games keep their board as the mover sees it. */
static void sign(Diagram *diagram, const Probe *probe, const Sample *sample, bool has_runs) {
    const YomiGame *game = probe->game;
    for (uint32_t i = 0; i < sample->count; i++) {
        if (game->player(game, probe_state(probe, i)) != 0) {
            continue;
        }
        const uint64_t hash = yomi_derive_seed(1, i);
        char text[YOMI_POSITION_TEXT];
        game->format_position(game, probe_state(probe, i), text);
        sign_marks(diagram, text, has_runs, hash);
        diagram->everywhere += hash;
        for (uint32_t word = 0; word < sample->words; word++) {
            for (uint64_t bits = sample->bits[(size_t)i * sample->words + word]; bits != 0;
                 bits &= bits - 1) {
                diagram->feature_signatures[64 * word + (uint32_t)__builtin_ctzll(bits)] += hash;
            }
        }
    }
}

static int compare_matches(const void *left, const void *right) {
    const uint64_t a = ((const Match *)left)->key;
    const uint64_t b = ((const Match *)right)->key;
    return (a > b) - (a < b);
}

static void match_marks(Diagram *diagram, uint32_t features) {
    for (uint32_t mark = 0; mark < diagram->marks.count; mark++) {
        const uint64_t signature = diagram->mark_signatures[mark];
        for (uint32_t i = 0; i < features && signature != diagram->everywhere; i++) {
            if (diagram->feature_signatures[i] == signature) {
                diagram->matches[diagram->match_count++] =
                    (Match){diagram->marks.keys[mark], (uint16_t)i};
                break;
            }
        }
    }
    qsort(diagram->matches, diagram->match_count, sizeof(Match), compare_matches);
}

/* The pieces are the characters that match in many places. The others are flags and counts. */
static void gather_cells(Diagram *diagram) {
    const Match *end = diagram->matches + diagram->match_count;
    uint32_t places[256] = {0};
    uint32_t most = 0;
    for (const Match *at = diagram->matches; at < end; at++) {
        most += ++places[mark_of(at->key).character] > most;
    }
    uint32_t kinds[256];
    for (uint32_t character = 0; character < 256; character++) {
        kinds[character] = 4 * places[character] > most ? diagram->kinds++ : MAX_KINDS;
    }
    for (const Match *at = diagram->matches; diagram->kinds <= MAX_KINDS && at < end; at++) {
        const Mark mark = mark_of(at->key);
        if (kinds[mark.character] == MAX_KINDS) {
            continue;
        }
        Cell *next = diagram->cells + diagram->cell_count;
        if (next == diagram->cells || next[-1].part != mark.part ||
            next[-1].offset != mark.offset) {
            if (diagram->cell_count++ == MAX_CELLS) {
                diagram->cell_count = 0;
                return;
            }
            *next = (Cell){mark.part, mark.offset};
            memset(next->features, 0xFF, sizeof next->features);
        }
        diagram->cells[diagram->cell_count - 1].features[kinds[mark.character]] = at->feature;
    }
}

/* If a cell always shows some kind, then one kind needs no place of its own. The first is taken,
 * since marks of emptiness such as '.' and '0' sort before letters. */
static void drop_emptiness(Diagram *diagram) {
    const uint16_t *features = diagram->cells[diagram->cell_count / 2].features;
    uint64_t signature = 0;
    for (uint32_t kind = 0; kind < MAX_KINDS && diagram->cell_count > 0; kind++) {
        signature += features[kind] == NO_CODE ? 0 : diagram->feature_signatures[features[kind]];
    }
    if (signature == diagram->everywhere && diagram->kinds > 1) {
        diagram->kinds--;
        for (Cell *cell = diagram->cells; cell < diagram->cells + diagram->cell_count; cell++) {
            memmove(cell->features, cell->features + 1, (MAX_KINDS - 1) * sizeof(uint16_t));
            cell->features[MAX_KINDS - 1] = NO_CODE;
        }
    }
}

static bool is_side(uint32_t cells) {
    return cells >= SHORTEST_SIDE && cells <= MAX_SIDE;
}

/* Each part of the text that has cells is a row. */
static bool lay_as_written(Board *board, const Diagram *diagram) {
    board_clear(board, 0, 0, diagram->kinds);
    const Cell *end = diagram->cells + diagram->cell_count;
    uint32_t margin = MAX_OFFSET;
    for (const Cell *cell = diagram->cells; cell < end; cell++) {
        margin = cell->offset < margin ? cell->offset : margin;
    }
    for (const Cell *cell = diagram->cells; cell < end; cell++) {
        const uint32_t column = cell->offset - margin;
        board->rows += cell == diagram->cells || cell->part != cell[-1].part;
        board->columns = column < board->columns ? board->columns : column + 1;
        if (board->rows > MAX_SIDE || board->columns > MAX_SIDE) {
            return false;
        }
        memcpy(board->features[board->rows - 1][column], cell->features, sizeof cell->features);
    }
    return is_side(board->rows) && is_side(board->columns);
}

static bool lay_in_rows(Board *board, const Diagram *diagram, uint32_t columns) {
    const uint32_t rows = diagram->cell_count / columns;
    if (!is_side(rows) || rows * columns != diagram->cell_count) {
        return false;
    }
    board_clear(board, rows, columns, diagram->kinds);
    for (uint32_t i = 0; i < diagram->cell_count; i++) {
        memcpy(board->features[i / columns][i % columns], diagram->cells[i].features,
               sizeof diagram->cells[i].features);
    }
    return true;
}

/* Of shapes with equally many symmetries, the written one is best, and then the squarest. */
static void choose_shape(Board *board, const Diagram *diagram, const Inputs *inputs,
                         const Probe *probe) {
    Isometries isometries;
    int32_t highest = INT32_MIN;
    if (lay_as_written(board, diagram)) {
        isometries_find(&isometries, board, inputs, probe, probe->states);
        highest = (int32_t)isometries.count * MAX_SIDE + 1;
    } else {
        board->kinds = 0;
    }
    for (uint32_t columns = SHORTEST_SIDE; columns <= MAX_SIDE; columns++) {
        Board shape;
        if (!lay_in_rows(&shape, diagram, columns)) {
            continue;
        }
        shape.is_cube = shape.rows == columns * columns;
        isometries_find(&isometries, &shape, inputs, probe, probe->states);
        const int32_t merit =
            (int32_t)isometries.count * MAX_SIDE - abs((int32_t)shape.rows - (int32_t)columns);
        if (merit > highest) {
            highest = merit;
            *board = shape;
        }
    }
}

bool diagram_discover(Board *board, const Inputs *inputs, const Probe *probe, const Sample *sample,
                      YomiError *error) {
    Diagram *readings = YOMI_NEW(Diagram, 2); /* without runs, and with them */
    if (!readings) {
        return yomi_fail_memory(error);
    }
    for (uint32_t i = 0; i < 2; i++) {
        sign(&readings[i], probe, sample, i == 1);
        match_marks(&readings[i], inputs->features);
        gather_cells(&readings[i]);
        drop_emptiness(&readings[i]);
    }
    choose_shape(board, &readings[readings[1].cell_count > readings[0].cell_count], inputs, probe);
    free(readings);
    return true;
}
