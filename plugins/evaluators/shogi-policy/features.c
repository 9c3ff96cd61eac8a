/* Computes the features of a move. Most are crossed with its actor: a type, moved or dropped. */
#include "features.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

enum {
    ACTORS = SHOGI_TYPES + SHOGI_HAND_TYPES,
    STAGES = 4,
    OFFSETS = 9 * 17, /* files apart, and ranks ahead or behind */
    OUTCOMES = 9,
    CONTROLS = 4 * 3
};

const YomiFeatureGroup groups[GROUP_COUNT] = {
    [GROUP_MANNER] = {"manner", ACTORS * 3 * STAGES},
    [GROUP_DESTINATION] = {"destination", ACTORS *SHOGI_HALF_BOARD},
    [GROUP_ORIGIN] = {"origin", SHOGI_TYPES *SHOGI_HALF_BOARD * 9},
    [GROUP_CAPTURE] = {"capture", SHOGI_TYPES *SHOGI_TYPES * 2},
    [GROUP_EXCHANGE] = {"exchange", OUTCOMES * 16},
    [GROUP_CONTROL] = {"control", ACTORS *CONTROLS},
    [GROUP_FLIGHT] = {"flight", SHOGI_TYPES *CONTROLS},
    [GROUP_THREAT] = {"threat", ACTORS *SHOGI_TYPES * 4},
    [GROUP_THEIR_KING] = {"their king", ACTORS *OFFSETS},
    [GROUP_OUR_KING] = {"our king", ACTORS *OFFSETS},
    [GROUP_LAST_MOVE] = {"last move", 2 * OFFSETS},
    [GROUP_AHEAD] = {"ahead", ACTORS *SHOGI_PIECES *SHOGI_PIECES},
};

static void find_attacks(const Scene *scene, uint32_t side, ShogiAttacks *attacks) {
    const ShogiPosition *position = shogi_position(scene->state);
    const ShogiBitboard ring = scene->tables->reach[SHOGI_KING][position->kings[side]];
    shogi_find_attacks(scene->tables, position, side, attacks);
    attacks->twice |= attacks->once & ring;
    attacks->once |= ring;
}

/* Eight squares of a set, as bytes of 0 or 1. */
static uint64_t bytes_of(ShogiBitboard squares, uint32_t first) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    const uint64_t picked = (uint8_t)(squares >> first) * ones & UINT64_C(0x8040201008040201);
    return (picked + 0x7f * ones) >> 7 & ones;
}

/* Unattacked, attacked once, twice or by a pawn; and defended up to twice. A byte for each of eight
 * squares is worked out at once. */
static void find_controls(Scene *scene, const ShogiAttacks *ours, const ShogiAttacks *theirs) {
    for (uint32_t first = 0; first < SHOGI_SQUARES; first += 8) {
        const uint64_t attack = bytes_of(theirs->once, first) +
                                bytes_of(theirs->twice | theirs->by_pawns, first) +
                                bytes_of(theirs->by_pawns, first);
        const uint64_t controls =
            htole64(3 * attack + bytes_of(ours->once, first) + bytes_of(ours->twice, first));
        memcpy(scene->controls + first, &controls, sizeof controls);
    }
}

void scene_set(Scene *scene, const YomiState *state) {
    const ShogiPosition *position = shogi_position(state);
    ShogiAttacks ours;
    ShogiAttacks theirs;
    scene->state = state;
    find_attacks(scene, position->side, &ours);
    find_attacks(scene, position->side ^ 1U, &theirs);
    find_controls(scene, &ours, &theirs);
    scene->shields = shogi_shields(scene->tables, position, position->side ^ 1U);
}

static bool is_attacked(const Scene *scene, uint32_t square) {
    return scene->controls[square] >= 3;
}

/* The exchange is played out only where it is in doubt. A slider may attack through the origin. */
static YomiValue exchange_of(const Scene *scene, YomiMove move) {
    const uint32_t to = shogi_to(move);
    if (!is_attacked(scene, to)) {
        if (shogi_is_drop(move)) {
            return 0;
        }
        if (!is_attacked(scene, shogi_from(move))) {
            return scene->tactics->gain(scene->game, scene->state, move);
        }
    }
    return scene->tactics->exchange(scene->game, scene->state, move);
}

static uint32_t outcome_of(const Scene *scene, YomiMove move) {
    static const YomiValue steps[OUTCOMES - 1] = {-1500, -700, -250, 0, 1, 350, 850, 1500};
    const YomiValue value = exchange_of(scene, move);
    uint32_t outcome = 0;
    for (uint32_t i = 0; i < YOMI_COUNT(steps); i++) {
        outcome += value >= steps[i];
    }
    return outcome;
}

/* Only a piece that shields the other king can discover a check. */
static bool gives_check(const Scene *scene, YomiMove move, ShogiBitboard targets) {
    const ShogiPosition *position = shogi_position(scene->state);
    const ShogiBitboard *bit = scene->tables->bit;
    return !shogi_is_drop(move) && scene->shields & bit[shogi_from(move)]
               ? scene->tactics->gives_check(scene->game, scene->state, move)
               : (targets & bit[position->kings[position->side ^ 1]]) != 0;
}

