/* Shogi's view: its positions, moves and attack tables, for evaluators. Read-only; any thread.
 *
 * Square 9 * file + rank counts both from 0: 1a is 0, 1i is 8 and 9i is 80. Black (sente, player
 * 0) moves toward rank 0. */
#ifndef YOMI_VIEWS_SHOGI_H
#define YOMI_VIEWS_SHOGI_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_SHOGI_VIEW "yomi.shogi-view/1"

/* For what must be specialised for a constant piece, or for the caller's processor. */
#define SHOGI_INLINE static inline __attribute__((always_inline))

enum { SHOGI_BLACK = 0, SHOGI_WHITE = 1, SHOGI_SQUARES = 81, SHOGI_NOWHERE = 81 };

/* A piece is its type, plus SHOGI_TYPES if it is White's. Types up to gold can be in hand. */
typedef enum ShogiType {
    SHOGI_EMPTY = 0,
    SHOGI_PAWN = 1,
    SHOGI_LANCE = 2,
    SHOGI_KNIGHT = 3,
    SHOGI_SILVER = 4,
    SHOGI_BISHOP = 5,
    SHOGI_ROOK = 6,
    SHOGI_GOLD = 7,
    SHOGI_KING = 8,
    SHOGI_TOKIN = 9,
    SHOGI_PROMOTED_LANCE = 10,
    SHOGI_PROMOTED_KNIGHT = 11,
    SHOGI_PROMOTED_SILVER = 12,
    SHOGI_HORSE = 13,
    SHOGI_DRAGON = 14
} ShogiType;

enum { SHOGI_PROMOTION = 8, SHOGI_HAND_TYPES = 8, SHOGI_TYPES = 16, SHOGI_PIECES = 32 };

static inline uint32_t shogi_piece(uint32_t side, uint32_t type) {
    return side * SHOGI_TYPES + type;
}

static inline uint32_t shogi_type(uint32_t piece) {
    return piece % SHOGI_TYPES;
}

static inline uint32_t shogi_side(uint32_t piece) {
    return piece / SHOGI_TYPES;
}

/* The type that a captured piece has in hand; 0 for a king. */
static inline uint32_t shogi_hand_type(uint32_t piece) {
    return piece % SHOGI_PROMOTION;
}

/* The customary worth of a piece in centipawns; 0 for a king. */
static inline int32_t shogi_worth(uint32_t piece) {
    static const int16_t worth[SHOGI_TYPES] = {0, 100, 350, 400, 550, 900,  1050, 600,
                                               0, 550, 550, 550, 600, 1150, 1400, 0};
    return worth[shogi_type(piece)];
}

/* A square as `side` sees it: White's board is turned round. */
static inline uint32_t shogi_seen_by(uint32_t side, uint32_t square) {
    return side == SHOGI_BLACK ? square : SHOGI_SQUARES - 1 - square;
}

/* A square of files 1 to 5, which also stands for its mirror image. */
enum { SHOGI_HALF_BOARD = 45 };

static inline uint32_t shogi_mirrored(uint32_t square) {
    return 9 * (8 - square / 9) + square % 9;
}

static inline uint32_t shogi_folded(uint32_t square) {
    return square < SHOGI_HALF_BOARD ? square : shogi_mirrored(square);
}

/* A move holds its destination, its origin and a promotion flag. The origin of a drop is
 * SHOGI_SQUARES plus the type. SHOGI_WIN, the entering king's declaration, has no parts. */
enum { SHOGI_PROMOTES = 1 << 14, SHOGI_WIN = 1 << 15 };

static inline YomiMove shogi_move(uint32_t from, uint32_t to) {
    return from << 7 | to;
}

static inline YomiMove shogi_drop(uint32_t type, uint32_t to) {
    return shogi_move(SHOGI_SQUARES + type, to);
}

static inline uint32_t shogi_to(YomiMove move) {
    return move & 127;
}

static inline uint32_t shogi_from(YomiMove move) {
    return move >> 7 & 127;
}

static inline bool shogi_is_drop(YomiMove move) {
    return shogi_from(move) > SHOGI_SQUARES;
}

static inline uint32_t shogi_dropped_type(YomiMove move) {
    return shogi_from(move) - SHOGI_SQUARES;
}

