/* Evaluates: carries the sums of the local terms from move to move, and adds the activity. That
 * step is compiled twice, around a portable and an AVX2 way to read the squares near a king. */
#include "activity.h"

#include <yomi/util/cpu.h>

#if YOMI_X86_64
#include <immintrin.h>
#endif

enum { MAX_VALUE = 25000 }; /* below the score of a won game */

typedef struct Accumulator {
    uint8_t board[9 + 2 * PAIR_FILES][16]; /* with margins, so that any window fits */
    Sum alone;                             /* for Black */
    Sum by_king[2];                        /* for that king's side */
} Accumulator;

/* The pairs that a piece on a square would form. These scalar loads beat AVX2's gather. */
static Sum sum_pairs(const Model *model, const Accumulator *sums, uint32_t piece, uint32_t square) {
    const uint8_t(*window)[16] = &sums->board[square / 9];
    const size_t top = square % 9;
    const Sum(*paired)[WINDOW_RANKS][SHOGI_PIECES] = model->paired[piece];
    Sum sum = 0;
#pragma GCC unroll 5
    for (size_t file = 0; file < WINDOW_FILES; file++) {
#pragma GCC unroll 7
        for (size_t rank = 0; rank < WINDOW_RANKS; rank++) {
            sum += paired[file][rank][window[file][top + rank]];
        }
    }
    return sum;
}

SHOGI_INLINE uint8_t *cell(Accumulator *sums, uint32_t square) {
    return &sums->board[PAIR_FILES + square / 9][PAIR_RANKS + square % 9];
}

SHOGI_INLINE uint32_t king_of(const ShogiPosition *position, uint32_t side) {
    const uint32_t king = position->kings[side];
    return king == SHOGI_NOWHERE ? king : shogi_seen_by(side, king);
}

SHOGI_INLINE Sum placed_by_king(const Model *model, const ShogiPosition *position, uint32_t side,
                                uint32_t piece, uint32_t square) {
    return widened(model->placed_by_king[king_of(position, side)][piece ^ shogi_piece(side, 0)]
                                        [shogi_seen_by(side, square)]);
}

SHOGI_INLINE Sum held_by_king(const Model *model, const ShogiPosition *position, uint32_t side,
                              uint32_t piece, uint32_t nth) {
    return widened(model->held_by_king[king_of(position, side)][piece ^ shogi_piece(side, 0)]
                                      [at_most(nth, HAND_SLOTS - 1)]);
}

/* Puts a piece on the board (+1) or takes it off (-1). */
SHOGI_INLINE void place(const Model *model, const ShogiPosition *position, Accumulator *sums,
                        int32_t sign, uint32_t piece, uint32_t square) {
    *cell(sums, square) = SHOGI_EMPTY;
    sums->alone += sign * sum_pairs(model, sums, piece, square);
    *cell(sums, square) = (uint8_t)(sign > 0 ? piece : SHOGI_EMPTY);
    sums->alone += sign * model->placed[piece][square];
    sums->by_king[0] += sign * placed_by_king(model, position, 0, piece, square);
    sums->by_king[1] += sign * placed_by_king(model, position, 1, piece, square);
}

SHOGI_INLINE void hold(const Model *model, const ShogiPosition *position, Accumulator *sums,
                       int32_t sign, uint32_t piece, uint32_t nth) {
    sums->alone += sign * model->held[piece][at_most(nth, HAND_SLOTS - 1)];
    sums->by_king[0] += sign * held_by_king(model, position, 0, piece, nth);
    sums->by_king[1] += sign * held_by_king(model, position, 1, piece, nth);
}

static Sum sum_by_king(const Model *model, const ShogiPosition *position, uint32_t side) {
    Sum sum = 0;
    for (ShogiBitboard rest = shogi_occupied(position); rest; rest &= rest - 1) {
        const uint32_t square = shogi_first(rest);
        sum += placed_by_king(model, position, side, position->board[square], square);
    }
    for (uint32_t owner = 0; owner < 2; owner++) {
        for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
            for (uint32_t nth = 0; nth < position->hands[owner][type]; nth++) {
                sum += held_by_king(model, position, side, shogi_piece(owner, type), nth);
            }
        }
    }
    return sum;
}

SHOGI_INLINE void refresh(const Linear *linear, const ShogiPosition *position, Accumulator *sums) {
    memset(sums, 0, sizeof *sums);
    for (ShogiBitboard rest = shogi_occupied(position); rest; rest &= rest - 1) {
        const uint32_t square = shogi_first(rest);
        place(linear->model, position, sums, 1, position->board[square], square);
    }
    for (uint32_t owner = 0; owner < 2; owner++) {
        for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
            for (uint32_t nth = 0; nth < position->hands[owner][type]; nth++) {
                hold(linear->model, position, sums, 1, shogi_piece(owner, type), nth);
            }
        }
    }
}

/* `position` is the one after the move. */
SHOGI_INLINE void update(const Linear *linear, const ShogiPosition *position, YomiMove move,
                         Accumulator *sums) {
    if (move >= SHOGI_WIN) { /* or the null move */
        return;
    }
    const Model *model = linear->model;
    const uint32_t side = position->side ^ 1U;
    const uint32_t to = shogi_to(move);
    const uint32_t piece = position->board[to];
    if (shogi_is_drop(move)) {
        hold(model, position, sums, -1, piece, position->hands[side][shogi_dropped_type(move)]);
    } else {
        place(model, position, sums, -1, piece - shogi_promotion(move), shogi_from(move));
    }
    if (position->captured) {
        const uint32_t type = shogi_hand_type(position->captured);
        place(model, position, sums, -1, position->captured, to);
        hold(model, position, sums, 1, shogi_piece(side, type), position->hands[side][type] - 1U);
    }
    place(model, position, sums, 1, piece, to);
    if (shogi_type(piece) == SHOGI_KING) {
        sums->by_king[side] = sum_by_king(model, position, side);
    }
}

