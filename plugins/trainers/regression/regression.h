/* What the files of the regression trainer share. A run has three steps: collect games (games.c),
 * play and label them (playing.c), and fit the weights (examples.c, fit.c). */
#ifndef REGRESSION_H
#define REGRESSION_H

#include <yomi/ext/progress.h>
#include <yomi/ext/tactics.h>
#include <yomi/ext/trainable.h>
#include <yomi/util/records.h>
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
    float holdout;
} Settings;

typedef struct Ply {
    YomiMove move;
    YomiValue value; /* a search's, before the move and for the mover; NAN if there was none */
} Ply;

/* One block of memory. Positions are replayed when needed, so each costs only its Ply. */
typedef struct Game {
    uint32_t length;
    uint32_t first;       /* earlier moves only lead to the part that is learned from */
    uint32_t proven_from; /* values from here on are exact */
    uint32_t start_size;  /* of the first position's text after the plies; 0 for the opening */
    YomiValue result;     /* for player 0; NAN if unknown */
    Ply plies[];
} Game;

typedef struct Games {
    Game **at;
    size_t count;
    size_t capacity;
} Games;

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
    Games games; /* the records', then self-play's, which are NULL until played */
    size_t record_count;
    Games openings;
    uint64_t fingerprint; /* of all that decides the games */
} Run;

/* The run's independent streams of random numbers. */
typedef enum Stream { STREAM_PLAY, STREAM_HOLDOUT, STREAM_ORDER } Stream;

static inline uint64_t run_seed(const Run *run, Stream stream, uint64_t index) {
    return yomi_derive_seed(yomi_derive_seed(run->training->seed, stream), index);
}

static inline bool run_interrupted(const Run *run) {
    return run->training->should_stop(run->training);
}

/* plugin.c */
YOMI_PRINTF(2, 3) void run_log(const Run *run, const char *format, ...);

/* Whether no worker has failed; otherwise it gives the first error. */
bool workers_succeeded(const Regression *trainer, YomiError *error);

/* games.c */
size_t game_size(const Game *game);
const char *game_start_text(const Game *game);

/* NULL if memory is short. */
Game *game_from_record(const Regression *trainer, const YomiRecord *record, YomiState *scratch);
void game_start(const YomiGame *rules, const Game *game, YomiState *state);

/* Takes ownership, also on failure. */
bool games_append(Games *games, Game *game, YomiError *error);
void games_destroy(Games *games);
bool games_read(const Run *run, const YomiOptionValue *files, Games *games, YomiError *error);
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
bool examples_extract(const Regression *trainer, Worker *worker, const Game *game,
                      Examples *examples);

/* fit.c: fits and writes the weights, unless interrupted. */
bool fit_weights(const Run *run, YomiError *error);

/* checkpoint.c: the folder OUTPUT.checkpoint, which lets an interrupted run go on. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length);
bool checkpoint_write_games(const Run *run, size_t first, size_t end, YomiError *error);

/* Replaces the first `*count` games with stored ones. */
bool checkpoint_read_games(Run *run, size_t *count, YomiError *error);

/* A fit after some epochs. */
typedef struct FitState {
    uint64_t fingerprint;
    uint32_t epochs;
    uint32_t count;
    float weights[];
} FitState;

bool checkpoint_write_fit(const Run *run, const FitState *state, YomiError *error);

/* Leaves `state` as it is unless the stored one has its fingerprint. */
void checkpoint_read_fit(const Run *run, FitState *state);
void checkpoint_remove(const Run *run);

#endif