/* What the move adds to its piece: SHOGI_PROMOTION or 0. */
static inline uint32_t shogi_promotion(YomiMove move) {
    return (move & SHOGI_PROMOTES) / (SHOGI_PROMOTES / SHOGI_PROMOTION);
}

/* A set of squares, one bit each. */
__extension__ typedef unsigned __int128 ShogiBitboard;

/* The lowest square of a set that is not empty. */
static inline uint32_t shogi_first(ShogiBitboard squares) {
    const uint64_t low = (uint64_t)squares;
    const uint64_t in_high = -(uint64_t)(low == 0); /* a mask, since a branch predicts badly */
    const uint64_t word = low | ((uint64_t)(squares >> 64) & in_high);
    return (uint32_t)__builtin_ctzll(word) + (uint32_t)(in_high & 64);
}

static inline uint32_t shogi_count(ShogiBitboard squares) {
    return (uint32_t)(__builtin_popcountll((uint64_t)squares) +
                      __builtin_popcountll((uint64_t)(squares >> 64)));
}

/* Every state starts with its position. */
typedef struct ShogiPosition {
    ShogiBitboard sides[2];
    /* Both sides' pieces by how they move, from SHOGI_PAWN to SHOGI_KING. Promoted small pieces
     * count as golds; a horse counts as a bishop and a king, a dragon as a rook and a king. */
    ShogiBitboard movers[SHOGI_KING + 1];
    uint8_t board[SHOGI_SQUARES];
    uint8_t hands[2][SHOGI_HAND_TYPES];
    uint8_t kings[2]; /* SHOGI_NOWHERE for the attacker of a mate problem */
    uint8_t side;     /* to move */
    uint8_t captured; /* the piece that the last move took, or SHOGI_EMPTY */
    bool in_check;
    YomiMove last_move; /* YOMI_NO_MOVE or YOMI_NULL_MOVE if there was none */
    int32_t material;   /* Black's worth less White's */
    int32_t tension;    /* grows as pieces are taken and advance; see shogi_progress */
} ShogiPosition;

static inline const ShogiPosition *shogi_position(const YomiState *state) {
    return (const ShogiPosition *)state;
}

static inline ShogiBitboard shogi_occupied(const ShogiPosition *position) {
    return position->sides[0] | position->sides[1];
}

/* The balance of worth, for the side to move. */
static inline int32_t shogi_material(const ShogiPosition *position) {
    return position->side == SHOGI_BLACK ? position->material : -position->material;
}

/* The piece that a move is about to move or drop. */
static inline uint32_t shogi_mover(const ShogiPosition *position, YomiMove move) {
    return shogi_is_drop(move) ? shogi_piece(position->side, shogi_dropped_type(move))
                               : position->board[shogi_from(move)];
}

enum { SHOGI_MAX_PROGRESS = 127 };

/* From 0 in the opening to SHOGI_MAX_PROGRESS in a sharp endgame. */
static inline int32_t shogi_progress(const ShogiPosition *position) {
    return position->tension < SHOGI_MAX_PROGRESS ? position->tension : SHOGI_MAX_PROGRESS;
}

/* A rank or a diagonal through a square. It crosses each file once, so one multiplication
 * gathers its pieces on the seven inner files into seven bits. */
typedef struct ShogiLine {
    ShogiBitboard squares;
    uint64_t inner; /* of squares >> 9 */
    uint64_t gather;
} ShogiLine;

enum { SHOGI_DIRECTIONS = 8 };

/* Rows for SHOGI_NOWHERE are empty, so a missing king attacks and pins nothing. */
typedef struct ShogiTables {
    ShogiBitboard bit[SHOGI_SQUARES + 1];
    ShogiBitboard reach[SHOGI_PIECES][SHOGI_SQUARES + 1]; /* attacks on an empty board */
    ShogiBitboard rays[SHOGI_SQUARES + 1][SHOGI_DIRECTIONS + 1];
    ShogiBitboard files[9];
    ShogiBitboard zones[2];            /* where a side promotes */
    ShogiBitboard open_files[9][128];  /* that a slider reaches, by its file and the blockers */
    ShogiBitboard open_ranks[9][128];  /* the same along a file */
    ShogiLine lines[SHOGI_SQUARES][3]; /* the rank and the two diagonals */
    uint8_t direction[SHOGI_SQUARES + 1][SHOGI_SQUARES + 1]; /* SHOGI_DIRECTIONS if none */
} ShogiTables;

