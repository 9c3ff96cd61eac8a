/* Games under a policy, played as a race. A move that becomes legal draws an exponential waiting
 * time whose rate is its weight, and the move whose time runs out first is played. Such times have
 * no memory, so every step draws in proportion to the weights, and yet a move's weight is read
 * only once and no weights are ever summed. */
#include "morpion.h"

#include <yomi/util/cpu.h>
#if YOMI_X86_64
#include <immintrin.h>
#endif

enum { BLOCK = 32, SLOT_BITS = 0xff, NEVER = 0x7f800000 /* the bits of infinity */ };

/* The legal moves, in slots that are reused. One block nearly always holds them all. */
typedef struct Race {
    _Alignas(32) float waits[MAX_MOVES]; /* infinite in a free slot */
    YomiMove moves[MAX_MOVES];
    uint32_t until[MAX_MOVES];     /* one past the last step at which the move was legal */
    YomiChoice *choice[MAX_MOVES]; /* gets `until` when the slot is reused */
    uint32_t free[MAX_MOVES / BLOCK];
    uint32_t blocks;
} Race;

/* Orders waits as integers, and names the slot in the last bits. */
static inline int32_t rank_of(float wait, uint32_t slot) {
    int32_t bits;
    memcpy(&bits, &wait, sizeof bits);
    return (bits & ~SLOT_BITS) | (int32_t)slot;
}

/* Lets the winner's time pass, and frees the slots of the moves that it rules out, its own too.
 * Returns the first rank among the rest. */
typedef int32_t Advance(Race *race, uint32_t winner, uint32_t reach);

static inline int32_t advance_portable(Race *race, uint32_t winner, uint32_t reach) {
    const YomiMove played = race->moves[winner];
    const float elapsed = race->waits[winner];
    int32_t first = NEVER;
    for (uint32_t block = 0; block < race->blocks; block++) {
        for (uint32_t taken = ~race->free[block]; taken; taken &= taken - 1) {
            const uint32_t slot = block * BLOCK + (uint32_t)__builtin_ctz(taken);
            race->until[slot]++;
            if (moves_collide(played, race->moves[slot], reach)) {
                race->free[block] |= 1U << slot % BLOCK;
            } else {
                race->waits[slot] -= elapsed;
                const int32_t rank = rank_of(race->waits[slot], slot);
                first = rank < first ? rank : first;
            }
        }
    }
    return first;
}

#if YOMI_X86_64
/* moves_collide for eight moves. */
YOMI_AVX2 static inline __m256i collide_avx2(YomiMove played, __m256i others, uint32_t reach) {
    const __m256i zero = _mm256_setzero_si256();
    const __m256i differences = others ^ _mm256_set1_epi32((int32_t)played);
    const __m256i lowest =
        _mm256_set1_epi32((int32_t)((move_start(played) - reach) << START_SHIFT));
    const __m256i distance = _mm256_srli_epi32(_mm256_sub_epi32(others, lowest), START_SHIFT);
    const __m256i near = _mm256_cmpgt_epi32(_mm256_set1_epi32((int32_t)(2 * reach + 1)), distance);
    return _mm256_cmpeq_epi32(differences & _mm256_set1_epi32(DOT_BITS), zero) |
           (_mm256_cmpeq_epi32(differences & _mm256_set1_epi32(TRACK_BITS), zero) & near);
}

YOMI_AVX2 static inline int32_t advance_avx2(Race *race, uint32_t winner, uint32_t reach) {
    const YomiMove played = race->moves[winner];
    const __m256 elapsed = _mm256_set1_ps(race->waits[winner]);
    const __m256i never = _mm256_set1_epi32(NEVER);
    __m256i slots = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    __m256i first = never;
    for (uint32_t block = 0; block < race->blocks; block++) {
        uint32_t free = 0;
#pragma GCC unroll 4
        for (uint32_t lane = 0; lane < BLOCK; lane += 8) {
            const uint32_t at = block * BLOCK + lane;
            __m256i *waits = (__m256i *)&race->waits[at];
            __m256i *until = (__m256i *)&race->until[at];
            const __m256i taken = _mm256_cmpgt_epi32(never, *waits);
            const __m256i out = collide_avx2(played, *(__m256i *)&race->moves[at], reach) | ~taken;
            *until = _mm256_sub_epi32(*until, taken);
            *waits = _mm256_blendv_epi8((__m256i)((__m256)*waits - elapsed), never, out);
            first = _mm256_min_epi32(first, (*waits & _mm256_set1_epi32(~SLOT_BITS)) | slots);
            slots = _mm256_add_epi32(slots, _mm256_set1_epi32(8));
            free |= (uint32_t)_mm256_movemask_ps((__m256)out) << lane;
        }
        race->free[block] = free;
    }
    __m128i half = _mm_min_epi32(_mm256_castsi256_si128(first), _mm256_extracti128_si256(first, 1));
    half = _mm_min_epi32(half, _mm_shuffle_epi32(half, 0x4e));
    return _mm_cvtsi128_si32(_mm_min_epi32(half, _mm_shuffle_epi32(half, 0xb1)));
}
#endif

