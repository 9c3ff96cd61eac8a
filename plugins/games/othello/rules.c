/* Moves, the end of the game, and random playouts. Each is written once over the bitboard
 * functions that it needs, and compiled with the portable ones and with those for AVX2. */
#include "othello.h"

#define GENERIC __attribute__((always_inline)) static inline

typedef uint64_t FindMoves(uint64_t mover, uint64_t opponent);
typedef uint32_t FindNth(uint64_t squares, uint32_t n);

void othello_start(const YomiGame *game, YomiState *state) {
    (void)game;
    const uint64_t d5_e4 = UINT64_C(0x0000000810000000);
    const uint64_t d4_e5 = UINT64_C(0x0000001008000000);
    *(Board *)state = (Board){.mover = d5_e4, .opponent = d4_e5, .player = BLACK};
}

bool othello_is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    return yomi_othello_is_over(yomi_othello_state(state));
}

GENERIC uint32_t list_moves(FindMoves *find_moves, const Board *board, YomiMove *moves) {
    uint64_t squares = find_moves(board->mover, board->opponent);
    if (squares == 0) {
        moves[0] = YOMI_OTHELLO_PASS;
        return find_moves(board->opponent, board->mover) != 0;
    }
    /* Writing sixteen at a time, past the end, is cheaper than a mispredicted loop. The last
     * square stands in for those that are missing, so that nothing branches. */
    const uint32_t count = yomi_othello_count(squares);
    for (; squares != 0; moves += 16) {
#pragma GCC unroll 16
        for (uint32_t i = 0; i < 16; i++) {
            moves[i] = yomi_othello_first(squares | square_bit(63));
            squares &= squares - 1;
        }
    }
    return count;
}

static inline void trace_move(YomiTrace *trace, uint32_t player, YomiMove move) {
    if (trace->moves) {
        trace->moves[trace->length] = move;
    }
    if (trace->codes) {
        trace->codes[trace->length] = move_code(player, move);
    }
    trace->length++;
}

GENERIC YomiValue play_out(FindMoves *find_moves, YomiOthelloFindFlips *find_flips,
                           FindNth *find_nth, const Board *start, YomiRandom *random,
                           YomiTrace *trace) {
    Board board = *start;
    for (;;) {
        const uint64_t squares = find_moves(board.mover, board.opponent);
        YomiMove move = YOMI_OTHELLO_PASS;
        if (squares != 0) {
            move = find_nth(squares, yomi_random_below(random, yomi_othello_count(squares)));
        } else if (find_moves(board.opponent, board.mover) == 0) {
            break;
        }
        if (trace) {
            trace_move(trace, board.player, move);
        }
        board = yomi_othello_after(find_flips, &board, move);
    }
    const int32_t margin = yomi_othello_margin(board.mover, board.opponent);
    return (YomiValue)(board.player == start->player ? margin : -margin);
}

static inline uint32_t nth_square(uint64_t squares, uint32_t n) {
    for (; n > 0; n--) {
        squares &= squares - 1;
    }
    return yomi_othello_first(squares);
}

static uint32_t legal_moves_portable(const YomiGame *game, const YomiState *state,
                                     YomiMove *moves) {
    (void)game;
    return list_moves(yomi_othello_moves, yomi_othello_state(state), moves);
}

static void play_portable(const YomiGame *game, const YomiState *from, YomiMove move,
                          YomiState *to) {
    (void)game;
    *(Board *)to = yomi_othello_after(yomi_othello_flips, yomi_othello_state(from), move);
}

static YomiValue play_out_portable(const YomiGame *game, YomiState *state, YomiRandom *random,
                                   YomiTrace *trace) {
    (void)game;
    return play_out(yomi_othello_moves, yomi_othello_flips, nth_square, yomi_othello_state(state),
                    random, trace);
}

#if YOMI_X86_64

YOMI_AVX2 static inline uint32_t nth_square_avx2(uint64_t squares, uint32_t n) {
    return yomi_othello_first(_pdep_u64(square_bit(n), squares));
}

YOMI_AVX2 static uint32_t legal_moves_avx2(const YomiGame *game, const YomiState *state,
                                           YomiMove *moves) {
    (void)game;
    return list_moves(yomi_othello_moves_avx2, yomi_othello_state(state), moves);
}

YOMI_AVX2 static void play_avx2(const YomiGame *game, const YomiState *from, YomiMove move,
                                YomiState *to) {
    (void)game;
    *(Board *)to = yomi_othello_after(yomi_othello_flips_avx2, yomi_othello_state(from), move);
}

YOMI_AVX2 static YomiValue play_out_avx2(const YomiGame *game, YomiState *state, YomiRandom *random,
                                         YomiTrace *trace) {
    (void)game;
    return play_out(yomi_othello_moves_avx2, yomi_othello_flips_avx2, nth_square_avx2,
                    yomi_othello_state(state), random, trace);
}

#endif

const Rules *othello_rules(void) {
#if YOMI_X86_64
    static const Rules avx2 = {legal_moves_avx2, play_avx2, {{sizeof(YomiPlayout)}, play_out_avx2}};
    if (yomi_cpu_has_avx2()) {
        return &avx2;
    }
#endif
    static const Rules portable = {
        legal_moves_portable, play_portable, {{sizeof(YomiPlayout)}, play_out_portable}};
    return &portable;
}
