/* What the files of the pattern evaluator share. */
#ifndef PATTERN_H
#define PATTERN_H

#include "weights.h"

#include <yomi/ext/children.h>
#include <yomi/ext/trainable.h>

/* evaluate.c: the functions that depend on the processor. */
typedef struct Kernels {
    YomiValue (*evaluate)(YomiEvaluator *evaluator, const YomiState *state);
    YomiChildren children;
    YomiIncremental incremental;
} Kernels;

const Kernels *pattern_kernels(void);

typedef struct PatternEvaluator {
    YomiEvaluator evaluator;
    const Weights *weights;
    Weights *own_weights; /* those that a trainer set, or NULL */
    const Kernels *kernels;
    YomiTrainable trainable;
} PatternEvaluator;

static inline const Weights *weights_in(const YomiEvaluator *evaluator) {
    return ((const PatternEvaluator *)evaluator)->weights;
}

/* training.c */
YomiTrainable pattern_trainable(const Stages *stages);

#endif
