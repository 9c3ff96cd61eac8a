/* Covers a board with windows: lines in four directions, and blocks.
 *
 * Windows of one form share their rows, so what is learned at one place holds at all. Only the
 * layout `placed` gives each place its own, or each edge if the table cannot afford that. */
#include "patterns.h"

enum {
    FEWEST_CELLS = 3, /* of a window that lies partly off the board */
    SHORTEST_LINE = 4,
    LINE_STRIDE = 3,
    SMALL_BOARD = 49, /* cells; larger boards get fewer blocks, since each costs a look-up */
    MEDIUM_BOARD = 121
};

#define NO_START UINT32_MAX

/* A block, or a line, which is a block of one row that may run in any direction. */
typedef struct Form {
    int32_t rows, columns;
    int32_t down, right; /* from one column of it to the next */
} Form;

/* A window's form, and how far it lies from each edge. Windows of one family share their rows. */
typedef struct Family {
    Form form;
    int32_t margins[4];
} Family;

typedef struct Cover {
    Patterns *patterns;
    const Board *board;
    int32_t reach; /* margins beyond it count as equal */
    bool is_crowded;
    Family families[MAX_WINDOWS]; /* by window */
} Cover;

static int32_t least(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static void add_form(Cover *cover, Form form, int32_t top, int32_t left) {
    const Board *board = cover->board;
    Window window = {.start = NO_START, .kinds = (uint16_t)board->kinds};
    Family family = {form, {cover->reach, cover->reach, cover->reach, cover->reach}};
    uint32_t filled = 0; /* cells that the board has */
    for (int32_t i = 0; i < form.rows * form.columns; i++) {
        const int32_t row = top + i / form.columns + i % form.columns * form.down;
        const int32_t column = left + i % form.columns * form.right;
        const int32_t margins[4] = {row, column, (int32_t)board->rows - 1 - row,
                                    (int32_t)board->columns - 1 - column};
        for (uint32_t edge = 0; edge < 4; edge++) {
            family.margins[edge] = least(family.margins[edge], margins[edge]);
        }
        memcpy(window.features[window.cells++], board->features[row][column],
               sizeof window.features[0]);
        filled += board_has(board, (uint32_t)row * board->columns + (uint32_t)column);
    }
    if (filled < FEWEST_CELLS) {
        return;
    }
    cover->is_crowded |= cover->patterns->count == MAX_WINDOWS;
    if (!cover->is_crowded) {
        cover->families[cover->patterns->count] = family;
        cover->patterns->windows[cover->patterns->count++] = window;
    }
}

/* Windows spread evenly over their `room`, at most `stride` apart and alike from both ends. */
static bool is_start(int32_t offset, int32_t room, int32_t stride) {
    const int32_t gaps = (room + stride - 1) / stride;
    bool found = room == 0;
    for (int32_t gap = 0; !found && 2 * gap <= gaps; gap++) {
        found = (2 * gap * room + gaps - 1) / (2 * gaps) == least(offset, room - offset);
    }
    return found;
}

static void add_blocks(Cover *cover, int32_t rows, int32_t columns, int32_t stride) {
    const int32_t below = (int32_t)cover->board->rows - rows;
    const int32_t beside = (int32_t)cover->board->columns - columns;
    for (int32_t top = 0; top <= below; top++) {
        for (int32_t left = 0; left <= beside; left++) {
            if (is_start(top, below, stride) && is_start(left, beside, stride)) {
                add_form(cover, (Form){rows, columns, 0, 1}, top, left);
            }
        }
    }
}

static bool is_on(const Board *board, int32_t row, int32_t column) {
    return row >= 0 && column >= 0 && row < (int32_t)board->rows &&
           column < (int32_t)board->columns;
}

/* A line that is longer than its form gets windows that overlap. */
static void add_line(Cover *cover, Form form, int32_t top, int32_t left) {
    int32_t length = 0;
    while (is_on(cover->board, top + length * form.down, left + length * form.right)) {
        length++;
    }
    form.columns = least(length, form.columns);
    for (int32_t offset = 0; length >= SHORTEST_LINE && offset <= length - form.columns; offset++) {
        if (is_start(offset, length - form.columns, LINE_STRIDE)) {
            add_form(cover, form, top + offset * form.down, left + offset * form.right);
        }
    }
}

static void add_lines(Cover *cover, int32_t cells) {
    const Board *board = cover->board;
    const Form forms[] = {{1, cells, 0, 1}, {1, cells, 1, 0}, {1, cells, 1, 1}, {1, cells, 1, -1}};
    for (const Form *form = forms; form < forms + YOMI_COUNT(forms); form++) {
        for (int32_t top = 0; top < (int32_t)board->rows; top++) {
            for (int32_t left = 0; left < (int32_t)board->columns; left++) {
                if (!is_on(board, top - form->down, left - form->right)) {
                    add_line(cover, *form, top, left);
                }
            }
        }
    }
}

/* A line from face to face. Along each axis it rises, falls, or stays at some coordinate. */
static void add_cube_lines(Cover *cover) {
    const int32_t side = (int32_t)cover->board->columns;
    const int32_t rises = side;
    const int32_t falls = side + 1;
    const int32_t courses = side + 2;
    for (int32_t line = 0; line < courses * courses * courses; line++) {
        int32_t first = 0;
        int32_t step = 0; /* in cells, row after row */
        int32_t right = 0;
        for (int32_t place = courses * courses; place > 0; place /= courses) {
            const int32_t course = line / place % courses;
            right = (course == rises) - (course == falls);
            first = side * first + (course == rises ? 0 : course == falls ? side - 1 : course);
            step = side * step + right;
        }
        if (step > 0) { /* each line comes up once from each end */
            add_form(cover, (Form){1, side, (step - right) / side, right}, first / side,
                     first % side);
        }
    }
}

static void add_blocks_both_ways(Cover *cover, int32_t rows, int32_t columns, int32_t stride) {
    add_blocks(cover, rows, columns, stride);
    if (rows != columns) {
        add_blocks(cover, columns, rows, stride);
    }
}

/* With more than two kinds of piece, windows must be smaller. */
static void cover_board(Cover *cover, Layout layout) {
    const uint32_t cells = board_cells(cover->board);
    const bool is_plain = cover->board->kinds <= 2;
    const bool is_small = cells <= SMALL_BOARD;
    if (cover->board->is_cube) {
        add_cube_lines(cover);
    } else if (layout == LAYOUT_LINES) {
        add_lines(cover, is_plain ? 6 : 5);
    } else if (layout == LAYOUT_BLOCKS) {
        add_blocks_both_ways(cover, is_plain ? 3 : 2, 3, cells <= MEDIUM_BOARD ? 1 : 2);
    } else {
        add_lines(cover, is_plain ? 8 : 6);
        add_blocks_both_ways(cover, is_plain ? 3 : 2, 3, is_small ? 1 : 3);
        if (is_plain) {
            add_blocks_both_ways(cover, 2, 4, is_small ? 1 : 4);
        }
    }
}

/* Replaces the window that lies where `image` does, unless that has its rows already. A discovered
 * board may have a few wrong features, so the best likeness counts. */
static void place_image(Patterns *patterns, const Window *image) {
    uint64_t is_in_image[NO_CODE / 64 + 1] = {0};
    for (uint32_t i = 0; i < (uint32_t)image->cells * image->kinds; i++) {
        const uint32_t feature = image->features[i / image->kinds][i % image->kinds];
        is_in_image[feature / 64] |= (uint64_t)(feature != NO_CODE) << feature % 64;
    }
    Window *likest = NULL;
    uint32_t most = image->cells * image->kinds / 2U;
    for (Window *at = patterns->windows; at < patterns->windows + patterns->count; at++) {
        uint32_t shared = 0;
        for (uint32_t i = 0; at->cells == image->cells && i < (uint32_t)at->cells * at->kinds;
             i++) {
            const uint32_t feature = at->features[i / at->kinds][i % at->kinds];
            shared += is_in_image[feature / 64] >> feature % 64 & 1;
        }
        likest = shared > most ? at : likest;
        most = shared > most ? shared : most;
    }
    if (likest && likest->start == NO_START) {
        *likest = *image;
    }
}

/* Gives each window its family's rows, or those of a window that it mirrors. Returns their number.
 */
static uint32_t assign_rows(const Cover *cover, const Symmetries *symmetries) {
    Patterns *patterns = cover->patterns;
    bool is_original[MAX_WINDOWS] = {0};
    uint32_t rows = 0;
    for (uint32_t index = 0; index < patterns->count; index++) {
        Window *window = &patterns->windows[index];
        if (window->start != NO_START) {
            continue;
        }
        is_original[index] = true;
        window->start = rows;
        for (uint32_t i = 0; i < index; i++) {
            if (is_original[i] &&
                memcmp(&cover->families[i], &cover->families[index], sizeof(Family)) == 0) {
                window->start = patterns->windows[i].start;
            }
        }
        rows += window->start == rows ? window_rows(window->cells, window->kinds) : 0;
        for (uint32_t turn = 1; turn < symmetries->count; turn++) {
            Window image = *window;
            for (uint32_t i = 0; i < (uint32_t)image.cells * image.kinds; i++) {
                uint16_t *feature = &image.features[i / image.kinds][i % image.kinds];
                *feature =
                    *feature == NO_CODE ? *feature : symmetries->maps[turn].features[*feature];
            }
            place_image(patterns, &image);
        }
    }
    return rows;
}

void windows_choose(Patterns *patterns, const Board *board, const Symmetries *symmetries,
                    Layout layout, uint32_t most_rows) {
    for (int32_t reach = layout == LAYOUT_PLACED ? MAX_SIDE : 0;; reach = least(reach, 2) - 1) {
        patterns->count = 0;
        if (reach < 0 || board->kinds == 0) {
            return;
        }
        Cover cover = {patterns, board, reach};
        cover_board(&cover, layout);
        if (!cover.is_crowded && assign_rows(&cover, symmetries) <= most_rows) {
            return;
        }
    }
}
