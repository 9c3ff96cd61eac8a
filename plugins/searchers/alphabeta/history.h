/* How well each quiet move has done: on its own, and as the sequel to an earlier move. Moves go
 * by their codes (ext/move_codes.h). */
#ifndef ALPHABETA_HISTORY_H
#define ALPHABETA_HISTORY_H

#include "value.h"

enum {
    HISTORY_LIMIT = 8192, /* no record is further from 0 */
    SEQUELS = 1 << 19,    /* pairs of codes share this many records */
    CONTEXTS = 2          /* a move is the sequel to each of the last two */
};

typedef struct History {
    int16_t *moves;
    int16_t *sequels; /* NULL until a search is long enough to fill them */
    uint32_t code_count;

    /* For the last two plies of a plain search: each move's latest value, by ply and by player. */
    YomiValue latest[2][2][256];
} History;

static inline uint32_t history_slot(YomiMove move) {
    return (move * 0x9e3779b1U) >> 24;
}

/* Where the sequels to a move begin. */
static inline uint32_t history_context(uint32_t code) {
    return ((code + 1) * 0x9e3779b1U) >> 13;
}

static inline int16_t *history_sequel(const History *history, uint32_t context, uint32_t code) {
    return &history->sequels[(context + code) & (SEQUELS - 1)];
}

static inline int32_t history_score(const History *history, const uint32_t contexts[CONTEXTS],
                                    uint32_t code) {
    int32_t score = history->moves[code];
    for (uint32_t i = 0; history->sequels && i < CONTEXTS; i++) {
        score += *history_sequel(history, contexts[i], code);
    }
    return score;
}

/* Old results fade as new ones arrive, which also keeps a record within the limit. */
static inline void history_blend(int16_t *record, int32_t bonus) {
    *record = (int16_t)(*record + bonus - *record * abs(bonus) / HISTORY_LIMIT);
}

static inline void history_reward(History *history, const uint32_t contexts[CONTEXTS],
                                  uint32_t code, int32_t bonus) {
    history_blend(&history->moves[code], bonus);
    for (uint32_t i = 0; history->sequels && i < CONTEXTS; i++) {
        history_blend(history_sequel(history, contexts[i], code), bonus);
    }
}

static inline void history_reset(History *history) {
    memset(history->moves, 0, history->code_count * sizeof(int16_t));
    memset(history->latest, 0, sizeof history->latest);
    free(history->sequels);
    history->sequels = NULL;
}

#endif