/* The type of the dearest of the pieces that a move attacks, and whether there are several. */
static uint32_t threat_of(const ShogiPosition *position, ShogiBitboard targets) {
    uint32_t dearest = SHOGI_EMPTY;
    for (ShogiBitboard rest = targets; rest; rest &= rest - 1) {
        const uint32_t type = shogi_type(position->board[shogi_first(rest)]);
        dearest = shogi_worth(type) >= shogi_worth(dearest) ? type : dearest;
    }
    return 2 * dearest + ((targets & (targets - 1)) != 0);
}

/* The feature of a row for where `to` lies from `anchor`, if there is one. */
static uint32_t offset_feature(uint32_t row, uint32_t side, uint32_t anchor, uint32_t to) {
    if (anchor == SHOGI_NOWHERE) {
        return YOMI_NO_FEATURE;
    }
    const uint32_t files = (uint32_t)abs((int32_t)(to / 9) - (int32_t)(anchor / 9));
    return row * OFFSETS + 17 * files + 8 + shogi_seen_by(side, to) % 9 -
           shogi_seen_by(side, anchor) % 9;
}

static uint32_t order_of(uint32_t a, uint32_t b) {
    return a < b ? 0 : a == b ? 1 : 2;
}

/* Both squares are as the mover sees them. */
static uint32_t origin_feature(uint32_t type, uint32_t from, uint32_t to) {
    const bool flips = from / 9 == 4 ? to >= SHOGI_HALF_BOARD : from >= SHOGI_HALF_BOARD;
    from = flips ? shogi_mirrored(from) : from;
    to = flips ? shogi_mirrored(to) : to;
    return (type * SHOGI_HALF_BOARD + from) * 9 + 3 * order_of(to / 9, from / 9) +
           order_of(to % 9, from % 9);
}

/* The piece so many squares in front of `to`, with the mover's as Black's. */
static uint32_t piece_ahead(const ShogiPosition *position, uint32_t to, uint32_t distance) {
    const uint32_t seen = shogi_seen_by(position->side, to);
    if (seen % 9 < distance) {
        return SHOGI_TYPES; /* no piece has this number */
    }
    const uint32_t piece = position->board[shogi_seen_by(position->side, seen - distance)];
    return piece ? piece ^ shogi_piece(position->side, SHOGI_EMPTY) : SHOGI_EMPTY;
}

void scene_describe(const Scene *scene, YomiMove move, uint32_t features[GROUP_COUNT]) {
    const ShogiPosition *position = shogi_position(scene->state);
    const ShogiBitboard *bit = scene->tables->bit;
    const uint32_t side = position->side;
    const bool drops = shogi_is_drop(move);
    const uint32_t from = shogi_from(move);
    const uint32_t to = shogi_to(move);
    const uint32_t piece = shogi_mover(position, move);
    const uint32_t type = shogi_type(piece);
    const uint32_t actor = drops ? SHOGI_TYPES + type : type;
    const uint32_t captured = shogi_type(position->board[to]);
    const uint32_t last =
        position->last_move < SHOGI_WIN ? shogi_to(position->last_move) : SHOGI_NOWHERE;
    const bool may_promote =
        !drops && type < SHOGI_GOLD && scene->tables->zones[side] & (bit[from] | bit[to]);
    const uint32_t manner = shogi_promotion(move) ? 2 : may_promote;
    const uint32_t stage = (uint32_t)shogi_progress(position) * STAGES / (SHOGI_MAX_PROGRESS + 1);
    const ShogiBitboard targets =
        shogi_attacks(scene->tables, piece + shogi_promotion(move), to, shogi_occupied(position)) &
        position->sides[side ^ 1];
    const bool checks = gives_check(scene, move, targets);
    const uint32_t control = scene->controls[to];

    features[GROUP_MANNER] = (actor * 3 + manner) * STAGES + stage;
    features[GROUP_DESTINATION] = actor * SHOGI_HALF_BOARD + shogi_folded(shogi_seen_by(side, to));
    features[GROUP_ORIGIN] =
        drops ? YOMI_NO_FEATURE
              : origin_feature(type, shogi_seen_by(side, from), shogi_seen_by(side, to));
    features[GROUP_CAPTURE] =
        captured ? (type * SHOGI_TYPES + captured) * 2 + (to == last) : YOMI_NO_FEATURE;
    features[GROUP_EXCHANGE] = outcome_of(scene, move) * 16 + 8U * checks +
                               4U * position->in_check + 2U * drops + (captured != SHOGI_EMPTY);
    features[GROUP_CONTROL] = actor * CONTROLS + control;
    features[GROUP_FLIGHT] = drops ? YOMI_NO_FEATURE : type * CONTROLS + scene->controls[from];
    features[GROUP_THREAT] =
        (actor * 2 + is_attacked(scene, to)) * 2 * SHOGI_TYPES + threat_of(position, targets);
    features[GROUP_THEIR_KING] = offset_feature(actor, side, position->kings[side ^ 1], to);
    features[GROUP_OUR_KING] = offset_feature(actor, side, position->kings[side], to);
    features[GROUP_LAST_MOVE] = offset_feature(drops, side, last, to);
    features[GROUP_AHEAD] = (actor * SHOGI_PIECES + piece_ahead(position, to, 1)) * SHOGI_PIECES +
                            piece_ahead(position, to, 2);
}
