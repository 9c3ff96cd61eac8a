/* The terms that come from attacks: the kings' safety, threats and mobility. It is all inline so
 * that it can be compiled once more for processors that count bits in one instruction. */
#ifndef SHOGI_LINEAR_ACTIVITY_H
#define SHOGI_LINEAR_ACTIVITY_H

#include "terms.h"

#define INLINE static inline __attribute__((always_inline))

enum { MAX_ACTIVITY = 112 };

/* One side's terms. */
typedef struct Activity {
    uint32_t count;
    uint32_t terms[MAX_ACTIVITY];
} Activity;

/* A position from one side. */
typedef struct Outlook {
    const ShogiTables *tables;
    const ShogiPosition *position;
    uint32_t side;
    uint32_t to_move;
    const ShogiAttacks *ours, *theirs;
} Outlook;

/* The five by five squares around the king, as five bits in every nine. */
INLINE uint64_t window(ShogiBitboard squares, uint32_t king) {
    return (uint64_t)(squares << 20 >> king);
}

/* Spreads the five bits of a window's file over five bytes. */
INLINE uint64_t spread(uint64_t bits, uint32_t file) {
    return (bits >> 9 * file & 31) * 0x10204081 & 0x0101010101;
}

/* A term for each square near the king. Its state counts up to two attackers, up to two defenders
 * and whose piece stands there; the last state is off the board. One more term sums up the
 * pressure. */
INLINE uint32_t *zone_terms(const Outlook *o, uint32_t king, uint32_t *out) {
    const uint64_t ranks = (0x7fcU >> king % 9 & 31) * UINT64_C(0x1008040201);
    const uint64_t inside = window(((ShogiBitboard)1 << SHOGI_SQUARES) - 1, king) & ranks;
    const uint64_t attacked = window(o->theirs->once, king) & inside;
    const uint64_t attacked_twice = window(o->theirs->twice, king) & inside;
    const uint64_t defended = window(o->ours->once, king) & inside;
    const uint64_t defended_twice = window(o->ours->twice, king) & inside;
    const uint64_t friends = window(o->position->sides[o->side], king) & inside;
    const uint64_t foes = window(o->position->sides[o->side ^ 1], king) & inside;
#pragma GCC unroll 5
    for (uint32_t file = 0; file < 5; file++) {
        const uint64_t states = spread(attacked, file) + spread(attacked_twice, file) +
                                3 * (spread(defended, file) + spread(defended_twice, file)) +
                                9 * spread(friends, file) + 18 * spread(foes, file) +
                                27 * spread(~inside, file);
#pragma GCC unroll 5
        for (uint32_t rank = 0; rank < 5; rank++) {
            *out++ = TERM(zone[abs((int32_t)file - 2)][o->side == SHOGI_BLACK ? rank : 4 - rank]
                              [states >> 8 * rank & 255]);
        }
    }
    const uint8_t *hand = o->position->hands[o->side ^ 1];
    const uint32_t arsenal =
        (uint32_t)((hand[SHOGI_PAWN] > 0) + hand[SHOGI_LANCE] + hand[SHOGI_KNIGHT] +
                   2 * (hand[SHOGI_SILVER] + hand[SHOGI_GOLD] + hand[SHOGI_BISHOP]) +
                   3 * hand[SHOGI_ROOK]);
    const uint32_t pressure =
        (uint32_t)(__builtin_popcountll(attacked) + __builtin_popcountll(attacked_twice));
    *out++ = TERM(pressure[at_most(pressure, MAX_PRESSURE)][at_most(arsenal / 2, MAX_ARSENAL)]);
    return out;
}

