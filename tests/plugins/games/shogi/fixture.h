/* What the shogi tests share. */
#ifndef TESTS_SHOGI_FIXTURE_H
#define TESTS_SHOGI_FIXTURE_H

#include "support.h"

#define CROWDED "l6nl/5+P1gk/2np1S3/p1p4Pp/3P2Sp1/1PPb2P1P/P5GS1/R8/LN4bKL w RGgsn5p 1"
#define DECLARABLE                                                                                 \
    "+S+P1+B1G3/K1pGP+PPP1/+Pp7/9/6k2/5l3/1n1+p1+l+p+pp/4+pg1+p1/1+p+p6 b 2RBG3S3N2L2P 1"
#define KINGS_DANCE "5i5h 5a5b 5h5i 5b5a "

static inline const YomiGame *shogi_with(const char *options) {
    return yomi_stack_game(test_stack("[game]\nplugin = shogi\n%s\n", options));
}

#endif
