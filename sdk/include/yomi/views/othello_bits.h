/* The rules of Othello on bitboards, inline, each in a portable and an AVX2 form.
 *
 * A line runs in one of four directions, whose steps are 1 (along a row), 8 (along a column), and
 * 7 and 9 (diagonals). The portable forms take the directions in turn; AVX2 takes one a lane. A
 * disc on file a or h can be outflanked only along its column. Leaving those discs out of the
 * other directions also stops every run before it wraps round the board. */
#ifndef YOMI_VIEWS_OTHELLO_BITS_H
#define YOMI_VIEWS_OTHELLO_BITS_H

#include <yomi/util/cpu.h>
#include <yomi/views/othello.h>

#if YOMI_X86_64
#include <immintrin.h>
#endif

YOMI_BEGIN_DECLS

#define YOMI_OTHELLO_INNER_FILES UINT64_C(0x7e7e7e7e7e7e7e7e)

/* The seven bits that follow bit 0 at each step. */
#define YOMI_OTHELLO_RAY_1 UINT64_C(0x00000000000000fe)
#define YOMI_OTHELLO_RAY_7 UINT64_C(0x0002040810204080)
#define YOMI_OTHELLO_RAY_8 UINT64_C(0x0101010101010100)
#define YOMI_OTHELLO_RAY_9 UINT64_C(0x8040201008040200)

static inline uint32_t yomi_othello_count(uint64_t squares) {
    return (uint32_t)__builtin_popcountll(squares);
}

/* The lowest square of a set that is not empty. */
static inline uint32_t yomi_othello_first(uint64_t squares) {
    return (uint32_t)__builtin_ctzll(squares);
}

/* The mover's margin in a finished game. Empty squares go to the winner. */
static inline int32_t yomi_othello_margin(uint64_t mover, uint64_t opponent) {
    const int32_t lead = (int32_t)yomi_othello_count(mover) - (int32_t)yomi_othello_count(opponent);
    const int32_t empties = (int32_t)yomi_othello_count(~(mover | opponent));
    return lead > 0 ? lead + empties : lead < 0 ? lead - empties : 0;
}

/* The squares just past each run of `flippable` discs that starts beside one of the mover's. */
static inline uint64_t yomi_othello_run_ends(uint64_t mover, uint64_t flippable, uint32_t step) {
    const uint64_t pairs_up = flippable & (flippable << step);
    const uint64_t pairs_down = pairs_up >> step;
    uint64_t up = flippable & (mover << step);
    uint64_t down = flippable & (mover >> step);
    up |= flippable & (up << step);
    down |= flippable & (down >> step);
    up |= pairs_up & (up << 2 * step);
    down |= pairs_down & (down >> 2 * step);
    up |= pairs_up & (up << 2 * step);
    down |= pairs_down & (down >> 2 * step);
    return (up << step) | (down >> step);
}

/* The squares on which the mover may play. */
static inline uint64_t yomi_othello_moves(uint64_t mover, uint64_t opponent) {
    const uint64_t inner = opponent & YOMI_OTHELLO_INNER_FILES;
    return ~(mover | opponent) &
           (yomi_othello_run_ends(mover, inner, 1) | yomi_othello_run_ends(mover, inner, 7) |
            yomi_othello_run_ends(mover, opponent, 8) | yomi_othello_run_ends(mover, inner, 9));
}

/* The discs outflanked on both sides of a square, in the direction of `ray`. */
static inline uint64_t yomi_othello_line_flips(uint64_t mover, uint64_t flippable, uint32_t square,
                                               uint64_t ray, uint32_t step) {
    const uint64_t above = ray << square;
    const uint64_t stops_above = above & ~flippable;
    const uint64_t anchor_above = stops_above & -stops_above & mover;
    const uint64_t below = (ray << (63 - 7 * step) >> step) >> (63 - square);
    const uint64_t stops_below = below & ~flippable;
    const uint64_t nearest_below = (UINT64_C(1) << 63) >> __builtin_clzll(stops_below | 1);
    const uint64_t anchor_below = nearest_below & stops_below & mover;
    return (above & (anchor_above - (anchor_above != 0))) | (below & (-anchor_below << 1));
}

/* The discs that a move on an empty square turns over; none if it is illegal. */
static inline uint64_t yomi_othello_flips(uint64_t mover, uint64_t opponent, uint32_t square) {
    const uint64_t inner = opponent & YOMI_OTHELLO_INNER_FILES;
    return yomi_othello_line_flips(mover, inner, square, YOMI_OTHELLO_RAY_1, 1) |
           yomi_othello_line_flips(mover, inner, square, YOMI_OTHELLO_RAY_7, 7) |
           yomi_othello_line_flips(mover, opponent, square, YOMI_OTHELLO_RAY_8, 8) |
           yomi_othello_line_flips(mover, inner, square, YOMI_OTHELLO_RAY_9, 9);
}

/* An empty square in line with two discs of different colours is a move for one of them. This
 * finds such a square in nearly every position, at a fraction of the cost of listing moves. */
