/* The board's eight symmetries. Bit 0 of a symmetry mirrors the files, bit 1 the rows, and bit 2
 * then exchanges files and rows. */
#include "othello.h"

/* Exchanges the bits of `mask` with those `distance` above them. */
static uint64_t exchange(uint64_t bits, uint64_t mask, uint32_t distance) {
    const uint64_t differing = (bits ^ bits >> distance) & mask;
    return bits ^ differing ^ differing << distance;
}

static uint64_t transform(uint32_t symmetry, uint64_t bits) {
    if (symmetry & 1) {
        bits = exchange(bits, UINT64_C(0x5555555555555555), 1);
        bits = exchange(bits, UINT64_C(0x3333333333333333), 2);
        bits = exchange(bits, UINT64_C(0x0f0f0f0f0f0f0f0f), 4);
    }
    if (symmetry & 2) {
        bits = __builtin_bswap64(bits);
    }
    if (symmetry & 4) {
        bits = exchange(bits, UINT64_C(0x00aa00aa00aa00aa), 7);
        bits = exchange(bits, UINT64_C(0x0000cccc0000cccc), 14);
        bits = exchange(bits, UINT64_C(0x00000000f0f0f0f0), 28);
    }
    return bits;
}

static void transform_state(const YomiGame *game, uint32_t symmetry, const YomiState *from,
                            YomiState *to) {
    (void)game;
    const Board *board = yomi_othello_state(from);
    *(Board *)to = (Board){transform(symmetry, board->mover), transform(symmetry, board->opponent),
                           transform(symmetry, board->flipped), board->player, board->played};
}

static YomiMove transform_move(const YomiGame *game, uint32_t symmetry, YomiMove move) {
    (void)game;
    return move == YOMI_OTHELLO_PASS ? move
                                     : yomi_othello_first(transform(symmetry, square_bit(move)));
}

const YomiSymmetries othello_symmetries = {
    {sizeof(YomiSymmetries)}, 8, transform_state, transform_move};
