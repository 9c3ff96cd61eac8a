/* Searcher extension: the evaluators that value its leaves, so that a trainer can have it search
 * with the weights that it is learning. On the searcher's thread, between searches. */
#ifndef YOMI_EXT_EVALUATORS_H
#define YOMI_EXT_EVALUATORS_H

#include <yomi/evaluator.h>
#include <yomi/searcher.h>

YOMI_BEGIN_DECLS

#define YOMI_EVALUATORS "yomi.evaluators/1"

typedef struct YomiEvaluators {
    YomiExtension base;

    /* Lends one instance, counted from 0; NULL past the last. Reset the searcher after changing
     * one, or it may go on using values that it remembers. */
    YomiEvaluator *(*at)(YomiSearcher *searcher, uint32_t index);
} YomiEvaluators;

YOMI_END_DECLS
#endif
