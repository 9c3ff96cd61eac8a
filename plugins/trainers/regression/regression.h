/* What the files of the regression trainer share. A run has three steps: collect games,
 * play and label them (playing.c), and fit the weights (examples.c, fit.c). */
#ifndef REGRESSION_H
#define REGRESSION_H

#include <yomi/ext/progress.h>
#include <yomi/ext/tactics.h>
#include <yomi/util/collection.h>
#include <yomi/util/training.h>
#include <yomi/yomi.h>

#define CHECKPOINT_SECONDS 20.0

typedef enum Loss { LOSS_AUTO, LOSS_SQUARED, LOSS_LOGISTIC } Loss;

/* The options of the same names. */
typedef struct Settings {
    const char *output;
    const char *save;
    const YomiOptionValue *records;
    const YomiOptionValue *openings;
    uint32_t games;
    uint32_t opening_moves;
    uint32_t random_moves;
    float exploration;
    float label_from;
    float decided;
    float results;
    float lookahead;
    bool quiet;
    Loss loss; /* never LOSS_AUTO */
    uint32_t epochs;
    float rate;
    float regularisation;
    float damping;
    float holdout;
} Settings;

/* What one thread works with. */
typedef struct Worker {
    YomiEvaluator *evaluator;
    const YomiTrainable *trainable;
    YomiSearcher *player;   /* or NULL */
    YomiSearcher *labeller; /* or NULL */
    YomiRecordBuilder builder;
    YomiState *state; /* scratch */
    bool failed;
    YomiError error;
} Worker;

typedef struct Regression {
    YomiTrainer trainer;
    const YomiGame *game;
    const YomiProgress *progress; /* or NULL */
    const YomiTactics *tactics;   /* or NULL */
    Settings settings;
    uint32_t threads;
    Worker *workers;

    /* Hashes of the options that decide the games, and of those that decide the fit. */
    uint64_t playing_options;
    uint64_t fitting_options;
} Regression;

/* One call of `train`. */
typedef struct Run {
    const Regression *trainer;
    YomiTraining *training;
    YomiCollection games; /* the records', then self-play's, which are NULL until played */
    size_t record_count;
    YomiCollection openings;
    uint64_t fingerprint; /* of all that decides the games */
} Run;

static inline bool run_interrupted(const Run *run) {
    return run->training->should_stop(run->training);
}

/* plugin.c */
/* Whether no worker has failed; otherwise it gives the first error. */
bool workers_succeeded(const Regression *trainer, YomiError *error);

/* games.c */
bool games_save(const Run *run, const char *path, YomiError *error);

/* playing.c: plays and labels all games, unless interrupted. */
bool play_games(Run *run, YomiError *error);

/* examples.c: the positions of one game that are learned from. */
typedef struct Example {
    uint32_t first_feature;
    uint32_t feature_count;
    float target; /* in the game's unit, or a probability under the logistic loss */
} Example;

typedef struct Examples {
    Example *at;
    uint32_t count;
    YomiFeature *features;
    size_t feature_capacity;

    /* By ply. */
    float *targets;
    uint8_t *movers;
} Examples;

bool examples_init(Examples *examples, const YomiGame *rules);
void examples_destroy(Examples *examples);

/* False if memory is short. */
bool examples_extract(const Regression *trainer, Worker *worker, const YomiPackedGame *game,
                      Examples *examples);

/* fit.c: fits and writes the weights, unless interrupted. */
bool fit_weights(const Run *run, YomiError *error);

/* checkpoint.c: the searched games, which let an interrupted run go on. */
bool checkpoint_write_games(const Run *run, size_t first, size_t end, YomiError *error);

/* Replaces the first `*count` games with stored ones. */
bool checkpoint_read_games(Run *run, size_t *count, YomiError *error);

#endif
