/* The rules that take more than a piece's gait: fouls, the declaration and the result. */
#include "shogi.h"

static uint32_t points_of(uint32_t piece) {
    const uint32_t type = shogi_hand_type(piece);
    return type == SHOGI_BISHOP || type == SHOGI_ROOK ? 5 : type != SHOGI_EMPTY;
}

static uint32_t count_points(const ShogiPosition *position, uint32_t side, ShogiBitboard squares) {
    uint32_t points = 0;
    for (squares &= position->sides[side]; squares; squares &= squares - 1) {
        points += points_of(position->board[shogi_first(squares)]);
    }
    for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
        points += position->hands[side][type] * points_of(type);
    }
    return points;
}

/* The 27-point rule of computer tournaments: the king and ten more pieces stand in the zone, out
 * of check, and with the hand they make 28 points for Black or 27 for White. */
bool rules_may_declare(const Shogi *shogi, const ShogiPosition *position) {
    const uint32_t side = position->side;
    const ShogiBitboard zone = shogi->tables.zones[side];
    if (position->in_check || !(zone & shogi->tables.bit[position->kings[side]]) ||
        shogi_count(zone & position->sides[side]) < 11) {
        return false;
    }
    const uint32_t points = count_points(position, side, zone);
    if (side == SHOGI_BLACK) {
        return points >= 28;
    }
    /* White also counts the pieces that it gave as a handicap. */
    const ShogiBitboard all = shogi_occupied(position);
    const uint32_t given =
        54 - count_points(position, SHOGI_BLACK, all) - count_points(position, SHOGI_WHITE, all);
    return points + given >= 27;
}

/* Whether a move of `side` leaves its king attacked, if the pieces stood on `occupied`. */
static bool exposes_king(const Shogi *shogi, const ShogiPosition *position, uint32_t side,
                         YomiMove move, ShogiBitboard occupied) {
    const ShogiTables *tables = &shogi->tables;
    const uint32_t from = shogi_is_drop(move) ? SHOGI_NOWHERE : shogi_from(move);
    const uint32_t to = shogi_to(move);
    const bool by_king = from != SHOGI_NOWHERE && from == position->kings[side];
    occupied = (occupied ^ tables->bit[from]) | tables->bit[to];
    return shogi_attackers(tables, position, side ^ 1, by_king ? to : position->kings[side],
                           occupied) &
           ~tables->bit[to];
}

/* Whether a pawn dropped on `to`, in front of the other king, would mate. */
bool rules_pawn_drop_mates(const Shogi *shogi, const ShogiPosition *position, uint32_t to) {
    const ShogiTables *tables = &shogi->tables;
    const uint32_t other = position->side ^ 1U;
    const uint32_t king = position->kings[other];
    const ShogiBitboard occupied = shogi_occupied(position) | tables->bit[to];
    for (ShogiBitboard s = shogi_attackers(tables, position, other, to, occupied); s; s &= s - 1) {
        if (!exposes_king(shogi, position, other, shogi_move(shogi_first(s), to), occupied)) {
            return false;
        }
    }
    for (ShogiBitboard s = tables->reach[SHOGI_KING][king] & ~position->sides[other]; s;
         s &= s - 1) {
        if (!exposes_king(shogi, position, other, shogi_move(king, shogi_first(s)), occupied)) {
            return false;
        }
    }
    return true;
}

const char *rules_impossibility(const Shogi *shogi, const ShogiPosition *position, YomiMove move) {
    const ShogiTables *tables = &shogi->tables;
    const uint32_t side = position->side;
    const uint32_t from = shogi_from(move);
    const ShogiBitboard target = tables->bit[shogi_to(move)];
    if (shogi_is_drop(move)) {
        if (!position->hands[side][shogi_dropped_type(move)]) {
            return "that piece is not in hand";
        }
        return target & shogi_occupied(position) ? "the square is not empty" : NULL;
    }
    if (!(position->sides[side] & tables->bit[from])) {
        return "the side to move has no piece on that square";
    }
    const uint32_t piece = position->board[from];
    if (!(shogi_attacks(tables, piece, from, shogi_occupied(position)) & target &
          ~position->sides[side])) {
        return "the piece cannot move there";
    }
    const bool may_promote =
        shogi_type(piece) < SHOGI_GOLD && (tables->zones[side] & (target | tables->bit[from]));
    return shogi_promotion(move) && !may_promote ? "the piece cannot promote" : NULL;
}

const char *rules_foul(const Shogi *shogi, const ShogiPosition *position, YomiMove move) {
    const ShogiTables *tables = &shogi->tables;
    const uint32_t side = position->side;
    const uint32_t to = shogi_to(move);
    const uint32_t piece = shogi_mover(position, move) + shogi_promotion(move);
    if (!(shogi->alive[piece] & tables->bit[to])) {
        return "the piece would have no move left";
    }
    if (exposes_king(shogi, position, side, move, shogi_occupied(position))) {
        return "it leaves the king in check";
    }
    if (move != shogi_drop(SHOGI_PAWN, to)) {
        return NULL;
    }
    if (tables->files[to / 9] & position->movers[SHOGI_PAWN] & position->sides[side]) {
        return "it puts two pawns on a file";
    }
    const bool checks = tables->reach[piece][to] & tables->bit[position->kings[side ^ 1]];
    return checks && rules_pawn_drop_mates(shogi, position, to) ? "it mates by a pawn drop" : NULL;
}

const char *rules_objection(const Shogi *shogi, const State *state, YomiMove move) {
    const ShogiPosition *position = &state->position;
    if (state->verdict == VERDICT_CAPPED) {
        return "the game has reached its move cap; raise the game's option 'cap'";
    }
    if (state->verdict != VERDICT_NONE) {
        return state->verdict == VERDICT_DECLARED ? "the game has ended by declaration"
                                                  : "the game has ended by repetition";
    }
    if (move == SHOGI_WIN) {
        return rules_may_declare(shogi, position) ? NULL : "the terms of a declaration are not met";
    }
    const char *reason = rules_impossibility(shogi, position, move);
    return reason ? reason : rules_foul(shogi, position, move);
}

bool rules_is_over(const YomiGame *game, const YomiState *state) {
    return state_of(state)->verdict || !generate_any(shogi_of(game), state_of(state));
}

/* A side without a move loses, in check or not, and also on the last move before the cap. */
YomiValue rules_score(const YomiGame *game, const YomiState *state) {
    switch (state_of(state)->verdict) {
    case VERDICT_REPEATED:
        return 0;
    case VERDICT_CHECKED_FOREVER:
        return MAX_SCORE;
    case VERDICT_CAPPED:
        return generate_any(shogi_of(game), state_of(state)) ? 0 : -MAX_SCORE;
    default:
        return -MAX_SCORE;
    }
}
