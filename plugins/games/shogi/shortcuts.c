/* Quick answers for a search: a move's legality, repetitions, and mates in one. */
#include "shogi.h"

static bool is_legal(const YomiGame *game, const YomiState *state, YomiMove move) {
    return !rules_objection(shogi_of(game), state_of(state), move);
}

static bool repeats(const YomiGame *game, const YomiState *state, YomiValue *score) {
    (void)game;
    const Step *now = &state_of(state)->steps[state_of(state)->ply];
    if (now->repeats == 0) {
        return false;
    }
    bool checked[2] = {true, true}; /* the side to move, and the other */
    for (const Step *step = now; step == now || step->hash != now->hash; step--) {
        checked[(now - step) % 2] &= step->checker != SHOGI_NOWHERE;
    }
    *score = (YomiValue)((checked[0] - checked[1]) * MAX_SCORE);
    return true;
}

/* The other king, and the squares next to it. */
typedef struct Siege {
    const Shogi *shogi;
    const ShogiPosition *position;
    uint32_t king;
    ShogiBitboard occupied; /* less that king, which shields nothing from a check */
    ShogiBitboard flights;  /* free of its own pieces */
    ShogiBitboard open;     /* those of them that nothing attacks */
} Siege;

/* Whether a move mates. It puts `piece` where a check cannot be blocked. */
static bool mates(const Siege *siege, YomiMove move, uint32_t piece) {
    const ShogiTables *tables = &siege->shogi->tables;
    const ShogiPosition *position = siege->position;
    const uint32_t to = shogi_to(move);
    const ShogiBitboard needed = (siege->open & ~tables->bit[to]) | tables->bit[siege->king];
    if (needed & ~tables->reach[piece][to]) {
        return false;
    }
    const ShogiBitboard left = shogi_is_drop(move) ? 0 : tables->bit[shogi_from(move)];
    const ShogiBitboard occupied = (siege->occupied ^ left) | tables->bit[to];
    if (shogi_attackers(tables, position, position->side ^ 1U, to, occupied) &
        ~tables->bit[siege->king]) {
        return false;
    }
    ShogiBitboard flights =
        (siege->flights | (tables->bit[to] & tables->reach[SHOGI_KING][siege->king])) &
        ~shogi_attacks(tables, piece, to, occupied);
    for (; flights; flights &= flights - 1) {
        if (!(shogi_attackers(tables, position, position->side, shogi_first(flights), occupied) &
              ~left)) {
            return false;
        }
    }
    return !rules_impossibility(siege->shogi, position, move) &&
           !rules_foul(siege->shogi, position, move);
}

static YomiMove mate_by_drop(const Siege *siege, uint32_t type, ShogiBitboard squares) {
    const ShogiPosition *position = siege->position;
    if (!position->hands[position->side][type]) {
        return YOMI_NO_MOVE;
    }
    squares &= siege->shogi->tables.reach[shogi_piece(position->side ^ 1U, type)][siege->king];
    for (squares &= ~siege->occupied; squares; squares &= squares - 1) {
        const YomiMove move = shogi_drop(type, shogi_first(squares));
        if (mates(siege, move, shogi_piece(position->side, type))) {
            return move;
        }
    }
    return YOMI_NO_MOVE;
}

static YomiMove mate_by_move(const Siege *siege, uint32_t to) {
    const ShogiPosition *position = siege->position;
    ShogiBitboard movers =
        shogi_attackers(&siege->shogi->tables, position, position->side, to, siege->occupied);
    for (; movers; movers &= movers - 1) {
        const YomiMove move = shogi_move(shogi_first(movers), to);
        const uint32_t piece = position->board[shogi_from(move)];
        if (shogi_type(piece) < SHOGI_GOLD &&
            mates(siege, move | SHOGI_PROMOTES, piece + SHOGI_PROMOTION)) {
            return move | SHOGI_PROMOTES;
        }
        if (mates(siege, move, piece)) {
            return move;
        }
    }
    return YOMI_NO_MOVE;
}

/* Finds the mates by a guarded piece next to the king, or by a dropped knight: nearly all. */
static YomiMove winning_move(const YomiGame *game, const YomiState *state) {
    const ShogiTables *tables = &shogi_of(game)->tables;
    const ShogiPosition *position = shogi_position(state);
    const uint32_t side = position->side;
    const uint32_t king = position->kings[side ^ 1];
    if (king == SHOGI_NOWHERE) {
        return YOMI_NO_MOVE;
    }
    const ShogiBitboard around = tables->reach[SHOGI_KING][king];
    const ShogiBitboard occupied = shogi_occupied(position) ^ tables->bit[king];
    ShogiBitboard attacked = besieged(shogi_of(game), position, side);
    const ShogiBitboard flights = around & ~position->sides[side ^ 1];
    const Siege siege = {shogi_of(game), position, king, occupied, flights, flights & ~attacked};

    YomiMove move = siege.open ? YOMI_NO_MOVE : mate_by_drop(&siege, SHOGI_KNIGHT, ~around);
    for (uint32_t type = SHOGI_GOLD; attacked && type > SHOGI_PAWN && move == YOMI_NO_MOVE;
         type--) {
        move = mate_by_drop(&siege, type, attacked);
    }
    for (attacked &= ~position->sides[side]; attacked && move == YOMI_NO_MOVE;
         attacked &= attacked - 1) {
        move = mate_by_move(&siege, shogi_first(attacked));
    }
    return move;
}

const YomiShortcuts shogi_shortcuts = {
    .base = {sizeof(YomiShortcuts)},
    .is_legal = is_legal,
    .repeats = repeats,
    .winning_move = winning_move,
};
