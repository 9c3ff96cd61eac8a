/* Finds the game's board: from its planes if it has them, or else from its moves or its text. */
#include "board.h"

void board_clear(Board *board, uint32_t rows, uint32_t columns, uint32_t kinds) {
    *board = (Board){rows, columns, kinds};
    memset(board->features, 0xFF, sizeof board->features);
}

bool sample_excludes(const Sample *sample, uint32_t feature, const uint16_t *others,
                     uint32_t count) {
    for (uint32_t other = 0; other < count; other++) {
        for (uint32_t i = 0; i < sample->count; i++) {
            if (sample_has(sample, i, feature) && sample_has(sample, i, others[other])) {
                return false;
            }
        }
    }
    return true;
}

/* The first planes that exclude each other are the pieces. Later ones tell more about them. */
static void read_planes(Board *board, const YomiPlanes *planes, const Sample *sample) {
    const uint32_t cells = yomi_planes_cells(planes);
    if (planes->rows > MAX_SIDE || planes->columns > MAX_SIDE) {
        return;
    }
    board->rows = planes->rows;
    board->columns = planes->columns;
    for (uint32_t plane = 0; plane < planes->planes; plane++) {
        for (uint32_t cell = 0; cell < cells; cell++) {
            if (!sample_excludes(sample, plane * cells + cell,
                                 board->features[cell / board->columns][cell % board->columns],
                                 plane)) {
                return;
            }
        }
        if (board->kinds++ == MAX_KINDS) {
            board->kinds = 0;
            return;
        }
        for (uint32_t cell = 0; cell < cells; cell++) {
            board->features[cell / board->columns][cell % board->columns][plane] =
                (uint16_t)(plane * cells + cell);
        }
    }
}

static uint32_t count_isometries(const Board *board, const Inputs *inputs, const Probe *probe) {
    Isometries isometries;
    isometries_find(&isometries, board, inputs, probe, probe->states);
    return isometries.count;
}

/* The moves know the board's shape better, since a text may list the cells in an order of its own.
 * But they can misplace a feature, which costs the board its symmetries. */
static bool discover(Board *board, const Inputs *inputs, const Probe *probe, const Sample *sample,
                     YomiError *error) {
    Board written;
    if (!cells_discover(board, inputs, probe, sample, error) ||
        !diagram_discover(&written, inputs, probe, sample, error)) {
        return false;
    }
    if (board->kinds == 0 ||
        (written.rows == board->rows && written.columns == board->columns &&
         count_isometries(&written, inputs, probe) > count_isometries(board, inputs, probe))) {
        *board = written;
    }
    return true;
}

bool board_find(Board *board, const Inputs *inputs, const Probe *probe, YomiError *error) {
    board_clear(board, 0, 0, 0);
    Sample sample = {(uint32_t)probe->count, inputs->words};
    sample.bits = YOMI_NEW(uint64_t, (size_t)sample.count * sample.words);
    Reader reader = {0};
    bool sound = (sample.bits || yomi_fail_memory(error)) && reader_init(&reader, inputs, error);
    for (uint32_t i = 0; sound && i < sample.count; i++) {
        reader_read(&reader, inputs, probe_state(probe, i));
        memcpy(sample.bits + (size_t)i * sample.words, reader.bits,
               sample.words * sizeof *reader.bits);
    }
    if (sound && inputs->planes) {
        read_planes(board, inputs->planes, &sample);
    } else if (sound) {
        sound = discover(board, inputs, probe, &sample, error);
    }
    reader_destroy(&reader);
    free(sample.bits);
    return sound;
}
