/* Evaluator extension: values many positions in one call, with their moves' priors. It is for
 * evaluators that pay mostly by the call, such as a large network or an interpreter. On the
 * evaluator's thread. */
#ifndef YOMI_EXT_BATCHES_H
#define YOMI_EXT_BATCHES_H

#include <yomi/evaluator.h>

YOMI_BEGIN_DECLS

#define YOMI_BATCHES "yomi.draft.batches/1"

/* One position of a batch. The caller owns everything. An element of an array, so its layout is
 * final. */
typedef struct YomiQuery {
    const YomiState *state; /* an unfinished game */
    const YomiMove *moves;  /* its legal moves; NULL if no priors are wanted */
    uint32_t count;         /* of moves */
    YomiValue value;        /* gets the value for the side to move */
    float *priors;          /* gets what ext/priors.h would write; NULL if `moves` is */
} YomiQuery;

typedef struct YomiBatches {
    YomiExtension base;
    uint32_t best_size; /* larger batches gain little; any size is allowed */

    /* Answers each query. Ask for priors only if the evaluator offers ext/priors.h too. */
    void (*evaluate)(YomiEvaluator *evaluator, YomiQuery *queries, uint32_t count);

    /* Optional, so call it through yomi_is_familiar. False if the game of this position is one for
     * which the values were not learned, such as Go with another komi. A searcher that has other
     * values should then take only the priors. */
    bool (*is_familiar)(YomiEvaluator *evaluator, const YomiState *state);
} YomiBatches;

static inline bool yomi_is_familiar(const YomiBatches *batches, YomiEvaluator *evaluator,
                                    const YomiState *state) {
    return !YOMI_HAS(YomiBatches, &batches->base, is_familiar) || !batches->is_familiar ||
           batches->is_familiar(evaluator, state);
}

YOMI_END_DECLS
#endif
