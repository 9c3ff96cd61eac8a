/* Lists legal moves: all of them, the captures, or the checks. */
#include "shogi.h"

typedef struct Generator {
    const Shogi *shogi;
    const ShogiPosition *position;
    uint32_t side;
    bool always_promote; /* leave out a move that declines to */
    ShogiBitboard occupied;
    ShogiBitboard pinned;
} Generator;

SHOGI_INLINE Generator generator_for(const Shogi *shogi, const ShogiPosition *position,
                                     bool always_promote) {
    const uint32_t side = position->side;
    const ShogiBitboard pinned =
        shogi_shields(&shogi->tables, position, side) & position->sides[side];
    return (Generator){shogi, position, side, always_promote, shogi_occupied(position), pinned};
}

/* Writes base + square * stride for each square. */
SHOGI_INLINE YomiMove *emit(YomiMove *out, ShogiBitboard squares, YomiMove base, uint32_t stride) {
    for (uint64_t low = (uint64_t)squares; low; low &= low - 1) {
        *out++ = base + (uint32_t)__builtin_ctzll(low) * stride;
    }
    for (uint64_t high = (uint64_t)(squares >> 64); high; high &= high - 1) {
        *out++ = base + (64 + (uint32_t)__builtin_ctzll(high)) * stride;
    }
    return out;
}

/* The moves of one piece to the given squares, with and without promotion. */
SHOGI_INLINE YomiMove *piece_moves(const Generator *g, uint32_t type, uint32_t from,
                                   ShogiBitboard targets, YomiMove *out) {
    const ShogiTables *tables = &g->shogi->tables;
    const uint32_t piece = shogi_piece(g->side, type);
    targets &= shogi_attacks(tables, piece, from, g->occupied);
    if (type < SHOGI_GOLD) {
        const ShogiBitboard zone = tables->zones[g->side];
        const ShogiBitboard promotions = zone & tables->bit[from] ? targets : targets & zone;
        if (promotions) {
            out = emit(out, promotions, shogi_move(from, 0) | SHOGI_PROMOTES, 1);
            targets &= g->always_promote ? ~promotions : g->shogi->alive[piece];
        }
    }
    return emit(out, targets, shogi_move(from, 0), 1);
}

SHOGI_INLINE YomiMove *type_moves(const Generator *g, uint32_t type, ShogiBitboard pieces,
                                  ShogiBitboard targets, YomiMove *out) {
    for (; pieces; pieces &= pieces - 1) {
        out = piece_moves(g, type, shogi_first(pieces), targets, out);
    }
    return out;
}

SHOGI_INLINE YomiMove *pawn_moves(const Generator *g, ShogiBitboard pawns, ShogiBitboard targets,
                                  YomiMove *out) {
    const ShogiTables *tables = &g->shogi->tables;
    const uint32_t stride = shogi_move(1, 1);
    const YomiMove base = g->side == SHOGI_BLACK ? shogi_move(1, 0) : 0 - shogi_move(1, 0);
    targets &= shogi_pawn_attacks(tables, g->side, pawns);
    const ShogiBitboard promotions = targets & tables->zones[g->side];
    out = emit(out, promotions, base + SHOGI_PROMOTES, stride);
    targets &= g->always_promote ? ~promotions : g->shogi->alive[shogi_piece(g->side, SHOGI_PAWN)];
    return emit(out, targets, base, stride);
}

static YomiMove *pinned_moves(const Generator *g, ShogiBitboard targets, YomiMove *out) {
    const ShogiTables *tables = &g->shogi->tables;
    const uint32_t king = g->position->kings[g->side];
    for (ShogiBitboard pieces = g->pinned; pieces; pieces &= pieces - 1) {
        const uint32_t from = shogi_first(pieces);
        const ShogiBitboard line = tables->rays[king][tables->direction[king][from]];
        out = piece_moves(g, shogi_type(g->position->board[from]), from, targets & line, out);
    }
    return out;
}

/* The moves of every piece but the king. Pawns have targets of their own. */
SHOGI_INLINE YomiMove *board_moves(const Generator *g, ShogiBitboard targets,
                                   ShogiBitboard pawn_targets, YomiMove *out) {
    const ShogiBitboard *movers = g->position->movers;
    const ShogiBitboard ours = g->position->sides[g->side] & ~g->pinned;
    const ShogiBitboard crowned = ours & movers[SHOGI_KING];
    out = pawn_moves(g, ours & movers[SHOGI_PAWN], pawn_targets, out);
    out = type_moves(g, SHOGI_LANCE, ours & movers[SHOGI_LANCE], targets, out);
    out = type_moves(g, SHOGI_KNIGHT, ours & movers[SHOGI_KNIGHT], targets, out);
    out = type_moves(g, SHOGI_SILVER, ours & movers[SHOGI_SILVER], targets, out);
    out = type_moves(g, SHOGI_GOLD, ours & movers[SHOGI_GOLD], targets, out);
    out = type_moves(g, SHOGI_BISHOP, (ours ^ crowned) & movers[SHOGI_BISHOP], targets, out);
    out = type_moves(g, SHOGI_ROOK, (ours ^ crowned) & movers[SHOGI_ROOK], targets, out);
    out = type_moves(g, SHOGI_HORSE, crowned & movers[SHOGI_BISHOP], targets, out);
    out = type_moves(g, SHOGI_DRAGON, crowned & movers[SHOGI_ROOK], targets, out);
    return g->pinned ? pinned_moves(g, targets, out) : out;
}

