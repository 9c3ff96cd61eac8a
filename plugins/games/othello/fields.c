/* Parts of a position by name, for evaluators written without the SDK. */
#include "othello.h"

static uint64_t read_mover(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_othello_state(state)->mover;
}

static uint64_t read_opponent(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_othello_state(state)->opponent;
}

static uint64_t read_black(const YomiGame *game, const YomiState *state) {
    (void)game;
    return board_discs(yomi_othello_state(state), BLACK);
}

static uint64_t read_white(const YomiGame *game, const YomiState *state) {
    (void)game;
    return board_discs(yomi_othello_state(state), WHITE);
}

static uint64_t read_player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_othello_state(state)->player;
}

static uint64_t read_move_number(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_othello_state(state)->played;
}

/* The low eight bits, each as a byte of 0 or 1, lowest first. */
static uint64_t spread_row(uint64_t bits) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    const uint64_t own_bits = (bits & 0xff) * ones & UINT64_C(0x8040201008040201);
    return (own_bits + 0x7f * ones) >> 7 & ones;
}

static void read_board(const YomiGame *game, const YomiState *state, int8_t *cells) {
    (void)game;
    const Board *board = yomi_othello_state(state);
    for (uint32_t first = 0; first < YOMI_OTHELLO_SQUARES; first += 8) {
        uint64_t row =
            spread_row(board->mover >> first) | spread_row(board->opponent >> first) * 0xff;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        row = __builtin_bswap64(row);
#endif
        memcpy(cells + first, &row, sizeof row);
    }
}

static const YomiField fields[] = {
    {"mover", YOMI_FIELD_BITBOARD, 0, "the discs of the side to move; bit 0 is a1, bit 1 is b1",
     read_mover},
    {"opponent", YOMI_FIELD_BITBOARD, 0, "the other side's discs", read_opponent},
    {"black", YOMI_FIELD_BITBOARD, 0, "Black's discs", read_black},
    {"white", YOMI_FIELD_BITBOARD, 0, "White's discs", read_white},
    {"board", YOMI_FIELD_ARRAY, YOMI_OTHELLO_SQUARES,
     "a1, b1 ... h8: 1 for the side to move, -1 for the other, 0 if empty", NULL, read_board},
    {"player", YOMI_FIELD_NUMBER, 0, "the side to move: 0 for Black, 1 for White", read_player},
    {"move_number", YOMI_FIELD_NUMBER, 0, "discs played so far, from 0 to 60", read_move_number},
};

const YomiFields othello_fields = {{sizeof(YomiFields)}, YOMI_COUNT(fields), fields};
