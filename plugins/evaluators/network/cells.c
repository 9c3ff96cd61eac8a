/* Places discovered features on a board, by the names of cells in the moves, such as "c3-d4".
 *
 * A feature belongs to the cell whose name goes most surely with its coming or going. A piece that
 * a move only turns over, as in Othello, comes as often as it goes, so the two cancel. */
#include "board.h"
#include "names.h"

enum { MAX_PLACED = 4096, MOST_TALLIED = 20000 /* positions */ };

#define LEAST_LEAD 1.25F  /* of a feature's cell over any other */
#define LEAST_SHARE 0.08F /* of all cells' changes; a count of moves changes with any cell */

/* Whose moves bring a feature about. It sorts the kinds of piece alike in all cells. */
typedef enum Owner { OWNER_FIRST, OWNER_BOTH, OWNER_OTHERS, OWNERS } Owner;

typedef struct Trace {
    uint32_t present;  /* in so many positions */
    uint32_t rises[2]; /* by the first player's moves, and by the others' */
    uint32_t falls[2];
} Trace;

typedef struct Cell {
    uint32_t count;
    uint16_t features[MAX_KINDS + 1]; /* by falling presence; one may mean "empty" */
} Cell;

typedef struct Survey {
    const Probe *probe;
    const Sample *sample;
    Axes axes;
    uint32_t features, cell_count;
    Trace *traces;
    Cell *cells;
    int16_t (*changes)[MAX_NAMES]; /* by feature, cell, and the name's place in the move */
} Survey;

static uint32_t mover(const Probe *probe, uint32_t position) {
    return probe->game->player(probe->game, probe_state(probe, position));
}

static void count_changes(Survey *survey, uint32_t move, uint32_t before, uint32_t after) {
    const Sample *sample = survey->sample;
    Name names[MAX_NAMES];
    for (uint32_t n = names_of_move(survey->probe, move, true, names); n-- > 0;) {
        const uint32_t cell =
            (uint32_t)((names[n].number - survey->axes.lowest) * survey->axes.letter_count +
                       axes_column(&survey->axes, names[n].letter));
        for (uint32_t word = 0; word < sample->words; word++) {
            for (uint64_t bits = sample->bits[(size_t)before * sample->words + word] ^
                                 sample->bits[(size_t)after * sample->words + word];
                 bits != 0; bits &= bits - 1) {
                const uint32_t feature = 64 * word + (uint32_t)__builtin_ctzll(bits);
                int16_t *sum = &survey->changes[(size_t)feature * survey->cell_count + cell][n];
                *sum = (int16_t)(*sum + (sample_has(sample, after, feature) ? 1 : -1));
            }
        }
    }
}

/* Some games swap two boards at every move, so a position is compared with its mover's next one. */
static void tally(Survey *survey) {
    const Probe *probe = survey->probe;
    const Sample *sample = survey->sample;
    for (uint32_t i = 0; i < sample->count; i++) {
        const bool goes_on = i + 1 < sample->count && !probe->opens[i + 1];
        const uint32_t player = mover(probe, i);
        for (uint32_t feature = 0; feature < survey->features; feature++) {
            const bool is_present = sample_has(sample, i, feature);
            Trace *trace = &survey->traces[feature];
            trace->present += is_present;
            if (goes_on && is_present != sample_has(sample, i + 1, feature)) {
                (is_present ? trace->falls : trace->rises)[player != 0]++;
            }
        }
        const uint32_t next = goes_on && mover(probe, i + 1) == player ? i + 1 : i + 2;
        if (goes_on && next < yomi_tighter(sample->count, MOST_TALLIED) && !probe->opens[next] &&
            mover(probe, next) == player) {
            for (uint32_t move = i; move < next; move++) {
                count_changes(survey, move, i, next);
            }
        }
    }
}

/* NULL if no cell stands out. */
static Cell *find_home(const Survey *survey, uint32_t feature) {
    Cell *home = NULL;
    float highest = 0;
    float second = 0;
    float total = 0;
    for (uint32_t cell = 0; cell < survey->cell_count; cell++) {
        float changes = 0;
        for (uint32_t n = 0; n < MAX_NAMES; n++) {
            changes +=
                fabsf((float)survey->changes[(size_t)feature * survey->cell_count + cell][n]);
        }
        total += changes;
        second = fmaxf(second, fminf(changes, highest));
        home = changes > highest ? &survey->cells[cell] : home;
        highest = fmaxf(changes, highest);
    }
    const bool is_luck =
        highest - second <= sqrtf(highest + second) || highest < LEAST_SHARE * total;
    return highest >= LEAST_LEAD * second && !is_luck ? home : NULL;
}

