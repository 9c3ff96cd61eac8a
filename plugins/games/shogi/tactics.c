/* Checks, gains and static exchange. */
#include "shogi.h"

static bool in_check(const YomiGame *game, const YomiState *state) {
    (void)game;
    return shogi_position(state)->in_check;
}

bool tactics_gives_check(const YomiGame *game, const YomiState *state, YomiMove move) {
    const ShogiTables *tables = &shogi_of(game)->tables;
    const ShogiPosition *position = shogi_position(state);
    if (move == SHOGI_WIN) {
        return false;
    }
    const uint32_t king = position->kings[position->side ^ 1];
    const uint32_t from = shogi_is_drop(move) ? SHOGI_NOWHERE : shogi_from(move);
    const uint32_t to = shogi_to(move);
    const uint32_t piece = shogi_mover(position, move) + shogi_promotion(move);
    const ShogiBitboard others = shogi_occupied(position) ^ tables->bit[from];
    if (tables->reach[piece][to] & tables->bit[king] &&
        !(shogi_between(tables, king, to) & others)) {
        return true;
    }
    /* A discovered check needs a slider behind a piece that leaves the king's line. */
    const uint32_t direction = tables->direction[king][from];
    if (direction == SHOGI_DIRECTIONS || direction == tables->direction[king][to]) {
        return false;
    }
    ShogiBitboard behind =
        shogi_snipers(tables, position, position->side, king) & tables->rays[from][direction];
    for (; behind; behind &= behind - 1) {
        if (!(shogi_between(tables, king, shogi_first(behind)) & others)) {
            return true;
        }
    }
    return false;
}

/* One side loses the piece and the other has it in hand. */
static int32_t capture_gain(uint32_t piece) {
    return shogi_worth(piece) + shogi_worth(shogi_hand_type(piece));
}

static int32_t move_gain(const ShogiPosition *position, YomiMove move) {
    if (move == SHOGI_WIN) {
        return MAX_SCORE;
    }
    const int32_t capture = capture_gain(position->board[shogi_to(move)]);
    if (!shogi_promotion(move)) {
        return capture;
    }
    const uint32_t piece = position->board[shogi_from(move)];
    return capture + shogi_worth(piece + SHOGI_PROMOTION) - shogi_worth(piece);
}

static YomiValue gain(const YomiGame *game, const YomiState *state, YomiMove move) {
    (void)game;
    return (YomiValue)move_gain(shogi_position(state), move);
}

/* The square of the attacker that costs least to lose; the king is the dearest. */
static uint32_t cheapest(const ShogiPosition *position, ShogiBitboard attackers) {
    uint32_t best = shogi_first(attackers);
    uint32_t best_cost = UINT32_MAX;
    for (; attackers; attackers &= attackers - 1) {
        const uint32_t square = shogi_first(attackers);
        const uint32_t cost = (uint32_t)capture_gain(position->board[square]) - 1;
        best = cost < best_cost ? square : best;
        best_cost = cost < best_cost ? cost : best_cost;
    }
    return best;
}

/* Both sides capture with their cheapest piece, promoting where they can, and may stop at any
 * turn. Pins are ignored. */
static YomiValue exchange(const YomiGame *game, const YomiState *state, YomiMove move) {
    const ShogiTables *tables = &shogi_of(game)->tables;
    const ShogiPosition *position = shogi_position(state);
    int32_t gains[40];
    gains[0] = move_gain(position, move);
    if (move == SHOGI_WIN) {
        return (YomiValue)gains[0];
    }
    const uint32_t to = shogi_to(move);
    uint32_t from = shogi_is_drop(move) ? SHOGI_NOWHERE : shogi_from(move);
    uint32_t standing = shogi_mover(position, move) + shogi_promotion(move);
    ShogiBitboard occupied = shogi_occupied(position);
    uint32_t depth = 0;
    for (uint32_t side = position->side ^ 1U;; side ^= 1) {
        occupied ^= tables->bit[from];
        const ShogiBitboard attackers =
            shogi_attackers(tables, position, side, to, occupied) & occupied;
        if (!attackers) {
            break;
        }
        if (shogi_type(standing) == SHOGI_KING) {
            depth -= depth > 0; /* the king could not have captured */
            break;
        }
        from = cheapest(position, attackers);
        const uint32_t piece = position->board[from];
        const bool promotes = shogi_type(piece) < SHOGI_GOLD &&
                              (tables->zones[side] & (tables->bit[from] | tables->bit[to]));
        gains[++depth] = capture_gain(standing) - shogi_worth(piece);
        standing = promotes ? piece + SHOGI_PROMOTION : piece;
        gains[depth] += shogi_worth(standing);
    }
    for (; depth > 0; depth--) {
        gains[depth - 1] -= gains[depth] > 0 ? gains[depth] : 0;
    }
    return (YomiValue)gains[0];
}

const YomiTactics shogi_tactics = {
    .base = {sizeof(YomiTactics)},
    .in_check = in_check,
    .gives_check = tactics_gives_check,
    .tactical_moves = generate_tactical,
    .checking_moves = generate_checks,
    .gain = gain,
    .exchange = exchange,
};
