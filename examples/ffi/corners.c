/* An Othello evaluation in a library that knows nothing of yomi. corners.ini plays with it.
 *
 *     cc -shared -fPIC -O2 corners.c -o libcorners.so */
#include <stdint.h>

int32_t corners(uint64_t mover, uint64_t opponent, int32_t move_number);

static int32_t lead(uint64_t mover, uint64_t opponent, uint64_t squares) {
    return __builtin_popcountll(mover & squares) - __builtin_popcountll(opponent & squares);
}

/* Corners always count, and other discs only near the end. */
int32_t corners(uint64_t mover, uint64_t opponent, int32_t move_number) {
    return 8 * lead(mover, opponent, UINT64_C(0x8100000000000081)) +
           (move_number >= 50 ? lead(mover, opponent, UINT64_MAX) : 0);
}