INLINE uint32_t *king_terms(const Outlook *o, uint32_t king, uint32_t *out) {
    const ShogiTables *tables = o->tables;
    const ShogiPosition *position = o->position;
    const ShogiBitboard occupied = shogi_occupied(position);
    const ShogiBitboard ring = tables->reach[SHOGI_KING][king];
    const ShogiBitboard attacked = ring & o->theirs->once;
    const uint32_t escapes = shogi_count(ring & ~attacked & ~position->sides[o->side]);
    *out++ = TERM(escapes[o->to_move][escapes][shogi_count(attacked)]);

    const uint32_t weak = at_most(shogi_count(attacked & ~o->ours->once), 3);
    const ShogiBitboard safe = ~occupied & ~o->ours->once & (attacked | ~ring);
#pragma GCC unroll 7
    for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
        const bool in_hand = position->hands[o->side ^ 1][type] > 0;
        *out = TERM(weaknesses[o->to_move][weak][type]);
        out += in_hand;
        *out = TERM(safe_drop_check[o->to_move][type][in_hand]);
        out += (shogi_attacks(tables, shogi_piece(o->side, type), king, occupied) & safe) != 0;
    }
    for (ShogiBitboard s = shogi_shields(tables, position, o->side); s; s &= s - 1) {
        *out++ = TERM(shield[kind_of(o->side, position->board[shogi_first(s)])]);
    }
    return out;
}

INLINE uint32_t *piece_terms(const Outlook *o, uint32_t *out) {
    const ShogiTables *tables = o->tables;
    const ShogiPosition *position = o->position;
    const uint32_t king = position->kings[o->side];
    const ShogiBitboard pieces = position->sides[o->side] ^ tables->bit[king];
    const ShogiBitboard defended = o->ours->once | tables->reach[SHOGI_KING][king];
    const ShogiBitboard attacked =
        o->theirs->once | tables->reach[SHOGI_KING][position->kings[o->side ^ 1]];
    for (ShogiBitboard s = pieces & attacked; s; s &= s - 1) {
        const ShogiBitboard bit = s & -s;
        const uint32_t by = bit & o->theirs->by_pawns ? 0 : bit & o->theirs->twice ? 2 : 1;
        *out++ = TERM(threatened[o->to_move][shogi_type(position->board[shogi_first(s)])]
                                [(bit & defended) != 0][by]);
    }
    for (ShogiBitboard s = pieces & ~attacked & ~defended & ~position->movers[SHOGI_PAWN]; s;
         s &= s - 1) {
        *out++ = TERM(loose[shogi_type(position->board[shogi_first(s)])]);
    }
    for (uint32_t i = 0; i < o->ours->sliders; i++) {
        const uint32_t type = o->ours->slider_types[i];
        const ShogiBitboard moves = o->ours->slides[i] & ~position->sides[o->side];
        *out++ = TERM(mobility[type][shogi_count(moves)]);
        *out++ = TERM(safe_mobility[type][shogi_count(moves & ~attacked)]);
    }
    const uint8_t *hand = position->hands[o->side ^ 1];
    const ShogiBitboard holes = tables->zones[o->side ^ 1] & ~defended & ~shogi_occupied(position);
    *out++ = TERM(holes[(hand[SHOGI_BISHOP] > 0) + 2 * (hand[SHOGI_ROOK] > 0)][shogi_count(holes)]);
    *out++ = TERM(invasion[shogi_count(tables->zones[o->side] & o->ours->once)]);
    *out++ = TERM(tempo[o->to_move]);
    return out;
}

INLINE void find_activity(const ShogiTables *tables, const ShogiPosition *position,
                          Activity activity[2]) {
    ShogiAttacks attacks[2];
    shogi_find_attacks(tables, position, SHOGI_BLACK, &attacks[SHOGI_BLACK]);
    shogi_find_attacks(tables, position, SHOGI_WHITE, &attacks[SHOGI_WHITE]);
#pragma GCC unroll 2
    for (uint32_t side = 0; side < 2; side++) {
        const Outlook outlook = {tables,         position,          side, side == position->side,
                                 &attacks[side], &attacks[side ^ 1]};
        uint32_t *out = piece_terms(&outlook, activity[side].terms);
        if (position->kings[side] != SHOGI_NOWHERE) {
            out = zone_terms(&outlook, position->kings[side], out);
            out = king_terms(&outlook, position->kings[side], out);
        }
        activity[side].count = (uint32_t)(out - activity[side].terms);
    }
}

#endif