/* Common features go first, so that a piece takes its cell before a mark such as "last move". */
static void house_features(Survey *survey) {
    bool is_done[MAX_PLACED] = {0};
    for (uint32_t round = 0; round < survey->features; round++) {
        uint32_t feature = NO_CODE;
        for (uint32_t other = 0; other < survey->features; other++) {
            const bool is_commoner = feature == NO_CODE || survey->traces[other].present >
                                                               survey->traces[feature].present;
            feature = !is_done[other] && is_commoner ? other : feature;
        }
        is_done[feature] = true;
        Cell *home = find_home(survey, feature);
        if (home && home->count <= MAX_KINDS &&
            sample_excludes(survey->sample, feature, home->features, home->count)) {
            home->features[home->count++] = (uint16_t)feature;
        }
    }
}

/* A piece that only ever leaves its first cell mostly does so by its owner's move. */
static Owner owner_of(const Survey *survey, uint32_t feature) {
    const Trace *trace = &survey->traces[feature];
    const uint32_t *moves = trace->rises[0] + trace->rises[1] > 0 ? trace->rises : trace->falls;
    return moves[0] > 3 * moves[1]   ? OWNER_FIRST
           : moves[1] > 3 * moves[0] ? OWNER_OTHERS
                                     : OWNER_BOTH;
}

/* If a cell always shows one of its features, then the one that no player owns means "empty". */
static void drop_emptiness(const Survey *survey, Cell *cell) {
    uint32_t present = 0;
    uint32_t empty = 0;
    for (uint32_t i = cell->count; i-- > 0;) {
        present += survey->traces[cell->features[i]].present;
        empty = owner_of(survey, cell->features[i]) == OWNER_BOTH ? i : empty;
    }
    if (present == survey->sample->count && cell->count > 2) {
        cell->features[empty] = cell->features[--cell->count];
    }
}

/* A feature's place among those of its cell that have its owner. */
static uint32_t rank_of(const Survey *survey, const Cell *cell, uint32_t feature) {
    uint32_t rank = 0;
    for (uint32_t i = 0; i < cell->count; i++) {
        rank += cell->features[i] < feature &&
                owner_of(survey, cell->features[i]) == owner_of(survey, feature);
    }
    return rank;
}

/* A kind of piece is an owner and a rank. Those that few cells have are mistakes, and are left out.
 */
static void fill_board(Board *board, const Survey *survey) {
    uint32_t counts[OWNERS][MAX_KINDS + 1] = {{0}};
    for (const Cell *cell = survey->cells; cell < survey->cells + survey->cell_count; cell++) {
        for (const uint16_t *at = cell->features; at < cell->features + cell->count; at++) {
            counts[owner_of(survey, *at)][rank_of(survey, cell, *at)]++;
        }
    }
    uint32_t kinds[OWNERS][MAX_KINDS + 1];
    for (uint32_t i = 0; i < OWNERS * (MAX_KINDS + 1); i++) {
        const bool is_common = 4 * counts[i % OWNERS][i / OWNERS] > survey->cell_count;
        kinds[i % OWNERS][i / OWNERS] = is_common ? board->kinds++ : MAX_KINDS;
    }
    board->kinds = board->kinds <= MAX_KINDS ? board->kinds : 0;
    for (uint32_t place = 0; place < survey->cell_count; place++) {
        const Cell *cell = &survey->cells[place];
        for (const uint16_t *at = cell->features; at < cell->features + cell->count; at++) {
            const uint32_t kind = kinds[owner_of(survey, *at)][rank_of(survey, cell, *at)];
            if (kind < board->kinds) {
                board->features[place / board->columns][place % board->columns][kind] = *at;
            }
        }
    }
}

bool cells_discover(Board *board, const Inputs *inputs, const Probe *probe, const Sample *sample,
                    YomiError *error) {
    Survey survey = {probe, sample, axes_find(probe, true), inputs->features};
    const Axes *axes = &survey.axes;
    if (!axes->has_cells || axes->letter_count > MAX_SIDE ||
        axes->highest - axes->lowest >= MAX_SIDE || inputs->features > MAX_PLACED) {
        return true;
    }
    board->rows = (uint32_t)(axes->highest - axes->lowest + 1);
    board->columns = (uint32_t)axes->letter_count;
    survey.cell_count = board->rows * board->columns;
    survey.traces = YOMI_NEW(Trace, survey.features);
    survey.cells = YOMI_NEW(Cell, survey.cell_count);
    survey.changes =
        yomi_allocate((size_t)survey.features * survey.cell_count, sizeof *survey.changes);
    const bool has_room = survey.traces && survey.cells && survey.changes;
    if (has_room) {
        tally(&survey);
        house_features(&survey);
        for (uint32_t cell = 0; cell < survey.cell_count; cell++) {
            drop_emptiness(&survey, &survey.cells[cell]);
        }
        fill_board(board, &survey);
    }
    free(survey.traces);
    free(survey.cells);
    free(survey.changes);
    return has_room || yomi_fail_memory(error);
}