/* Those of the squares next to its king where the side to move would not be in check. */
static ShogiBitboard safe_squares(const Shogi *shogi, const ShogiPosition *position,
                                  ShogiBitboard squares) {
    squares &= shogi->tables.reach[SHOGI_KING][position->kings[position->side]];
    return squares ? squares & ~besieged(shogi, position, position->side ^ 1U) : 0;
}

SHOGI_INLINE YomiMove *king_moves(const Generator *g, ShogiBitboard targets, YomiMove *out) {
    return emit(out, safe_squares(g->shogi, g->position, targets),
                shogi_move(g->position->kings[g->side], 0), 1);
}

/* Those of the empty squares that may take a pawn: not on a file with one, and not with mate. */
static ShogiBitboard pawn_drop_squares(const Generator *g, ShogiBitboard squares) {
    const ShogiTables *tables = &g->shogi->tables;
    const ShogiPosition *position = g->position;
    const ShogiBitboard pawns = position->movers[SHOGI_PAWN] & position->sides[g->side];
    /* A pawn borrows its file's top bit; the bits that are left spread over their files. */
    const ShogiBitboard tops = tables->lines[8][0].squares;
    const ShogiBitboard free_tops = (tops - (pawns & ~tops)) & tops & ~pawns;
    squares &= (free_tops << 1) - (free_tops >> 8);
    squares &= g->shogi->alive[shogi_piece(g->side, SHOGI_PAWN)];
    const uint32_t other = g->side ^ 1;
    const ShogiBitboard check =
        squares & tables->reach[shogi_piece(other, SHOGI_PAWN)][position->kings[other]];
    const bool mates = check && rules_pawn_drop_mates(g->shogi, position, shogi_first(check));
    return mates ? squares ^ check : squares;
}

typedef uint32_t FourMoves __attribute__((vector_size(16), aligned(4), may_alias));

/* Writes the first `count` of eight drops for each square, and scribbles on the moves after. */
SHOGI_INLINE YomiMove *emit_drops(YomiMove *out, ShogiBitboard squares, const FourMoves drops[2],
                                  uint32_t count) {
    for (uint32_t half = 0; half < 128; half += 64) {
        for (uint64_t word = (uint64_t)(squares >> half); word; word &= word - 1) {
            const uint32_t to = half + (uint32_t)__builtin_ctzll(word);
            ((FourMoves *)out)[0] = drops[0] + to;
            ((FourMoves *)out)[1] = drops[1] + to;
            out += count;
        }
    }
    return out;
}

static YomiMove *drop_moves(const Generator *g, ShogiBitboard squares, YomiMove *out) {
    const uint8_t *hand = g->position->hands[g->side];
    if (hand[SHOGI_PAWN]) {
        out = emit(out, pawn_drop_squares(g, squares), shogi_drop(SHOGI_PAWN, 0), 1);
    }
    /* Lances and knights come last, so that the far ranks can take a shorter list. */
    YomiMove list[8] = {0};
    uint32_t count = 0;
    for (uint32_t type = SHOGI_SILVER; type <= SHOGI_GOLD; type++) {
        list[count] = shogi_drop(type, 0);
        count += hand[type] > 0;
    }
    const uint32_t with_lance = count + (hand[SHOGI_LANCE] > 0);
    const uint32_t with_knight = with_lance + (hand[SHOGI_KNIGHT] > 0);
    if (with_knight == 0) {
        return out;
    }
    list[count] = shogi_drop(SHOGI_LANCE, 0);
    list[with_lance] = shogi_drop(SHOGI_KNIGHT, 0);
    const FourMoves drops[2] = {{list[0], list[1], list[2], list[3]}, {list[4], list[5]}};
    const ShogiBitboard for_lance = g->shogi->alive[shogi_piece(g->side, SHOGI_LANCE)];
    const ShogiBitboard for_knight = g->shogi->alive[shogi_piece(g->side, SHOGI_KNIGHT)];
    out = emit_drops(out, squares & for_knight, drops, with_knight);
    out = emit_drops(out, squares & for_lance & ~for_knight, drops, with_lance);
    return emit_drops(out, squares & ~for_lance, drops, count);
}

