/* Moves and positions as text. */
#include "samegame.h"

#include <yomi/util/text.h>

void samegame_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                          char text[YOMI_MOVE_TEXT]) {
    (void)game;
    (void)state;
    const uint32_t cell = move & CELL_BITS;
    snprintf(text, YOMI_MOVE_TEXT, "%c%u", (char)('a' + cell / STRIDE - 1), cell % STRIDE);
}

/* Any tile of a group names it. */
bool samegame_parse_move(const YomiGame *game, const YomiState *state, const char *text,
                         YomiMove *move, YomiError *error) {
    const SameGame *same = (const SameGame *)game;
    const uint8_t *cells = board_of(state)->cells;
    const uint32_t column = (uint32_t)(text[0] | ' ') - 'a';
    int64_t row = 0;
    if (column >= same->width || !yomi_span_int(yomi_span(text + 1), &row) || row < 1 ||
        row > same->height) {
        return yomi_fail(error, "'%s' is not a cell from a1 to %c%u", text,
                         (char)('a' + same->width - 1), same->height);
    }
    const uint32_t cell = cell_at(column, (uint32_t)row - 1);
    Board rest = *board_of(state);
    const uint32_t size = cells[cell] ? remove_group(rest.cells, cell) : 0;
    if (size < 2) {
        return yomi_fail(error, "'%s' is illegal: %s", text,
                         size == 0 ? "the cell is empty" : "a group needs two tiles");
    }
    uint32_t first = 0;
    while (rest.cells[first] == cells[first]) {
        first++;
    }
    *move = first | size << SIZE_SHIFT | (uint32_t)cells[cell] << COLOUR_SHIFT;
    return true;
}

/* Rows from the top between slashes, a space and the score. */
void samegame_format_position(const YomiGame *game, const YomiState *state,
                              char text[YOMI_POSITION_TEXT]) {
    const SameGame *same = (const SameGame *)game;
    for (uint32_t row = same->height; row-- > 0;) {
        for (uint32_t column = 0; column < same->width; column++) {
            *text++ = ".123456789"[board_of(state)->cells[cell_at(column, row)]];
        }
        *text++ = row > 0 ? '/' : ' ';
    }
    sprintf(text, "%u", board_of(state)->score);
}

static bool parse_rows(const SameGame *same, YomiSpan rows, Board *board, YomiError *error) {
    YomiSpan line;
    uint32_t row = same->height;
    for (; row > 0 && yomi_span_split(&rows, '/', &line) && line.length == same->width; row--) {
        for (uint32_t column = 0; column < same->width; column++) {
            const char tile = line.data[column];
            if (tile != '.' && (tile < '1' || tile > '9')) {
                return yomi_fail(error, "a cell is '.' or a colour from 1 to 9");
            }
            board->cells[cell_at(column, row - 1)] = (uint8_t)(tile == '.' ? 0 : tile - '0');
        }
    }
    return (row == 0 && !yomi_span_split(&rows, '/', &line)) ||
           yomi_fail(error, "expected %u rows of %u cells, as the options height and width say",
                     same->height, same->width);
}

bool samegame_parse_position(const YomiGame *game, const char *text, YomiState *state,
                             YomiError *error) {
    const SameGame *same = (const SameGame *)game;
    YomiSpan rest = yomi_span(text);
    YomiSpan rows = rest;
    Board board = {0};
    yomi_span_word(&rest, &rows);
    if (!parse_rows(same, rows, &board, error)) {
        return false;
    }
    Board settled = board;
    settle(&settled, same->width, same->height);
    if (memcmp(settled.cells, board.cells, CELLS) != 0) {
        return yomi_fail(error, "tiles must rest on the bottom, in columns from the left");
    }
    uint32_t tiles = 0;
    for (uint32_t cell = 0; cell < CELLS; cell++) {
        tiles += board.cells[cell] != 0;
    }
    const uint32_t most = (uint32_t)game->max_score - best_case(tiles);
    int64_t points = 0;
    rest = yomi_span_trim(rest);
    if (rest.length > 0 && (!yomi_span_int(rest, &points) || points < 0 || points > most)) {
        return yomi_fail(error, "after the rows comes the score so far, from 0 to %u", most);
    }
    board.score = (uint32_t)points;
    *(Board *)state = board;
    return true;
}
