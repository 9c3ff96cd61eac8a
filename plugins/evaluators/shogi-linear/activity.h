/* The terms that come from attacks: the kings' safety, threats and mobility. It is all inline so
 * that it can be compiled once more for processors that count bits in one instruction. */
#ifndef SHOGI_LINEAR_ACTIVITY_H
#define SHOGI_LINEAR_ACTIVITY_H

#include "linear.h"

enum { MAX_ACTIVITY = 110 };

/* Takes one side's terms: it lists them if it has a list, and otherwise adds up their weights. */
typedef struct Tally {
    uint32_t *list;
    const Sum *weights; /* from FIRST_ACTIVITY on */
    Sum sum;
} Tally;

SHOGI_INLINE void note_if(Tally *tally, bool wanted, size_t term) {
    if (tally->list) {
        *tally->list = (uint32_t)term;
        tally->list += wanted;
    } else {
        tally->sum += tally->weights[term - FIRST_ACTIVITY] & -(Sum)wanted;
    }
}

SHOGI_INLINE void note(Tally *tally, size_t term) {
    note_if(tally, true, term);
}

/* A position from one side. */
typedef struct Outlook {
    const Linear *linear;
    const ShogiPosition *position;
    uint32_t side;
    uint32_t to_move;
    const ShogiAttacks *ours, *theirs;
} Outlook;

/* The five by five squares around the king, as five bits in every nine. */
SHOGI_INLINE uint64_t window(ShogiBitboard squares, uint32_t king) {
    return (uint64_t)(squares << 20 >> king);
}

/* Spreads the five bits of a window's file over five bytes. */
SHOGI_INLINE uint64_t spread(uint64_t bits, uint32_t file) {
    return (bits >> 9 * file & 31) * 0x10204081 & 0x0101010101;
}

/* A term for each square near the king. Its state counts up to two attackers, up to two defenders
 * and whose piece stands there; the last state is off the board. Returns the sum of the attackers.
 */
SHOGI_INLINE uint32_t zone_terms(const Outlook *o, uint32_t king, Tally *tally) {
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
            note(tally, zone_term(o->side, file, rank) + (states >> 8 * rank & 255));
        }
    }
    return (uint32_t)(__builtin_popcountll(attacked) + __builtin_popcountll(attacked_twice));
}

typedef uint32_t ZoneTerms(const Outlook *o, uint32_t king, Tally *tally);

SHOGI_INLINE uint32_t pressure_term(const Outlook *o, uint32_t attackers) {
    const uint8_t *hand = o->position->hands[o->side ^ 1];
    const int32_t arsenal = (hand[SHOGI_PAWN] > 0) + hand[SHOGI_LANCE] + hand[SHOGI_KNIGHT] +
                            2 * (hand[SHOGI_SILVER] + hand[SHOGI_GOLD] + hand[SHOGI_BISHOP]) +
                            3 * hand[SHOGI_ROOK];
    return TERM(
        pressure[at_most(attackers, MAX_PRESSURE)][at_most((uint32_t)arsenal / 2, MAX_ARSENAL)]);
}

SHOGI_INLINE void king_terms(const Outlook *o, uint32_t king, Tally *tally) {
    const ShogiTables *tables = o->linear->tables;
    const ShogiPosition *position = o->position;
    const ShogiBitboard occupied = shogi_occupied(position);
    const ShogiBitboard ring = tables->reach[SHOGI_KING][king];
    const ShogiBitboard attacked = ring & o->theirs->once;
    const uint32_t escapes = shogi_count(ring & ~attacked & ~position->sides[o->side]);
    note(tally, TERM(escapes[o->to_move][escapes][shogi_count(attacked)]));

    const uint32_t weak = at_most(shogi_count(attacked & ~o->ours->once), 3);
    const ShogiBitboard safe = ~occupied & ~o->ours->once & (attacked | ~ring);
#pragma GCC unroll 7
    for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
        const bool in_hand = position->hands[o->side ^ 1][type] > 0;
        note_if(tally, in_hand, TERM(weaknesses[o->to_move][weak][type]));
        note_if(tally,
                (shogi_attacks(tables, shogi_piece(o->side, type), king, occupied) & safe) != 0,
                TERM(safe_drop_check[o->to_move][type][in_hand]));
    }
    for (ShogiBitboard s = shogi_shields(tables, position, o->side); s; s &= s - 1) {
        note(tally, TERM(shield[kind_of(o->side, position->board[shogi_first(s)])]));
    }
}

SHOGI_INLINE void piece_terms(const Outlook *o, Tally *tally) {
    const ShogiTables *tables = o->linear->tables;
    const ShogiPosition *position = o->position;
    const uint32_t king = position->kings[o->side];
    const ShogiBitboard pieces = position->sides[o->side] ^ tables->bit[king];
    const ShogiBitboard defended = o->ours->once | tables->reach[SHOGI_KING][king];
    const ShogiBitboard attacked =
        o->theirs->once | tables->reach[SHOGI_KING][position->kings[o->side ^ 1]];
    for (ShogiBitboard s = pieces & attacked; s; s &= s - 1) {
        const ShogiBitboard bit = s & -s;
        const uint32_t by = !(bit & o->theirs->by_pawns) * (2U - !(bit & o->theirs->twice));
        note(tally, TERM(threatened[o->to_move][shogi_type(position->board[shogi_first(s)])]
                                   [(bit & defended) != 0][by]));
    }
    for (ShogiBitboard s = pieces & ~attacked & ~defended & ~position->movers[SHOGI_PAWN]; s;
         s &= s - 1) {
        note(tally, TERM(loose[shogi_type(position->board[shogi_first(s)])]));
    }
    for (uint32_t i = 0; i < o->ours->sliders; i++) {
        const uint32_t type = o->ours->slider_types[i];
        const ShogiBitboard moves = o->ours->slides[i] & ~position->sides[o->side];
        note(tally, TERM(mobility[type][shogi_count(moves)]));
        note(tally, TERM(safe_mobility[type][shogi_count(moves & ~attacked)]));
    }
    const uint8_t *hand = position->hands[o->side ^ 1];
    const ShogiBitboard holes = tables->zones[o->side ^ 1] & ~defended & ~shogi_occupied(position);
    note(tally,
         TERM(holes[(hand[SHOGI_BISHOP] > 0) + 2 * (hand[SHOGI_ROOK] > 0)][shogi_count(holes)]));
    note(tally, TERM(invasion[shogi_count(tables->zones[o->side] & o->ours->once)]));
    note(tally, TERM(tempo[o->to_move]));
}

/* `zone` is zone_terms, or a faster equal. */
SHOGI_INLINE void find_activity(const Linear *linear, const ShogiPosition *position,
                                ZoneTerms *zone, Tally *black, Tally *white) {
    ShogiAttacks attacks[2];
    shogi_find_attacks(linear->tables, position, SHOGI_BLACK, &attacks[SHOGI_BLACK]);
    shogi_find_attacks(linear->tables, position, SHOGI_WHITE, &attacks[SHOGI_WHITE]);
#pragma GCC unroll 2
    for (uint32_t side = 0; side < 2; side++) {
        const Outlook outlook = {linear,         position,          side, side == position->side,
                                 &attacks[side], &attacks[side ^ 1]};
        Tally *tally = side == SHOGI_BLACK ? black : white;
        piece_terms(&outlook, tally);
        if (position->kings[side] != SHOGI_NOWHERE) {
            note(tally, pressure_term(&outlook, zone(&outlook, position->kings[side], tally)));
            king_terms(&outlook, position->kings[side], tally);
        }
    }
}

#endif
