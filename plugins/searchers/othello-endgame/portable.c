/* The search for any processor. */
#define KERNEL
#define FIND_MOVES yomi_othello_moves
#define FIND_FLIPS yomi_othello_flips
#include "search.h"

int32_t test_portable(Solver *solver, Position position, int32_t bound, YomiMove *move) {
    return test_position(solver, position, bound, move);
}
