/* Evaluator extension: a value that is a weighted sum of features, open to any trainer. On the
 * evaluator's thread. */
#ifndef YOMI_EXT_TRAINABLE_H
#define YOMI_EXT_TRAINABLE_H

#include <yomi/evaluator.h>

YOMI_BEGIN_DECLS

#define YOMI_TRAINABLE "yomi.trainable/1"

typedef struct YomiFeature {
    uint32_t index; /* of a weight; it may occur more than once in a position */
    float amount;
} YomiFeature;

typedef struct YomiTrainable {
    YomiExtension base;
    uint32_t weight_count;
    uint32_t max_features; /* in one position */

    /* Writes an unfinished game's features and returns their number. Up to rounding, its value
     * is the sum of amount * weights[index]. */
    uint32_t (*features)(YomiEvaluator *evaluator, const YomiState *state, YomiFeature *features);

    /* Writes the weights in use, in the game's unit. */
    bool (*get_weights)(YomiEvaluator *evaluator, float *weights, YomiError *error);

    /* Makes this instance, and no other, evaluate with a copy of these weights. */
    bool (*set_weights)(YomiEvaluator *evaluator, const float *weights, YomiError *error);

    /* Writes these weights, atomically, as a file that the evaluator loads. */
    bool (*save)(YomiEvaluator *evaluator, const float *weights, const char *path,
                 YomiError *error);
} YomiTrainable;

YOMI_END_DECLS
#endif
