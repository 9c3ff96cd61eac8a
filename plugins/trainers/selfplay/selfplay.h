/* Learns by playing against itself: generate games, fit their lessons, keep the better network.
 *
 * Work goes in rounds. While the host's workers play a round's games with the newest weights, one
 * thread here fits the examples of the rounds before. Now and then a round is a test, in which the
 * newest weights play the kept ones and take their place unless they lose. */
#ifndef SELFPLAY_H
#define SELFPLAY_H

#include <yomi/ext/draft/learner.h>
#include <yomi/ext/draft/tasks.h>
#include <yomi/ext/draft/tree.h>
#include <yomi/util/collection.h>
#include <yomi/util/training.h>
#include <yomi/util/worth.h>
#include <yomi/yomi.h>

enum { MAX_TESTS = 1024, MAX_FITTERS = 64 };

typedef struct Settings {
    const char *output;
    const YomiOptionValue *records;
    double seconds;
    uint64_t games;
    uint64_t nodes;
    uint32_t tree;
    uint32_t batch;
    uint32_t epochs;
    uint32_t longest_opening;
    size_t memory;
    double growth, holdout, rate, fitting, reuse, window, decay;
    float lookahead, policy, openings, exploration, decided;
    bool shares_searcher, learns_visits;
} Settings;

/* Examples end to end, each after its size as 32 bits. Starts as {0}. */
typedef struct Pile {
    uint8_t *bytes;
    size_t length, capacity;
    uint32_t count;
    bool failed; /* memory ran short */
} Pile;

/* The newest examples, in a fixed amount of memory. */
typedef struct Replay {
    uint8_t *bytes;
    size_t size, end;
    uint32_t *places; /* a ring of offsets in units of 4 bytes */
    uint32_t capacity, oldest, count;
    uint64_t added;
} Replay;

/* One move of a game that is being turned into lessons. */
typedef struct Ply {
    YomiMove move;
    uint32_t mover;
    float worth;    /* the search's, or NAN; later the one to learn */
    bool is_chosen; /* by a player, so that the policy may learn it */
    bool is_random; /* played to explore, so that what follows says nothing of the position */
    bool is_lesson;
    YomiShares shares; /* none unless they are to be learned */
} Ply;

/* What a round's workers are told. The newest weights follow it, and in a test the kept ones. */
typedef struct Brief {
    uint64_t seed;
    uint64_t nodes;
    uint32_t opening_moves; /* the most random moves at the start */
    uint32_t is_test;
    double lookahead;
} Brief;

/* What a worker answers for one game from each seat. A pile's bytes follow it. */
typedef struct Answer {
    uint64_t nodes;
    uint32_t games, plies, examples;
    float points; /* of the newest weights in a test: 1 for a win, one half for a draw */
} Answer;

/* A test, as a point of the learning curve. Checkpoints store it as it is. */
typedef struct Test {
    double seconds;
    double elo, variance; /* against the untrained network, as a sum of all tests' differences */
    uint64_t games;       /* played so far */
    uint32_t test_games;
    uint32_t is_kept;
} Test;

/* How far all runs together have come. Checkpoints store it as it is. */
typedef struct Progress {
    uint64_t fingerprint;
    uint64_t rounds, games, plies, examples, steps;
    uint64_t record_games; /* fitted, counting each epoch's */
    double seconds;
    uint64_t test_count;
    Test tests[MAX_TESTS];
} Progress;

/* The weights that are being learned, and Adam's moments. */
typedef struct Descent {
    uint32_t count; /* of weights, rounded up for vector code */
    uint32_t dense; /* of those that come before the learner's table */
    uint32_t table_rows, lookups;
    size_t stored;  /* floats that checkpoints store */
    float *pages;   /* holds all arrays of floats */
    size_t size;    /* of it, in bytes */
    float *weights; /* these four lie end to end, and checkpoints store them so */
    float *average; /* of the recent weights; it is what plays */
    float *kept;
    float *variance; /* of each dense weight, and then how much each row was used of late */
    float *momentum;
    float *gradients; /* one for each fitter */
    YomiRowSlopes table;
    const YomiMatrix *matrices; /* they learn by Muon, and the other dense weights by Adam */
    uint32_t matrix_count;
    float *room; /* for Muon */
    const YomiExample **batch;
    YomiLosses losses; /* since they were last shown */
} Descent;

