/* Fills the tables of attacks, hash keys and tension. */
#include "shogi.h"

typedef struct Offset {
    int32_t file, rank;
} Offset;

/* Black's forward first, then round the compass; the knight's two jumps come last. */
static const Offset offsets[] = {{0, -1}, {1, -1}, {1, 0},   {1, 1},  {0, 1},
                                 {-1, 1}, {-1, 0}, {-1, -1}, {1, -2}, {-1, -2}};

/* Sets of offsets. */
enum { FORWARD = 0x01, STRAIGHT = 0x55, DIAGONAL = 0xaa, GOLDEN = 0xd7, JUMPS = 0x300 };

typedef struct Gait {
    uint16_t steps, slides;
} Gait;

static const Gait gaits[SHOGI_TYPES] = {[SHOGI_PAWN] = {FORWARD, 0},
                                        [SHOGI_LANCE] = {0, FORWARD},
                                        [SHOGI_KNIGHT] = {JUMPS, 0},
                                        [SHOGI_SILVER] = {FORWARD | DIAGONAL, 0},
                                        [SHOGI_BISHOP] = {0, DIAGONAL},
                                        [SHOGI_ROOK] = {0, STRAIGHT},
                                        [SHOGI_GOLD] = {GOLDEN, 0},
                                        [SHOGI_KING] = {STRAIGHT | DIAGONAL, 0},
                                        [SHOGI_TOKIN] = {GOLDEN, 0},
                                        [SHOGI_PROMOTED_LANCE] = {GOLDEN, 0},
                                        [SHOGI_PROMOTED_KNIGHT] = {GOLDEN, 0},
                                        [SHOGI_PROMOTED_SILVER] = {GOLDEN, 0},
                                        [SHOGI_HORSE] = {STRAIGHT, DIAGONAL},
                                        [SHOGI_DRAGON] = {DIAGONAL, STRAIGHT}};

/* The squares that up to `count` steps of one offset pass. */
static ShogiBitboard walk(uint32_t square, Offset offset, uint32_t count) {
    ShogiBitboard squares = 0;
    int32_t file = (int32_t)square / 9 + offset.file;
    int32_t rank = (int32_t)square % 9 + offset.rank;
    for (; count > 0 && file >= 0 && file < 9 && rank >= 0 && rank < 9; count--) {
        squares |= (ShogiBitboard)1 << (9 * file + rank);
        file += offset.file;
        rank += offset.rank;
    }
    return squares;
}

static ShogiBitboard reach(uint32_t piece, uint32_t square) {
    const Gait gait = gaits[shogi_type(piece)];
    ShogiBitboard squares = 0;
    for (uint32_t i = 0; i < YOMI_COUNT(offsets); i++) {
        Offset offset = offsets[i];
        offset.rank *= shogi_side(piece) == SHOGI_BLACK ? 1 : -1;
        squares |=
            walk(square, offset, gait.slides & 1U << i ? 8U : (uint32_t)gait.steps >> i & 1U);
    }
    return squares;
}

static ShogiLine line_of(ShogiBitboard squares) {
    ShogiLine line = {squares, (uint64_t)(squares >> 9) & (UINT64_MAX >> 1), 0};
    for (uint64_t rest = line.inner; rest; rest &= rest - 1) {
        const int32_t bit = __builtin_ctzll(rest);
        line.gather |= UINT64_C(1) << (57 + bit / 9 - bit);
    }
    return line;
}

static void fill_square(ShogiTables *tables, uint32_t square) {
    ShogiBitboard *rays = tables->rays[square];
    const ShogiBitboard bit = (ShogiBitboard)1 << square;
    tables->bit[square] = bit;
    tables->files[square / 9] |= bit;
    tables->zones[SHOGI_BLACK] |= square % 9 < 3 ? bit : 0;
    tables->zones[SHOGI_WHITE] |= square % 9 > 5 ? bit : 0;
    for (uint32_t direction = 0; direction < SHOGI_DIRECTIONS; direction++) {
        rays[direction] = walk(square, offsets[direction], 8);
        for (ShogiBitboard rest = rays[direction]; rest; rest &= rest - 1) {
            tables->direction[square][shogi_first(rest)] = (uint8_t)direction;
        }
    }
    tables->lines[square][0] = line_of(rays[2] | bit | rays[6]);
    tables->lines[square][1] = line_of(rays[1] | bit | rays[5]);
    tables->lines[square][2] = line_of(rays[3] | bit | rays[7]);
}

/* A slider stands at `place` in a row of nine, whose inner seven are blocked as given. */
static void fill_slides(ShogiTables *tables, int32_t place, uint32_t blockers) {
    for (int32_t step = -1; step <= 1; step += 2) {
        for (int32_t at = place + step; at >= 0 && at < 9; at += step) {
            tables->open_files[place][blockers] |= tables->files[at];
            tables->open_ranks[place][blockers] |= tables->lines[at][0].squares;
            if (blockers << 1 >> at & 1) {
                break;
            }
        }
    }
}

/* What a piece on the board adds to the game's progress: nothing in its own camp, and more the
 * further it has come. */
static uint8_t tension(uint32_t piece, uint32_t square) {
    static const uint8_t by_rank[9] = {6, 7, 7, 5, 2, 0, 0, 0, 0};
    const uint32_t type = shogi_type(piece);
    const uint8_t advance = by_rank[shogi_seen_by(shogi_side(piece), square) % 9];
    if (type == SHOGI_PAWN) {
        return advance / 2;
    }
    return type > SHOGI_KING ? advance + 3 : advance;
}

static void fill_besiegers(Shogi *shogi, uint32_t king) {
    const ShogiTables *tables = &shogi->tables;
    for (ShogiBitboard ring = tables->reach[SHOGI_KING][king]; ring; ring &= ring - 1) {
        for (uint32_t side = 0; side < 2; side++) {
            for (uint32_t type = SHOGI_PAWN; type <= SHOGI_KING; type++) {
                shogi->besiegers[king][side][type] |=
                    tables->reach[shogi_piece(side ^ 1, type)][shogi_first(ring)];
            }
        }
    }
}

void tables_fill(Shogi *shogi) {
    ShogiTables *tables = &shogi->tables;
    YomiRandom random = yomi_random(SHOGI_SQUARES);
    memset(tables->direction, SHOGI_DIRECTIONS, sizeof tables->direction);
    for (uint32_t square = 0; square < SHOGI_SQUARES; square++) {
        fill_square(tables, square);
        for (uint32_t piece = 0; piece < SHOGI_PIECES; piece++) {
            tables->reach[piece][square] = reach(piece, square);
            shogi->alive[piece] |= tables->reach[piece][square] ? tables->bit[square] : 0;
            shogi->board_keys[piece][square] = yomi_random_bits(&random);
            shogi->tension[piece][square] = tension(piece, square);
        }
    }
    for (uint32_t king = 0; king < SHOGI_SQUARES; king++) {
        fill_besiegers(shogi, king);
    }
    for (int32_t place = 0; place < 9; place++) {
        for (uint32_t blockers = 0; blockers < 128; blockers++) {
            fill_slides(tables, place, blockers);
        }
    }
    for (uint32_t type = 0; type < SHOGI_HAND_TYPES; type++) {
        for (uint32_t count = 0; count < MAX_IN_HAND; count++) {
            shogi->hand_keys[SHOGI_BLACK][type][count] = yomi_random_bits(&random);
            shogi->hand_keys[SHOGI_WHITE][type][count] = yomi_random_bits(&random);
        }
    }
}
