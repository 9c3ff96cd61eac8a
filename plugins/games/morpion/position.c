/* Positions as text: the upper left corner of the figure, then its rows between slashes. A point
 * is "." or a dot's hexadecimal digit, which adds up the lines that start there: 1 to the right,
 * 2 down, 4 down to the right and 8 up to the right. */
#include "morpion.h"

static const char digits[] = "0123456789abcdef";

static uint32_t lines_starting_at(const Board *board, Point point) {
    uint32_t lines = 0;
    for (Direction direction = 0; direction < DIRECTIONS; direction++) {
        lines |=
            (uint32_t)(board->starts[track_of(point, direction)] >> place_of(point, direction) & 1)
            << direction;
    }
    return lines;
}

/* At most 60 rows of 60 points, which fit. */
void position_format(const YomiGame *game, const YomiState *state, char text[YOMI_POSITION_TEXT]) {
    (void)game;
    const Board *board = board_of(state);
    const Bounds bounds = board_bounds(board);
    char *end = text + sprintf(text, "(%d,%d)", bounds.first.x, bounds.first.y);
    for (Point point = bounds.first; point.y <= bounds.last.y; point.y++) {
        *end++ = point.y == bounds.first.y ? ' ' : '/';
        for (point.x = bounds.first.x; point.x <= bounds.last.x; point.x++) {
            *end++ =
                (char)(board_has_dot(board, point) ? digits[lines_starting_at(board, point)] : '.');
        }
    }
    *end = '\0';
}

/* Fills only `dots` and `starts`. */
static bool read_rows(YomiSpan rows, Point corner, Board *board, YomiError *error) {
    YomiSpan row;
    for (int32_t y = 0; yomi_span_split(&rows, '/', &row); y++) {
        if (y >= SIDE || row.length > SIDE) {
            return yomi_fail(error, "no game is more than %d points across", SIDE);
        }
        for (int32_t x = 0; x < (int32_t)row.length; x++) {
            const char *digit = strchr(digits, row.data[x]);
            if (!digit && row.data[x] != '.') {
                return yomi_fail(error, "row %d: a point is '.' or a digit from 0 to f", y + 1);
            }
            const Point point = {corner.x + x, corner.y + y};
            for (Direction direction = 0; digit && direction < DIRECTIONS; direction++) {
                const uint64_t bit = UINT64_C(1) << place_of(point, direction);
                board->dots[track_of(point, direction)] |= bit;
                board->starts[track_of(point, direction)] |=
                    (digit - digits) >> direction & 1 ? bit : 0;
            }
        }
    }
    return true;
}

/* Moves commute, so drawing the wanted lines in any order that works finds a game if there is
 * one. That keeps out every figure for which the board's bounds would not hold. */
static bool reach_position(const Morpion *morpion, const Board *wanted, Board *board) {
    *board = morpion->opening;
    for (uint32_t i = 0; i < board->count;) {
        const YomiMove move = board->moves[i++];
        if (wanted->starts[move_track(move)] >> move_start(move) & 1) {
            board_play(board, move, morpion->reach);
            i = 0;
        }
    }
    return memcmp(board->dots, wanted->dots, sizeof board->dots) == 0 &&
           memcmp(board->starts, wanted->starts, sizeof board->starts) == 0;
}

bool position_parse(const YomiGame *game, const char *text, YomiState *state, YomiError *error) {
    YomiSpan rest = yomi_span(text);
    Point corner;
    Board wanted = {0};
    if (!notation_take_point(&rest, &corner)) {
        return yomi_fail(error, "a position starts with its upper left corner, such as (25,25)");
    }
    return read_rows(rest, corner, &wanted, error) &&
           (reach_position(morpion_of(game), &wanted, (Board *)state) ||
            yomi_fail(error, "no game of rule %s leads to this position",
                      rule_name(morpion_of(game))));
}
