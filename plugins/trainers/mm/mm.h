/* What the files of the mm trainer share. */
#ifndef MM_MM_H
#define MM_MM_H

#include "contests.h"
#include "walk.h"

#include <yomi/ext/priors.h>

typedef struct Trainer {
    YomiTrainer base;
    const YomiGame *game;
    YomiEvaluator *evaluator;
    const YomiMoveFeatures *features;
    const YomiPriors *priors; /* in place of the gammas, when there is only a test */
    const YomiOptionValue *records, *test;
    const char *output;
    double share, prior;
    uint32_t rivals, iterations;

    YomiTraining *training;
    Contests contests;
    YomiMove *moves;
    Candidates candidates;
} Trainer;

/* candidates.c: rates the position's moves; false if there is no choice to learn from. */
bool rate_candidates(Trainer *trainer, const YomiState *state, YomiMove played);

/* learn.c: fits the gammas to `records`, and saves them. */
bool learn_gammas(Trainer *trainer, YomiError *error);

/* predict.c: measures how well the policy predicts the moves of `test`. */
bool test_predictions(Trainer *trainer, YomiError *error);

#endif
