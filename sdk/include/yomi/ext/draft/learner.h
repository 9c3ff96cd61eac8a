/* Draft evaluator extension: any model that learns by following a gradient, open to any trainer.
 * The trainer owns the weights, the examples and the method of descent. The evaluator knows what
 * the weights mean. On the evaluator's thread, in any process that opened the same manifest. */
#ifndef YOMI_EXT_DRAFT_LEARNER_H
#define YOMI_EXT_DRAFT_LEARNER_H

#include <yomi/evaluator.h>

YOMI_BEGIN_DECLS

#define YOMI_LEARNER "yomi.draft.learner/1"

#define YOMI_WEIGHT_SLOTS 2
#define YOMI_OWN_WEIGHTS UINT32_MAX /* the slot of the weights that the manifest gave */
#define YOMI_ROW_WIDTH 16           /* weights in a row of a learner's table */

#define YOMI_MAX_SHARES 8

/* How a search divided its visits among its best moves. The shares add up to 1. */
typedef struct YomiShares {
    uint32_t count;
    YomiMove moves[YOMI_MAX_SHARES]; /* legal and different, the most visited first */
    float shares[YOMI_MAX_SHARES];
} YomiShares;

/* What there is to learn from one position. */
typedef struct YomiLesson {
    const YomiState *state;   /* an unfinished game */
    float worth;              /* for the side to move, as in util/worth.h; NAN if unknown */
    YomiMove best;            /* the legal move to prefer, or YOMI_NO_MOVE */
    const YomiState *last;    /* the last position of the game that `state` is from, or NULL */
    const YomiShares *shares; /* the odds to learn in place of `best` alone, or NULL */
} YomiLesson;

/* A lesson in the evaluator's own form: plain bytes that the caller owns, aligned to 4. */
typedef struct YomiExample YomiExample;

/* Sums over examples. */
typedef struct YomiLosses {
    double value;     /* cross-entropy of the worths, less its least possible amount */
    double policy;    /* cross-entropy of the best moves */
    uint64_t worths;  /* examples with a worth */
    uint64_t choices; /* examples with a best move */
    uint64_t guessed; /* those whose best move the policy ranks first */
    double owners;    /* the loss of foreseeing a game's last position, if the model does */
} YomiLosses;

/* Some examples to learn from or to measure on. Everything in it is borrowed for the call. */
typedef struct YomiStudy {
    const float *weights;
    const YomiExample *const *examples;
    uint32_t count;
    float policy_share; /* the loss is value + owners + policy_share * policy */
    YomiRandom *random; /* picks a symmetry of the game for each example; NULL for none */
    float *gradient;    /* the loss's gradient is added to it; NULL to measure only */
    YomiLosses *losses; /* the losses are added to it */
} YomiStudy;

/* What a study found for a table. An example adds its rows up, so they all have one slope. The
 * caller provides both arrays, and the examples may come in any order. */
typedef struct YomiRowSlopes {
    uint32_t *rows; /* for each example, the numbers of `lookups` rows */
    float *slopes;  /* for each example, YOMI_ROW_WIDTH slopes of the loss */
} YomiRowSlopes;

/* Some of the weights, row after row. */
typedef struct YomiMatrix {
    uint32_t at, rows, columns; /* `at` and `columns` are multiples of YOMI_ROW_WIDTH */
} YomiMatrix;

typedef struct YomiLearner {
    YomiExtension base;
    uint32_t weight_count;
    uint32_t max_example_size; /* bytes */
    uint64_t fingerprint;      /* equal for two models that can use each other's weights */
    const char *summary;       /* one line about the model and its inputs, for people */

    /* Writes an example and returns its size, a multiple of 4. */
    uint32_t (*encode)(YomiEvaluator *evaluator, const YomiLesson *lesson, YomiExample *example);

    bool (*study)(YomiEvaluator *evaluator, const YomiStudy *study, YomiError *error);

    /* Writes the weights that the manifest gave, or else random ones that depend on `seed`. */
    void (*first_weights)(YomiEvaluator *evaluator, uint64_t seed, float *weights);

    /* Copies weights into a slot. Like `use`, it acts on all instances with this one's options in
     * this stack, so that searchers play with the weights whatever wraps the evaluator. None of
     * those instances may be at work meanwhile. */
    bool (*store)(YomiEvaluator *evaluator, uint32_t slot, const float *weights, YomiError *error);

    /* Makes the instances evaluate with a slot that has been filled. It costs almost nothing. */
    void (*use)(YomiEvaluator *evaluator, uint32_t slot);

    /* Writes these weights, atomically, as a file that the evaluator loads. */
    bool (*save)(YomiEvaluator *evaluator, const float *weights, const char *path,
                 YomiError *error);

    /* Optional, and newer than the rest, so ask YOMI_HAS first. The last weights may be a large
     * table of `table_rows` rows, of which an example reads only `lookups`. The weights before it
     * would fill whole rows too. A trainer that visits
     * just those rows is far quicker. This is `study`, but with a gradient that ends before the
     * table. */
    uint32_t table_rows, lookups;
    bool (*study_rows)(YomiEvaluator *evaluator, const YomiStudy *study, YomiRowSlopes table,
                       YomiError *error);

    /* Optional, and newer still. The matrices between the hidden layers of a deep model, for which
     * a trainer may have a better method. None has more columns than rows. */
    const YomiMatrix *matrices;
    uint32_t matrix_count;

    /* The model's values tell only who wins, even in a game with margins; see util/worth.h. */
    bool predicts_winner;
} YomiLearner;

static inline bool yomi_learner_has_table(const YomiLearner *learner) {
    return YOMI_HAS(YomiLearner, &learner->base, study_rows) && learner->study_rows &&
           learner->table_rows > 0;
}

YOMI_END_DECLS
#endif