typedef struct SelfPlay {
    YomiTrainer trainer;
    Settings settings;
    YomiRules rules;
    YomiWorth worth;
    const YomiLearner *learner;
    YomiEvaluator *fitters[MAX_FITTERS];
    uint32_t fitter_count;

    /* For playing, and for turning games into lessons. */
    YomiEvaluator *scribe;
    YomiSearcher *players[YOMI_MAX_SEATS]; /* NULL without a player */
    Brief brief;
    YomiState *start, *state, *last;
    YomiMove *legal, *history;
    Ply *plies;
    Pile lessons;

    /* For `train` alone. */
    YomiTraining *training;
    Replay replay;
    Descent descent;
    Progress *progress;
    double started, earlier_seconds, saved;
} SelfPlay;

/* replay.c */
uint8_t *pile_room(Pile *pile, size_t bytes); /* at the pile's end; NULL if memory is short */
bool replay_init(Replay *replay, size_t bytes, YomiError *error);
void replay_destroy(Replay *replay);

/* Moves a pile's examples in, and forgets the oldest ones to make room. */
void replay_take(Replay *replay, Pile *pile);

/* One of the newest `window` examples, at random. */
const YomiExample *replay_draw(const Replay *replay, uint64_t window, YomiRandom *random);

/* lessons.c */
void lessons_add(SelfPlay *self, const YomiLesson *lesson);

/* Adds the lessons of the game in `start` and `plies`, which has led to `state`. `results` holds
 * each seat's worth at the end, or NAN. */
void lessons_add_game(SelfPlay *self, uint32_t length, const float results[YOMI_MAX_SEATS]);

/* games.c: the work of ext/draft/tasks.h */
bool games_prepare(YomiTrainer *trainer, YomiParcel brief, YomiError *error);
bool games_play(YomiTrainer *trainer, uint64_t index, YomiParcel *answer, YomiError *error);

/* descent.c. The progress lies right before the descent's arrays, and comes and goes with them. */
bool descent_init(SelfPlay *self, YomiError *error);
void descent_destroy(SelfPlay *self);

typedef struct Fit {
    uint64_t steps;
    uint64_t window;
    double rate;
    uint32_t threads;
    double deadline; /* by yomi_now; 0 for none */
} Fit;

/* Takes steps on the replay's examples. It returns early if the user interrupts. */
bool descent_fit(SelfPlay *self, Fit fit, YomiError *error);

/* The rate when `share` of a run has passed. */
double descent_rate(const SelfPlay *self, double share);

/* muon.c. A step follows a matrix's gradient and clears it. It needs so many floats of room. */
size_t muon_room(YomiMatrix matrix);
void muon_step(const Descent *descent, YomiMatrix matrix, float rate, float shrink);

/* table.c: follows the slopes that the last batch left in Descent.table. */
void table_step(SelfPlay *self, float rate, bool has_avx2);

/* checkpoint.c */
bool checkpoint_read(SelfPlay *self, YomiError *error);

/* Does nothing unless a checkpoint is due or `insists` is set. */
bool checkpoint_write(SelfPlay *self, bool insists, YomiError *error);

/* Makes the average weights the kept ones, and writes them to the output. */
bool checkpoint_keep(SelfPlay *self, YomiError *error);

/* records.c */
bool records_fit(SelfPlay *self, YomiError *error);

/* rounds.c */
bool rounds_run(SelfPlay *self, YomiError *error);

/* curve.c: the learning curve */
typedef struct Tally {
    uint64_t tasks, games, nodes;
    double points, squares; /* sums over tasks, of a task's share of its points and of its square */
} Tally;

/* Adds a test to the curve, and returns whether the newest weights should be kept. */
bool curve_add(SelfPlay *self, const Tally *tally);
void curve_measure(const SelfPlay *self, const Test *test);

#endif
