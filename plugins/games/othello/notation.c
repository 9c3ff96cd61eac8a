/* Moves and positions as text. */
#include "othello.h"

#include <ctype.h>

/* Reads the first two characters, in either case. */
bool othello_read_square(const char *text, YomiMove *square) {
    const uint32_t file = (uint32_t)(text[0] | 0x20) - 'a';
    if (file >= 8 || text[1] < '1' || text[1] > '8') {
        return false;
    }
    *square = 8 * (uint32_t)(text[1] - '1') + file;
    return true;
}

void othello_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                         char text[YOMI_MOVE_TEXT]) {
    (void)game;
    (void)state;
    if (move == YOMI_OTHELLO_PASS) {
        snprintf(text, YOMI_MOVE_TEXT, "pass");
        return;
    }
    text[0] = (char)('a' + move % 8);
    text[1] = (char)('1' + move / 8);
    text[2] = '\0';
}

static bool is_pass(const char *text) {
    return strcasecmp(text, "pass") == 0 || strcasecmp(text, "pa") == 0 ||
           strcasecmp(text, "ps") == 0 || strcmp(text, "--") == 0;
}

bool othello_parse_move(const YomiGame *game, const YomiState *state, const char *text,
                        YomiMove *move, YomiError *error) {
    const Board *board = yomi_othello_state(state);
    const char *side = board->player == BLACK ? "Black" : "White";
    if (!othello_read_square(text, move) || text[2] != '\0') {
        if (!is_pass(text)) {
            return yomi_fail(error, "'%.40s' is not a move: expected a1 to h8, or pass", text);
        }
        *move = YOMI_OTHELLO_PASS;
    }
    if (othello_is_over(game, state)) {
        return yomi_fail(error, "'%s' comes after the end of the game", text);
    }
    if (*move == YOMI_OTHELLO_PASS) {
        return yomi_othello_moves(board->mover, board->opponent) == 0 ||
               yomi_fail(error, "a pass is not legal: %s has a move", side);
    }
    if ((board->mover | board->opponent) & square_bit(*move)) {
        return yomi_fail(error, "'%s' is not legal: the square is taken", text);
    }
    return yomi_othello_flips(board->mover, board->opponent, *move) != 0 ||
           yomi_fail(error, "'%s' is not legal: it flips nothing for %s", text, side);
}

void othello_format_position(const YomiGame *game, const YomiState *state,
                             char text[YOMI_POSITION_TEXT]) {
    (void)game;
    const Board *board = yomi_othello_state(state);
    for (uint32_t square = 0; square < YOMI_OTHELLO_SQUARES; square++) {
        const bool black = board_discs(board, BLACK) & square_bit(square);
        const bool white = board_discs(board, WHITE) & square_bit(square);
        text[square] = "-XO"[black + 2 * white];
    }
    memcpy(text + YOMI_OTHELLO_SQUARES, board->player == BLACK ? " X" : " O", sizeof " X");
}

/* Besides X and O, the letters that other programs write. */
static bool read_colour(char letter, Colour *colour) {
    *colour = strchr("Xx*Bb", letter) ? BLACK : WHITE;
    return letter != '\0' && strchr("Xx*BbOoWw", letter);
}

static const char *skip_space(const char *text) {
    while (isspace((unsigned char)*text)) {
        text++;
    }
    return text;
}

bool othello_parse_position(const YomiGame *game, const char *text, YomiState *state,
                            YomiError *error) {
    (void)game;
    static const char *const shape = "a position is 64 of X, O and -, then X or O to move";
    uint64_t discs[2] = {0, 0};
    Colour colour = BLACK;
    for (uint32_t square = 0; square < YOMI_OTHELLO_SQUARES; square++, text++) {
        text = skip_space(text);
        if (read_colour(*text, &colour)) {
            discs[colour] |= square_bit(square);
        } else if (*text == '\0') {
            return yomi_fail(error, "only %u squares: %s", square, shape);
        } else if (*text != '-' && *text != '.') {
            return yomi_fail(error, "character %u is not a square: %s", square + 1, shape);
        }
    }
    text = skip_space(text);
    if (!read_colour(*text, &colour)) {
        return yomi_fail(error, "no side to move after the squares: %s", shape);
    }
    text = skip_space(text + 1);
    if (*skip_space(text + (*text == ';')) != '\0') {
        return yomi_fail(error, "text after the side to move: %s", shape);
    }
    const uint32_t count = yomi_othello_count(discs[BLACK] | discs[WHITE]);
    if (count < 4) {
        return yomi_fail(error, "a position has at least 4 discs, and this one has %u", count);
    }
    *(Board *)state = (Board){discs[colour], discs[colour ^ 1], 0, colour, count - 4};
    return true;
}
