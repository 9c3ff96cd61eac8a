/* The stones on the board: chains, their liberties, captures and areas. */
#ifndef GO_BOARD_H
#define GO_BOARD_H

#include <yomi/util/random.h>
#include <yomi/views/go.h>

/* What a stone adds to the position's hash. */
static inline uint64_t board_key(YomiGoPoint point, YomiGoCell colour) {
    return yomi_mix(point * 4 + colour);
}

/* An empty board with Black to move. */
void board_clear(YomiGoPosition *position, uint32_t size, float komi);

/* Adds a stone without capturing. Any chain may be left without a liberty. */
void board_put(YomiGoPosition *position, YomiGoPoint point, YomiGoCell colour);

void board_play(YomiGoPosition *position, YomiGoPoint point);

/* The hash of the stones after a legal move. */
uint64_t board_hash_after(const YomiGoPosition *position, YomiGoPoint point);

/* Writes for whom each point counts: a colour, or YOMI_GO_EMPTY for neither. */
void board_owners(const YomiGoPosition *position, uint8_t owners[YOMI_GO_POINTS]);

float board_score(const YomiGoPosition *position);

#endif
