/* Evaluator extension: how likely each move is to be the best. On the evaluator's thread. */
#ifndef YOMI_EXT_PRIORS_H
#define YOMI_EXT_PRIORS_H

#include <yomi/evaluator.h>

YOMI_BEGIN_DECLS

#define YOMI_PRIORS "yomi.priors/1"

typedef struct YomiPriors {
    YomiExtension base;

    /* Writes a probability for each of the state's legal moves; they sum to 1. Exactly 0 says
     * that a move is not worth searching. */
    void (*priors)(YomiEvaluator *evaluator, const YomiState *state, const YomiMove *moves,
                   uint32_t count, float *probabilities);
} YomiPriors;

YOMI_END_DECLS
#endif
