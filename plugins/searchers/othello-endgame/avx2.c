/* The search for processors with AVX2. */
#include "solver.h"

#if YOMI_X86_64

#define KERNEL YOMI_AVX2
#define FIND_MOVES yomi_othello_moves_avx2
#define FIND_FLIPS yomi_othello_flips_avx2
#include "search.h"

YOMI_AVX2 int32_t test_avx2(Solver *solver, Position position, int32_t bound, YomiMove *move) {
    return test_position(solver, position, bound, move);
}

#endif
