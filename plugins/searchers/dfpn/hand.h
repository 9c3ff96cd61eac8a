/* Arithmetic on all eight counts of a hand at once. Each byte's top bit catches its borrow. */
#ifndef DFPN_HAND_H
#define DFPN_HAND_H

#include <yomi/ext/hands.h>

#define TOP_BITS UINT64_C(0x8080808080808080)

/* A mask of the kinds of which `a` has at least as many as `b`. */
static inline YomiHand hand_at_least(YomiHand a, YomiHand b) {
    return ((((a | TOP_BITS) - b) & TOP_BITS) >> 7) * 0xff;
}

static inline bool hand_covers(YomiHand a, YomiHand b) {
    return (((a | TOP_BITS) - b) & TOP_BITS) == TOP_BITS;
}

static inline YomiHand hand_union(YomiHand a, YomiHand b) {
    const YomiHand mask = hand_at_least(a, b);
    return (a & mask) | (b & ~mask);
}

/* No count goes below 0. */
static inline YomiHand hand_less(YomiHand a, YomiHand b) {
    return hand_union(a, b) - b;
}

#endif