SHOGI_INLINE ShogiBitboard shogi_line_attacks(const ShogiTables *tables, uint32_t square,
                                              uint32_t which, ShogiBitboard occupied) {
    const ShogiLine *line = &tables->lines[square][which];
    const uint64_t blockers = ((uint64_t)(occupied >> 9) & line->inner) * line->gather >> 57;
    return tables->open_files[square / 9][blockers] & line->squares;
}

SHOGI_INLINE ShogiBitboard shogi_file_attacks(const ShogiTables *tables, uint32_t square,
                                              ShogiBitboard occupied) {
    const uint32_t file = square / 9;
    const uint64_t in_high = -(uint64_t)(file > 6);
    const uint64_t word = ((uint64_t)occupied & ~in_high) | ((uint64_t)(occupied >> 64) & in_high);
    return tables->open_ranks[square % 9][word >> (9 * file + 1) % 64 & 127] & tables->files[file];
}

SHOGI_INLINE ShogiBitboard shogi_bishop_attacks(const ShogiTables *tables, uint32_t square,
                                                ShogiBitboard occupied) {
    return shogi_line_attacks(tables, square, 1, occupied) |
           shogi_line_attacks(tables, square, 2, occupied);
}

SHOGI_INLINE ShogiBitboard shogi_rook_attacks(const ShogiTables *tables, uint32_t square,
                                              ShogiBitboard occupied) {
    return shogi_line_attacks(tables, square, 0, occupied) |
           shogi_file_attacks(tables, square, occupied);
}

SHOGI_INLINE ShogiBitboard shogi_attacks(const ShogiTables *tables, uint32_t piece, uint32_t square,
                                         ShogiBitboard occupied) {
    const ShogiBitboard reach = tables->reach[piece][square];
    switch (shogi_type(piece)) {
    case SHOGI_LANCE:
        return reach & shogi_file_attacks(tables, square, occupied);
    case SHOGI_BISHOP:
        return shogi_bishop_attacks(tables, square, occupied);
    case SHOGI_ROOK:
        return shogi_rook_attacks(tables, square, occupied);
    case SHOGI_HORSE:
        return shogi_bishop_attacks(tables, square, occupied) | tables->reach[SHOGI_KING][square];
    case SHOGI_DRAGON:
        return shogi_rook_attacks(tables, square, occupied) | tables->reach[SHOGI_KING][square];
    default:
        return reach;
    }
}

/* The squares in front of a side's pawns. */
static inline ShogiBitboard shogi_pawn_attacks(const ShogiTables *tables, uint32_t side,
                                               ShogiBitboard pawns) {
    /* A problem may have a pawn on its last rank, which must not wrap round to another file. */
    const ShogiBitboard first_rank = tables->lines[side == SHOGI_BLACK ? 8 : 0][0].squares;
    const ShogiBitboard ahead = side == SHOGI_BLACK ? pawns >> 1 : pawns << 1;
    return ahead & ~first_rank & (((ShogiBitboard)1 << SHOGI_SQUARES) - 1);
}

/* The squares strictly between two; none unless they share a line. */
static inline ShogiBitboard shogi_between(const ShogiTables *tables, uint32_t a, uint32_t b) {
    return tables->rays[a][tables->direction[a][b]] & tables->rays[b][tables->direction[b][a]];
}

/* The sliders of `side` that would attack a square on an empty board. */
SHOGI_INLINE ShogiBitboard shogi_snipers(const ShogiTables *tables, const ShogiPosition *position,
                                         uint32_t side, uint32_t square) {
    const ShogiBitboard *movers = position->movers;
    return position->sides[side] &
           ((tables->reach[shogi_piece(side ^ 1, SHOGI_LANCE)][square] & movers[SHOGI_LANCE]) |
            (tables->reach[SHOGI_BISHOP][square] & movers[SHOGI_BISHOP]) |
            (tables->reach[SHOGI_ROOK][square] & movers[SHOGI_ROOK]));
}

