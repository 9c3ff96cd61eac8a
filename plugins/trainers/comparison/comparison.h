/* Learning by comparing moves: Hoki's method for Bonanza (Nakazawa et al., section 2.1).
 *
 *   plugin.c   options, the games to learn from, and the life of an instance
 *   fit.c      epochs, batches and the steps of the weights
 *   compare.c  one game's share of the objective and of its gradient
 *   leaves.c   the search of one move, down to the leaf that gives it its value
 */
#ifndef COMPARISON_COMPARISON_H
#define COMPARISON_COMPARISON_H

#include <yomi/ext/evaluators.h>
#include <yomi/ext/tactics.h>
#include <yomi/util/collection.h>
#include <yomi/util/path.h>
#include <yomi/util/training.h>
#include <yomi/yomi.h>

enum {
    MAX_QUIESCENCE_PLIES = 6,
    MAX_LEAF_PLIES = 128,
    GRADIENT_ONE = 1 << 24 /* sums in whole numbers do not depend on the threads' order */
};

typedef enum ExtraMoves { EXTRA_ALL, EXTRA_MARKED } ExtraMoves;

/* The options of the same names. */
typedef struct Settings {
    const char *output;
    const YomiOptionValue *records;
    const YomiOptionValue *extra;
    uint32_t games;
    uint32_t extra_games;
    ExtraMoves extra_moves;
    float width; /* in the game's unit */
    uint32_t epochs;
    uint32_t batch;
    float rate;
    float regularisation;
    float holdout;
} Settings;

/* A move's value for its player, and the line to the position that this value comes from. */
typedef struct Leaf {
    YomiValue value;
    bool exact; /* the value is the game's result, whatever the weights */
    uint32_t length;
    YomiMove line[MAX_LEAF_PLIES];
} Leaf;

/* Sums over positions. The last two count in parts of GRADIENT_ONE. */
typedef struct Tally {
    int64_t positions;
    int64_t agreement;    /* the recorded move ranks first; a tie of n moves counts 1/n */
    int64_t disagreement; /* the objective: a soft count of the moves that rank above it */
} Tally;

/* What one thread works with. */
typedef struct Worker {
    const YomiGame *game;
    const YomiTactics *tactics; /* or NULL */
    YomiEvaluator *evaluator;
    const YomiTrainable *trainable;
    YomiSearcher *player;       /* or NULL */
    const YomiEvaluators *lent; /* the player's */
    YomiObserver *observer;
    YomiPath path;
    YomiState *state;
    YomiMove *siblings;
    YomiMove *moves;  /* room for max_moves at each ply of quiescence */
    YomiValue *gains; /* the same */
    YomiFeature *features;

    int64_t *gradient; /* of the objective by weight / width */
    Tally tally;
    bool failed;
    YomiError error;
} Worker;

typedef struct Comparison {
    YomiTrainer trainer;
    Settings settings;
    uint64_t options; /* a hash of those that decide the fit */
    uint32_t threads;
    Worker *workers;
} Comparison;

/* One call of `train`. */
typedef struct Run {
    const Comparison *trainer;
    YomiTraining *training;
    YomiCollection games; /* the base collection's, then the extra ones */
    size_t base_count;
} Run;

static inline bool run_interrupted(const Run *run) {
    return run->training->should_stop(run->training);
}

/* fit.c: fits and writes the weights, unless interrupted. */
bool fit_weights(const Run *run, YomiError *error);

/* compare.c: adds a game to the worker's tally and, if it `learns`, to its gradient. */
void compare_game(const Run *run, Worker *worker, size_t index, bool learns);

/* leaves.c: searches a move from the start of the worker's path. A value outside the window may be
 * only a bound, without a line. */
void find_leaf(Worker *worker, YomiMove move, YomiValue alpha, YomiValue beta, Leaf *leaf);

#endif
