/* Evaluator extension: carries partial sums from a position to its children. On the evaluator's
 * thread. util/path.h drives it for a searcher. */
#ifndef YOMI_EXT_INCREMENTAL_H
#define YOMI_EXT_INCREMENTAL_H

#include <yomi/evaluator.h>

YOMI_BEGIN_DECLS

#define YOMI_INCREMENTAL "yomi.incremental/1"

/* Plain bytes that the caller owns, aligned and copied like a state. */
typedef struct YomiAccumulator YomiAccumulator;

typedef struct YomiIncremental {
    YomiExtension base;
    uint32_t accumulator_size;

    /* Builds the accumulator of a state from nothing. */
    void (*refresh)(YomiEvaluator *evaluator, const YomiState *state, YomiAccumulator *accumulator);

    /* Builds the accumulator of `child`, which `move` (perhaps YOMI_NULL_MOVE) has just produced,
     * from its parent's. `to` is never `from`. */
    void (*update)(YomiEvaluator *evaluator, const YomiAccumulator *from, YomiMove move,
                   const YomiState *child, YomiAccumulator *to);

    /* Exactly what YomiEvaluator.evaluate returns for the state. */
    YomiValue (*evaluate)(YomiEvaluator *evaluator, const YomiState *state,
                          const YomiAccumulator *accumulator);
} YomiIncremental;

YOMI_END_DECLS
#endif
