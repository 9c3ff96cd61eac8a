/* An evaluator: the value of a position without search.
 *
 * A plugin fills a YomiEvaluator as the first member of its own struct. One thread at a time may
 * call an instance; a searcher with several threads creates one for each. */
#ifndef YOMI_EVALUATOR_H
#define YOMI_EVALUATOR_H

#include <yomi/base.h>

YOMI_BEGIN_DECLS

typedef struct YomiEvaluator YomiEvaluator;
struct YomiEvaluator {
    uint32_t size; /* sizeof(YomiEvaluator) */

    /* Frees the instance and the evaluators that it created. */
    void (*destroy)(YomiEvaluator *evaluator);

    /* The extension with this id, or NULL. May itself be NULL. */
    const YomiExtension *(*extension)(YomiEvaluator *evaluator, const char *id);

    /* Starts a new game: from here on, values depend on `seed` and the calls that follow, and on
     * nothing earlier. A wrapper resets what it wraps. NULL if there is nothing to reset. */
    void (*reset)(YomiEvaluator *evaluator, uint64_t seed);

    /* The finite value of an unfinished game, for the side to move. Finished games have a score
     * and never come here. */
    YomiValue (*evaluate)(YomiEvaluator *evaluator, const YomiState *state);
};

YOMI_END_DECLS
#endif
