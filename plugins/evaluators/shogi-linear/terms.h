/* The terms whose sum is a position's value, and their numbers.
 *
 * A term is seen from one side, with White's board turned round, and counts for that side. Left
 * and right share their terms. Each has two weights: a mean, and a slope that is added in full at
 * the end of the game's progress and taken off in full at its start.
 *
 * The families overlap on purpose: a coarse one learns from every position, and a fine one only
 * has to learn where it differs. */
#ifndef SHOGI_LINEAR_TERMS_H
#define SHOGI_LINEAR_TERMS_H

#include <stdlib.h>
#include <yomi/views/shogi.h>

enum {
    HAND_SLOTS = 8, /* the first piece of a type in hand, the second... */
    PAIR_FILES = 2, /* how far apart the pieces of a pair may be */
    PAIR_RANKS = 3,
    ZONE_STATES = 28, /* of a square near a king; see activity.h */
    MAX_MOBILITY = 20,
    MAX_PRESSURE = 23,
    MAX_ARSENAL = 7
};

/* Only its layout is used: a term's number is its offset. Where a term has a piece and not a
 * type, the side's own pieces are Black's. */
typedef struct Terms {
    /* These change only around a move, so they are summed incrementally. */
    char material[SHOGI_TYPES];
    char square[SHOGI_TYPES][SHOGI_HALF_BOARD];
    char hand[SHOGI_HAND_TYPES][HAND_SLOTS];
    char king_hand[SHOGI_HALF_BOARD][2][SHOGI_HAND_TYPES][HAND_SLOTS];
    char king_offset[SHOGI_PIECES][9][17];
    char king_piece[SHOGI_HALF_BOARD][SHOGI_PIECES][SHOGI_SQUARES];
    char pair[SHOGI_PIECES][SHOGI_PIECES][PAIR_FILES + 1][2 * PAIR_RANKS + 1];

    /* These come from the attacks of the whole board. A leading [2] is whether the side is to
     * move. */
    char tempo[2];
    char zone[3][5][ZONE_STATES];
    char escapes[2][9][9];                             /* and attacked squares by the king */
    char pressure[MAX_PRESSURE + 1][MAX_ARSENAL + 1];  /* attacks near it, and pieces in hand */
    char weaknesses[2][4][SHOGI_HAND_TYPES];           /* squares that only the king defends */
    char safe_drop_check[2][SHOGI_HAND_TYPES][2];      /* and whether the piece is in hand */
    char shield[SHOGI_PIECES];                         /* between the king and a slider */
    char threatened[2][SHOGI_TYPES][2][3];             /* defended; by a pawn, one or more */
    char loose[SHOGI_TYPES];                           /* undefended */
    char mobility[SHOGI_TYPES][MAX_MOBILITY + 1];      /* of a slider */
    char safe_mobility[SHOGI_TYPES][MAX_MOBILITY + 1]; /* to squares that are not attacked */
    char holes[4][28];                                 /* in the camp, by big pieces in hand */
    char invasion[28];                                 /* attacked squares in the other camp */
} Terms;

#define TERM(member) ((uint32_t)offsetof(Terms, member))

enum { FIRST_ACTIVITY = TERM(tempo), TERM_COUNT = sizeof(Terms), WEIGHT_COUNT = 2 * TERM_COUNT };

static inline int32_t sign_of(uint32_t side) {
    return side == SHOGI_BLACK ? 1 : -1;
}

static inline uint32_t at_most(uint32_t count, uint32_t limit) {
    return count < limit ? count : limit;
}

/* A piece as `side` sees it. The small promoted pieces differ only in material. */
static inline uint32_t kind_of(uint32_t side, uint32_t piece) {
    const uint32_t type = shogi_type(piece);
    const bool like_tokin = type > SHOGI_TOKIN && type < SHOGI_HORSE;
    return shogi_piece(shogi_side(piece) ^ side, like_tokin ? SHOGI_TOKIN : type);
}

static inline uint32_t square_term(uint32_t piece, uint32_t square) {
    const uint32_t side = shogi_side(piece);
    return TERM(square[kind_of(side, piece)][shogi_folded(shogi_seen_by(side, square))]);
}

/* Counts from 0. Later pawns share the last slot. */
static inline uint32_t hand_term(uint32_t type, uint32_t nth) {
    return TERM(hand[type][at_most(nth, HAND_SLOTS - 1)]);
}

/* In the next three, the squares and the kind are as the king's side sees them. */
static inline uint32_t king_hand_term(uint32_t king, uint32_t kind, uint32_t nth) {
    return TERM(king_hand[shogi_folded(king)][shogi_side(kind)][shogi_type(kind)]
                         [at_most(nth, HAND_SLOTS - 1)]);
}

static inline uint32_t king_offset_term(uint32_t king, uint32_t kind, uint32_t square) {
    const int32_t files = abs((int32_t)(square / 9) - (int32_t)(king / 9));
    return TERM(king_offset[kind][files][8 + square % 9 - king % 9]);
}

static inline uint32_t king_piece_term(uint32_t king, uint32_t kind, uint32_t square) {
    square = king / 9 == 4             ? shogi_folded(square)
             : king < SHOGI_HALF_BOARD ? square
                                       : shogi_mirrored(square);
    return TERM(king_piece[shogi_folded(king)][kind][square]);
}

/* The first state of a square in the five by five around a king, whose own is (2, 2). */
static inline uint32_t zone_term(uint32_t side, uint32_t file, uint32_t rank) {
    return TERM(zone[abs((int32_t)file - 2)][side == SHOGI_BLACK ? rank : 4 - rank]);
}

typedef struct SignedTerm {
    uint32_t term;
    int32_t sign; /* for Black */
} SignedTerm;

/* `second` stands so many files and ranks from `first`. Of the four ways to see the pair, from
 * either piece and either side, the lowest term stands for all. */
static inline SignedTerm pair_term(uint32_t first, uint32_t second, int32_t files, int32_t ranks) {
    uint32_t terms[2];
    for (uint32_t side = 0; side < 2; side++) {
        const uint32_t a = kind_of(side, first);
        const uint32_t b = kind_of(side, second);
        terms[side] = at_most(TERM(pair[a][b][abs(files)][PAIR_RANKS + sign_of(side) * ranks]),
                              TERM(pair[b][a][abs(files)][PAIR_RANKS - sign_of(side) * ranks]));
    }
    return (SignedTerm){at_most(terms[0], terms[1]), (terms[0] < terms[1]) - (terms[1] < terms[0])};
}

#endif
