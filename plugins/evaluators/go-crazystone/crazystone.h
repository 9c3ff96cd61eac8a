/* What the files of the go-crazystone plugin share. */
#ifndef CRAZYSTONE_CRAZYSTONE_H
#define CRAZYSTONE_CRAZYSTONE_H

#include "model.h"
#include "urn.h"

#include <yomi/ext/move_features.h>
#include <yomi/ext/priors.h>
#include <yomi/views/go_playout.h>

typedef struct CrazyStone {
    YomiGoPolicy base;
    const Model *model;
    YomiEvaluator *replier; /* NULL unless another policy's replies are mixed in */
    const YomiGoReplies *replies;
    double mix;
    Urn urns[2]; /* during a playout: every point's shape weight, for Black and for White */
} CrazyStone;

/* playout.c */
YomiValue crazystone_simulate(YomiEvaluator *evaluator, YomiState *state, YomiRandom *random,
                              YomiTrace *trace);

/* features.c */
extern const YomiMoveFeatures crazystone_features;
extern const YomiPriors crazystone_priors;

#endif