/* The pieces of either side that alone shield the king of `side` from a slider. */
SHOGI_INLINE ShogiBitboard shogi_shields(const ShogiTables *tables, const ShogiPosition *position,
                                         uint32_t side) {
    const uint32_t king = position->kings[side];
    ShogiBitboard shields = 0;
    for (ShogiBitboard s = shogi_snipers(tables, position, side ^ 1, king); s; s &= s - 1) {
        const ShogiBitboard screen =
            shogi_between(tables, king, shogi_first(s)) & shogi_occupied(position);
        shields |= screen & (screen - 1) ? 0 : screen;
    }
    return shields;
}

/* The pieces of `side` that attack a square, if only `occupied` blocks sliders. */
SHOGI_INLINE ShogiBitboard shogi_attackers(const ShogiTables *tables, const ShogiPosition *position,
                                           uint32_t side, uint32_t square, ShogiBitboard occupied) {
    const ShogiBitboard *movers = position->movers;
    const uint32_t other = shogi_piece(side ^ 1, SHOGI_EMPTY);
    ShogiBitboard attackers =
        position->sides[side] &
        ((tables->reach[other + SHOGI_PAWN][square] & movers[SHOGI_PAWN]) |
         (tables->reach[other + SHOGI_KNIGHT][square] & movers[SHOGI_KNIGHT]) |
         (tables->reach[other + SHOGI_SILVER][square] & movers[SHOGI_SILVER]) |
         (tables->reach[other + SHOGI_GOLD][square] & movers[SHOGI_GOLD]) |
         (tables->reach[SHOGI_KING][square] & movers[SHOGI_KING]));
    for (ShogiBitboard s = shogi_snipers(tables, position, side, square); s; s &= s - 1) {
        const uint32_t sniper = shogi_first(s);
        const bool blocked = shogi_between(tables, square, sniper) & occupied;
        attackers |= tables->bit[blocked ? (uint32_t)SHOGI_NOWHERE : sniper];
    }
    return attackers;
}

enum { SHOGI_MAX_SLIDERS = 8 };

/* What one side attacks, leaving out its king. */
typedef struct ShogiAttacks {
    ShogiBitboard once, twice, by_pawns;
    ShogiBitboard slides[SHOGI_MAX_SLIDERS];
    uint32_t slider_types[SHOGI_MAX_SLIDERS];
    uint32_t sliders;
} ShogiAttacks;

SHOGI_INLINE void shogi_find_attacks(const ShogiTables *tables, const ShogiPosition *position,
                                     uint32_t side, ShogiAttacks *attacks) {
    const ShogiBitboard *movers = position->movers;
    const ShogiBitboard ours = position->sides[side];
    ShogiBitboard once = shogi_pawn_attacks(tables, side, ours & movers[SHOGI_PAWN]);
    ShogiBitboard twice = 0;
    attacks->by_pawns = once;
    ShogiBitboard rest = ours & (movers[SHOGI_KNIGHT] | movers[SHOGI_SILVER] | movers[SHOGI_GOLD]);
    for (; rest; rest &= rest - 1) {
        const uint32_t square = shogi_first(rest);
        const ShogiBitboard steps = tables->reach[position->board[square]][square];
        twice |= once & steps;
        once |= steps;
    }
    uint32_t sliders = 0;
    static const uint8_t slider_types[] = {SHOGI_LANCE, SHOGI_BISHOP, SHOGI_ROOK};
#pragma GCC unroll 3
    for (uint32_t i = 0; i < YOMI_COUNT(slider_types); i++) {
        const uint32_t type = slider_types[i];
        for (rest = ours & movers[type]; rest; rest &= rest - 1) {
            const uint32_t square = shogi_first(rest);
            const uint32_t piece = position->board[square];
            ShogiBitboard slides =
                shogi_attacks(tables, shogi_piece(side, type), square, shogi_occupied(position));
            if (type != SHOGI_LANCE) {
                slides |= tables->reach[piece][square] & tables->reach[SHOGI_KING][square];
            }
            twice |= once & slides;
            once |= slides;
            attacks->slides[sliders] = slides;
            attacks->slider_types[sliders++] = shogi_type(piece);
        }
    }
    attacks->once = once;
    attacks->twice = twice;
    attacks->sliders = sliders;
}

typedef struct YomiShogiView {
    YomiExtension base;
    const ShogiTables *tables;
} YomiShogiView;

YOMI_END_DECLS
#endif