SHOGI_INLINE YomiValue evaluate(const Linear *linear, const ShogiPosition *position,
                                const Accumulator *sums, ZoneTerms *zone) {
    Tally black = {NULL, linear->model->activity, sums->by_king[SHOGI_BLACK]};
    Tally white = {NULL, linear->model->activity, sums->by_king[SHOGI_WHITE]};
    find_activity(linear, position, zone, &black, &white);
    const Sum total = sums->alone + black.sum - white.sum;
    const int64_t mean = (int32_t)total;
    const int64_t slope = (total - mean) / (INT64_C(1) << 32);
    const int64_t phase = 2 * shogi_progress(position) - SHOGI_MAX_PROGRESS;
    const int64_t value = (mean * SHOGI_MAX_PROGRESS + slope * phase) * sign_of(position->side) /
                          ((int64_t)SHOGI_MAX_PROGRESS * PARTS_PER_CENTIPAWN);
    return (YomiValue)(value < -MAX_VALUE ? -MAX_VALUE : value > MAX_VALUE ? MAX_VALUE : value);
}

static void refresh_sums(YomiEvaluator *evaluator, const YomiState *state, YomiAccumulator *sums) {
    refresh((Linear *)evaluator, shogi_position(state), (Accumulator *)sums);
}

static void update_sums(YomiEvaluator *evaluator, const YomiAccumulator *from, YomiMove move,
                        const YomiState *child, YomiAccumulator *to) {
    memcpy(to, from, sizeof(Accumulator));
    update((Linear *)evaluator, shogi_position(child), move, (Accumulator *)to);
}

static YomiValue portable_evaluate(YomiEvaluator *evaluator, const YomiState *state,
                                   const YomiAccumulator *sums) {
    return evaluate((Linear *)evaluator, shogi_position(state), (const Accumulator *)sums,
                    zone_terms);
}

static const YomiIncremental portable = {
    {sizeof portable}, sizeof(Accumulator), refresh_sums, update_sums, portable_evaluate};

#if YOMI_X86_64

/* Gives `amount` in the lane of each square near the king that is in the set, and 0 in the
 * others. */
YOMI_AVX2 SHOGI_INLINE __m256i lanes_of(ShogiBitboard squares, const ZoneMap *map, int8_t amount) {
    const __m256i whole =
        _mm256_broadcastsi128_si256(_mm_set_epi64x((int64_t)(squares >> 64), (int64_t)squares));
    const __m256i bytes = _mm256_shuffle_epi8(whole, *(const __m256i *)map->bytes);
    const __m256i absent =
        _mm256_cmpeq_epi8(bytes & *(const __m256i *)map->bits, _mm256_setzero_si256());
    return _mm256_andnot_si256(absent, _mm256_set1_epi8(amount));
}

YOMI_AVX2 SHOGI_INLINE uint32_t avx2_zone(const Outlook *o, uint32_t king, Tally *tally) {
    const Model *model = o->linear->model;
    const ZoneMap *map = &model->zone_maps[king];
    const ShogiBitboard *sides = o->position->sides;
    const __m256i zero = _mm256_setzero_si256();
    const __m256i attacked = lanes_of(o->theirs->once, map, -1);
    const __m256i attacked_twice = lanes_of(o->theirs->twice, map, -1);
    __m256i states = _mm256_cmpeq_epi8(*(const __m256i *)map->bits, zero) & _mm256_set1_epi8(27);
    states = _mm256_sub_epi8(states, _mm256_add_epi8(attacked, attacked_twice));
    states = _mm256_add_epi8(states, lanes_of(o->ours->once, map, 3));
    states = _mm256_add_epi8(states, lanes_of(o->ours->twice, map, 3));
    states = _mm256_add_epi8(states, lanes_of(sides[o->side], map, 9) |
                                         lanes_of(sides[o->side ^ 1], map, 18));
    uint8_t lanes[ZONE_LANES];
    _mm256_storeu_si256((__m256i *)lanes, states);
#pragma GCC unroll 25
    for (uint32_t lane = 0; lane < ZONE_SQUARES; lane++) {
        note(tally, (size_t)zone_term(o->side, lane / 5, lane % 5) + lanes[lane]);
    }
    return (uint32_t)(__builtin_popcount((uint32_t)_mm256_movemask_epi8(attacked)) +
                      __builtin_popcount((uint32_t)_mm256_movemask_epi8(attacked_twice)));
}

YOMI_AVX2 static YomiValue avx2_evaluate(YomiEvaluator *evaluator, const YomiState *state,
                                         const YomiAccumulator *sums) {
    return evaluate((Linear *)evaluator, shogi_position(state), (const Accumulator *)sums,
                    avx2_zone);
}

static const YomiIncremental avx2 = {
    {sizeof avx2}, sizeof(Accumulator), refresh_sums, update_sums, avx2_evaluate};

#endif

const YomiIncremental *sums_choose(void) {
#if YOMI_X86_64
    if (yomi_cpu_has_avx2()) {
        return &avx2;
    }
#endif
    return &portable;
}

YomiValue sums_evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    const YomiIncremental *incremental = ((Linear *)evaluator)->incremental;
    Accumulator sums;
    incremental->refresh(evaluator, state, (YomiAccumulator *)&sums);
    return incremental->evaluate(evaluator, state, (YomiAccumulator *)&sums);
}