/* The squares where a piece other than the king may arrive: in check, only those that answer it. */
static ShogiBitboard open_squares(const Shogi *shogi, const State *state) {
    const ShogiPosition *position = &state->position;
    const uint32_t checker = state->steps[state->ply].checker;
    if (checker == SHOGI_NOWHERE) {
        return (((ShogiBitboard)1 << SHOGI_SQUARES) - 1) ^ position->sides[position->side];
    }
    if (checker == MANY_CHECKERS) {
        return 0;
    }
    return shogi->tables.bit[checker] |
           shogi_between(&shogi->tables, position->kings[position->side], checker);
}

static YomiMove *all_board_moves(const Generator *g, ShogiBitboard targets, YomiMove *out) {
    out = board_moves(g, targets, targets, out);
    return king_moves(g, ~g->position->sides[g->side], out);
}

static YomiMove *declaration(const Generator *g, YomiMove *out) {
    const ShogiTables *tables = &g->shogi->tables;
    if (tables->bit[g->position->kings[g->side]] & tables->zones[g->side] &&
        rules_may_declare(g->shogi, g->position)) {
        *out++ = SHOGI_WIN;
    }
    return out;
}

static uint32_t all_moves(const Shogi *shogi, const State *state, YomiMove *moves) {
    const Generator g = generator_for(shogi, &state->position, false);
    const ShogiBitboard targets = open_squares(shogi, state);
    YomiMove *out = all_board_moves(&g, targets, moves);
    out = drop_moves(&g, targets & ~g.occupied, out);
    return (uint32_t)(declaration(&g, out) - moves);
}

uint32_t generate_legal(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    return state_of(state)->verdict ? 0 : all_moves(shogi_of(game), state_of(state), moves);
}

/* Captures, pawns' promotions and the declaration. */
uint32_t generate_tactical(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    const Generator g = generator_for(shogi_of(game), shogi_position(state), true);
    const ShogiBitboard theirs = g.position->sides[g.side ^ 1];
    const ShogiBitboard promoting = g.shogi->tables.zones[g.side] & ~g.occupied;
    YomiMove *out = board_moves(&g, theirs, theirs | promoting, moves);
    out = king_moves(&g, theirs, out);
    return (uint32_t)(declaration(&g, out) - moves);
}

/* Unless a check can be discovered, a piece has to arrive where its new self attacks the king. */
static YomiMove *possible_checks(const Generator *g, uint32_t king, ShogiBitboard targets,
                                 YomiMove *out) {
    const ShogiTables *tables = &g->shogi->tables;
    const uint32_t other = g->side ^ 1;
    if (shogi_shields(tables, g->position, other) & g->position->sides[g->side]) {
        return all_board_moves(g, targets, out);
    }
    targets &= shogi_bishop_attacks(tables, king, g->occupied) |
               shogi_rook_attacks(tables, king, g->occupied) |
               tables->reach[shogi_piece(other, SHOGI_KNIGHT)][king];
    return board_moves(g, targets, targets & tables->reach[SHOGI_KING][king], out);
}

uint32_t generate_checks(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    const Generator g = generator_for(shogi_of(game), shogi_position(state), false);
    const uint32_t king = g.position->kings[g.side ^ 1];
    if (king == SHOGI_NOWHERE) {
        return 0;
    }
    const ShogiBitboard targets = open_squares(g.shogi, state_of(state));
    const YomiMove *end = possible_checks(&g, king, targets, moves);
    YomiMove *out = moves;
    for (const YomiMove *move = moves; move < end; move++) {
        *out = *move;
        out += tactics_gives_check(game, state, *move);
    }
    for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
        if (g.position->hands[g.side][type]) {
            const ShogiBitboard squares =
                shogi_attacks(&g.shogi->tables, shogi_piece(g.side ^ 1, type), king, g.occupied) &
                targets & ~g.occupied;
            out = emit(out, type == SHOGI_PAWN ? pawn_drop_squares(&g, squares) : squares,
                       shogi_drop(type, 0), 1);
        }
    }
    return (uint32_t)(out - moves);
}

bool generate_any(const Shogi *shogi, const State *state) {
    const ShogiTables *tables = &shogi->tables;
    const ShogiPosition *position = &state->position;
    const uint32_t side = position->side;
    const uint32_t king = position->kings[side];
    const ShogiBitboard ours = position->sides[side];
    if (!position->in_check) {
        /* A pawn off the king's lines is not pinned. */
        const ShogiBitboard exposed =
            tables->reach[SHOGI_BISHOP][king] | tables->reach[SHOGI_ROOK][king];
        const ShogiBitboard pawns = ours & position->movers[SHOGI_PAWN] & ~exposed;
        if (shogi_pawn_attacks(tables, side, pawns) & ~ours) {
            return true;
        }
    }
    YomiMove moves[MAX_MOVES];
    return safe_squares(shogi, position, ~ours) || all_moves(shogi, state, moves) > 0;
}
