/* Draws a point in proportion to its weight. Sums by row make a change O(1) and a draw O(size). */
#ifndef CRAZYSTONE_URN_H
#define CRAZYSTONE_URN_H

#include <yomi/util/random.h>
#include <yomi/views/go.h>

typedef struct Urn {
    uint64_t total;
    uint64_t rows[YOMI_GO_POINTS / YOMI_GO_STRIDE + 1];
    uint64_t weights[YOMI_GO_POINTS];
} Urn;

static inline void urn_set(Urn *urn, YomiGoPoint point, uint64_t weight) {
    const uint64_t change = weight - urn->weights[point]; /* modulo 2^64 */
    urn->weights[point] = weight;
    urn->rows[point / YOMI_GO_STRIDE] += change;
    urn->total += change;
}

/* The urn must not be empty. */
static inline YomiGoPoint urn_draw(const Urn *urn, YomiRandom *random) {
    uint64_t left = (uint64_t)(int64_t)(yomi_random_unit(random) * (double)(int64_t)urn->total);
    left = left < urn->total ? left : urn->total - 1;
    size_t row = yomi_go_point(0, 0) / YOMI_GO_STRIDE;
    for (; left >= urn->rows[row]; row++) {
        left -= urn->rows[row];
    }
    YomiGoPoint point = row * YOMI_GO_STRIDE + 1;
    for (; left >= urn->weights[point]; point++) {
        left -= urn->weights[point];
    }
    return point;
}

#endif
