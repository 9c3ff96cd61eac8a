/* Moves, the end of the game, and random playouts. Each is written once over the bitboard
 * functions that it needs, and compiled with the portable ones and with those for AVX2. */
#include "othello.h"

#define GENERIC __attribute__((always_inline)) static inline

typedef uint64_t FindMoves(uint64_t mover, uint64_t opponent);
typedef uint64_t FindFlips(uint64_t mover, uint64_t opponent, uint32_t square);
typedef uint32_t FindNth(uint64_t squares, uint32_t n);

void othello_start(const YomiGame *game, YomiState *state) {
    (void)game;
    const uint64_t d5_e4 = UINT64_C(0x0000000810000000);
    const uint64_t d4_e5 = UINT64_C(0x0000001008000000);
    *(Board *)state = (Board){.mover = d5_e4, .opponent = d4_e5, .player = BLACK};
}

/* An empty square in line with two discs of different colours is a move for one of them. This
 * finds such a square in nearly every position, at a fraction of the cost of listing moves. */
static bool has_evident_move(const Board *board) {
    const uint64_t a = board->mover;
    const uint64_t b = board->opponent;
    const uint64_t in_column = (a & b >> 8) | (b & a >> 8);
    const uint64_t in_row = (a & b >> 1) | (b & a >> 1);
    const uint64_t files_b_to_g = YOMI_OTHELLO_INNER_FILES;
    const uint64_t beside = in_column >> 8 | in_column << 16 | (in_row & files_b_to_g) >> 1 |
                            (in_row << 1 & files_b_to_g) << 1;
    return (beside & ~(a | b)) != 0;
}

__attribute__((noinline)) static bool nobody_can_move(const Board *board) {
    return yomi_othello_moves(board->mover, board->opponent) == 0 &&
           yomi_othello_moves(board->opponent, board->mover) == 0;
}

bool othello_is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    const Board *board = yomi_othello_state(state);
    return !has_evident_move(board) && nobody_can_move(board);
}

GENERIC uint32_t list_moves(FindMoves *find_moves, const Board *board, YomiMove *moves) {
    uint64_t squares = find_moves(board->mover, board->opponent);
    if (squares == 0) {
        moves[0] = YOMI_OTHELLO_PASS;
        return find_moves(board->opponent, board->mover) != 0;
    }
    /* Writing sixteen at a time, past the end, is cheaper than a mispredicted loop. */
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

GENERIC Board after_move(FindFlips *find_flips, const Board *board, YomiMove move) {
    if (move == YOMI_OTHELLO_PASS) {
        return (Board){board->opponent, board->mover, 0, board->player ^ 1, board->played};
    }
    const uint64_t flipped = find_flips(board->mover, board->opponent, move);
    return (Board){board->opponent ^ flipped, board->mover ^ flipped ^ square_bit(move), flipped,
                   board->player ^ 1, board->played + 1};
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

GENERIC YomiValue play_out(FindMoves *find_moves, FindFlips *find_flips, FindNth *find_nth,
                           const Board *start, YomiRandom *random, YomiTrace *trace) {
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
        board = after_move(find_flips, &board, move);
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
    *(Board *)to = after_move(yomi_othello_flips, yomi_othello_state(from), move);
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
    *(Board *)to = after_move(yomi_othello_flips_avx2, yomi_othello_state(from), move);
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