/* An exponential variate of rate 1, interpolated between quantiles. */
static inline float draw_wait(const float *quantiles, YomiRandom *random) {
    const uint64_t bits = yomi_random_bits(random);
    const float *low = &quantiles[bits % QUANTILES];
    return low[0] + (low[1] - low[0]) * ((float)(int32_t)(bits >> 40) * 0x1p-24F);
}

static void add_block(Race *race, YomiChoice *nobody) {
    for (uint32_t slot = race->blocks * BLOCK; slot < (race->blocks + 1) * BLOCK; slot++) {
        race->waits[slot] = INFINITY;
        race->moves[slot] = 0;
        race->until[slot] = 0;
        race->choice[slot] = nobody;
    }
    race->free[race->blocks++] = UINT32_MAX;
}

/* Gives a move the first free slot, and returns its rank. */
static inline int32_t enter(Race *race, YomiMove move, float wait, YomiChoice *choice,
                            YomiChoice *nobody) {
    uint32_t block = 0;
    while (race->free[block] == 0) {
        if (++block == race->blocks) {
            add_block(race, nobody);
        }
    }
    const uint32_t slot = block * BLOCK + (uint32_t)__builtin_ctz(race->free[block]);
    race->free[block] &= race->free[block] - 1;
    race->choice[slot]->until = (uint16_t)race->until[slot];
    race->choice[slot] = choice;
    race->until[slot] = choice->from;
    race->moves[slot] = move;
    race->waits[slot] = wait;
    return rank_of(wait, slot);
}

ALWAYS_INLINE uint32_t run_race(const Morpion *morpion, Board *board, const float *weights,
                                YomiRandom *random, YomiTrace *trace, YomiChoice *choices,
                                Advance *advance) {
    const uint32_t reach = morpion->reach;
    YomiRandom stream = *random;
    YomiChoice nobody;
    Race race;
    race.blocks = 0;
    add_block(&race, &nobody);
    uint32_t count = 0;
    uint32_t step = 0;
    uint32_t waiting = board->count;
    Openings openings = {0};
    int32_t first = NEVER;
    for (;;) {
        while (waiting > 0 || openings.starts) {
            const YomiMove move = waiting > 0 ? board->moves[--waiting] : openings_take(&openings);
            const float wait = draw_wait(morpion->quantiles, &stream) / weights[move_line(move)];
            choices[count] = (YomiChoice){.code = move_line(move), .from = (uint16_t)step};
            const int32_t rank = enter(&race, move, wait, &choices[count++], &nobody);
            first = rank < first ? rank : first;
        }
        if (first >= NEVER) {
            break;
        }
        const uint32_t winner = (uint32_t)first & SLOT_BITS;
        trace->moves[step] = race.moves[winner];
        trace->codes[step++] = move_line(race.moves[winner]);
        openings = board_draw(board, race.moves[winner], reach);
        first = advance(&race, winner, reach);
    }
    for (uint32_t slot = 0; slot < race.blocks * BLOCK; slot++) {
        race.choice[slot]->until = (uint16_t)race.until[slot];
    }
    trace->length = step;
    *random = stream;
    return count;
}

static YomiValue play_out_portable(const YomiGame *game, YomiState *state, const float *weights,
                                   YomiRandom *random, YomiTrace *trace, YomiChoice *choices,
                                   uint32_t *choice_count) {
    *choice_count = run_race(morpion_of(game), (Board *)state, weights, random, trace, choices,
                             advance_portable);
    return (YomiValue)board_of(state)->length;
}

#if YOMI_X86_64
YOMI_AVX2 static YomiValue play_out_avx2(const YomiGame *game, YomiState *state,
                                         const float *weights, YomiRandom *random, YomiTrace *trace,
                                         YomiChoice *choices, uint32_t *choice_count) {
    *choice_count =
        run_race(morpion_of(game), (Board *)state, weights, random, trace, choices, advance_avx2);
    return (YomiValue)board_of(state)->length;
}
#endif

void race_prepare(Morpion *morpion) {
    for (uint32_t i = 0; i < QUANTILES; i++) {
        morpion->quantiles[i] = (float)log((double)QUANTILES / (QUANTILES - i));
    }
    morpion->quantiles[QUANTILES] =
        morpion->quantiles[QUANTILES - 1] + 2; /* the tail's mean is 1 */
    morpion->policy_playout = (YomiPolicyPlayout){{sizeof(YomiPolicyPlayout)}, play_out_portable};
#if YOMI_X86_64
    if (yomi_cpu_has_avx2()) {
        morpion->policy_playout.play_out = play_out_avx2;
    }
#endif
}
