/* The sparse shape in 16-bit integers, as it plays.
 *
 * A thread keeps, for each player, the last position that it evaluated and that position's sum of
 * rows. The next position then costs only the rows of the features that differ. A search visits
 * near positions one after another, so this is incremental under every searcher, with no help from
 * it. Integer sums are exact, so a value never depends on what came before. */
#ifndef NETWORK_QUANTISED_H
#define NETWORK_QUANTISED_H

#include "kernels.h"

typedef struct Memory {
    uint64_t serial; /* of the weights that `sums` came from */
    uint64_t *bits;
    int16_t *sums; /* of the sparse layer, followed by the windows' numbers */
} Memory;

/* One thread's. */
typedef struct Accumulators {
    const Model *model;
    const Kernels *kernels;
    Memory memories[YOMI_MAX_SEATS];
    Reader readers[YOMI_MAX_SEATS];
    Changes changes;
} Accumulators;

Quantised *quantised_new(const Model *model); /* NULL if memory is short */
void quantised_free(Quantised *quantised);
void quantise(const Model *model, const float *weights, Quantised *quantised);

/* The patterns' table, to and from the form in which it plays and files store it. */
void table_round(const Model *model, const float *weights, int16_t *table);
void table_widen(const Model *model, const int16_t *table, float *weights);
const int16_t *quantised_table(const Quantised *quantised);

bool accumulators_init(Accumulators *accumulators, const Model *model, YomiError *error);
void accumulators_destroy(Accumulators *accumulators);

/* Returns the position's logit, and writes those of `count` moves. */
float quantised_evaluate(Accumulators *accumulators, const YomiState *state, const YomiMove *moves,
                         uint32_t count, float *move_logits);

static inline float sparse_move_logit(const float *rows, MoveCode move, const float *units) {
    float logit = 0;
    for (uint32_t i = 0; i < 2; i++) {
        if (move.parts[i] != NO_CODE) {
            logit += dot(rows + move.parts[i] * POLICY_UNITS, units, POLICY_UNITS);
        }
    }
    return logit;
}

#endif