static inline bool yomi_othello_has_evident_move(uint64_t a, uint64_t b) {
    const uint64_t in_column = (a & b >> 8) | (b & a >> 8);
    const uint64_t in_row = (a & b >> 1) | (b & a >> 1);
    const uint64_t files_b_to_g = YOMI_OTHELLO_INNER_FILES;
    const uint64_t beside = in_column >> 8 | in_column << 16 | (in_row & files_b_to_g) >> 1 |
                            (in_row << 1 & files_b_to_g) << 1;
    return (beside & ~(a | b)) != 0;
}

__attribute__((noinline, unused)) static bool yomi_othello_nobody_moves(uint64_t a, uint64_t b) {
    return (a | b) == UINT64_MAX ||
           (yomi_othello_moves(a, b) == 0 && yomi_othello_moves(b, a) == 0);
}

static inline bool yomi_othello_is_over(const YomiOthelloState *board) {
    return !yomi_othello_has_evident_move(board->mover, board->opponent) &&
           yomi_othello_nobody_moves(board->mover, board->opponent);
}

typedef uint64_t YomiOthelloFindFlips(uint64_t mover, uint64_t opponent, uint32_t square);

/* The state after a legal move, by either form of yomi_othello_flips. */
__attribute__((always_inline)) static inline YomiOthelloState
yomi_othello_after(YomiOthelloFindFlips *find_flips, const YomiOthelloState *board, YomiMove move) {
    YomiOthelloState after = {board->opponent, board->mover, 0, board->player ^ 1, board->played};
    if (move != YOMI_OTHELLO_PASS) {
        after.flipped = find_flips(board->mover, board->opponent, move);
        after.mover ^= after.flipped;
        after.opponent ^= after.flipped ^ UINT64_C(1) << move;
        after.played++;
    }
    return after;
}

#if YOMI_X86_64

/* Four bitboards, one for each direction. The compiler applies operators lane by lane. */
typedef uint64_t YomiOthelloLanes __attribute__((vector_size(32)));

YOMI_AVX2 static inline YomiOthelloLanes yomi_othello_flippable(uint64_t opponent) {
    const YomiOthelloLanes files = {YOMI_OTHELLO_INNER_FILES, YOMI_OTHELLO_INNER_FILES, UINT64_MAX,
                                    YOMI_OTHELLO_INNER_FILES};
    return files & opponent;
}

YOMI_AVX2 static inline uint64_t yomi_othello_join(YomiOthelloLanes lanes) {
    const __m128i halves = _mm_or_si128(_mm256_castsi256_si128((__m256i)lanes),
                                        _mm256_extracti128_si256((__m256i)lanes, 1));
    return (uint64_t)_mm_cvtsi128_si64(_mm_or_si128(halves, _mm_unpackhi_epi64(halves, halves)));
}

YOMI_AVX2 static inline uint64_t yomi_othello_moves_avx2(uint64_t mover, uint64_t opponent) {
    const YomiOthelloLanes step = {1, 7, 8, 9};
    const YomiOthelloLanes movers = {mover, mover, mover, mover};
    const YomiOthelloLanes flippable = yomi_othello_flippable(opponent);
    const YomiOthelloLanes pairs_up = flippable & (flippable << step);
    const YomiOthelloLanes pairs_down = pairs_up >> step;
    YomiOthelloLanes up = flippable & (movers << step);
    YomiOthelloLanes down = flippable & (movers >> step);
    up |= flippable & (up << step);
    down |= flippable & (down >> step);
    up |= pairs_up & (up << 2 * step);
    down |= pairs_down & (down >> 2 * step);
    up |= pairs_up & (up << 2 * step);
    down |= pairs_down & (down >> 2 * step);
    return yomi_othello_join((up << step) | (down >> step)) & ~(mover | opponent);
}

YOMI_AVX2 static inline uint64_t yomi_othello_flips_avx2(uint64_t mover, uint64_t opponent,
                                                         uint32_t square) {
    const YomiOthelloLanes step = {1, 7, 8, 9};
    const YomiOthelloLanes rays = {YOMI_OTHELLO_RAY_1, YOMI_OTHELLO_RAY_7, YOMI_OTHELLO_RAY_8,
                                   YOMI_OTHELLO_RAY_9};
    const YomiOthelloLanes flippable = yomi_othello_flippable(opponent);

    const YomiOthelloLanes above = rays << square;
    const YomiOthelloLanes stops_above = above & ~flippable;
    const YomiOthelloLanes anchor_above = stops_above & -stops_above & mover;
    const YomiOthelloLanes up = above & (anchor_above - 1) & ~(YomiOthelloLanes)(anchor_above == 0);

    /* AVX2 cannot find a lane's highest bit, so each stop shades all that lies beyond it. */
    const YomiOthelloLanes below = (rays << (63 - 7 * step) >> step) >> (63 - square);
    YomiOthelloLanes shade = below & ~flippable;
    shade |= shade >> step;
    shade |= shade >> 2 * step;
    shade |= shade >> 4 * step;
    const YomiOthelloLanes run = below & ~shade;
    const YomiOthelloLanes down = run & ~(YomiOthelloLanes)(((run >> step) & mover) == 0);
    return yomi_othello_join(up | down);
}

#endif

YOMI_END_DECLS
#endif
