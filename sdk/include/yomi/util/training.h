/* What trainers have in common: logs, held-out games and checkpoints. Links with the SDK library.
 * Any thread. */
#ifndef YOMI_UTIL_TRAINING_H
#define YOMI_UTIL_TRAINING_H

#include <yomi/ext/trainable.h>
#include <yomi/plugin.h>

YOMI_BEGIN_DECLS

YOMI_PRINTF(2, 3) void yomi_training_log(YomiTraining *training, const char *format, ...);

/* An observer that stops a search when the training is interrupted. */
typedef struct YomiStopper {
    YomiObserver observer;
    YomiTraining *training;
} YomiStopper;

YomiStopper yomi_stopper(YomiTraining *training);

/* Which games are kept back from training. Whole games are, or their other positions would give
 * their answers away. */
typedef struct YomiSplit {
    uint64_t seed;
    size_t games;
    size_t candidates; /* only the first so many games may be held out */
    double holdout;    /* the chance of each */
} YomiSplit;

/* Writes the games' numbers: those to train on, in this epoch's random order, and then those held
 * out, which are the same in every epoch. Returns how many there are to train on. */
size_t yomi_order_games(YomiSplit split, uint32_t epoch, uint32_t *order);

/* Hashes the options from the one named `first` to the one named `last`, for the fingerprint by
 * which a checkpoint knows its run. */
uint64_t yomi_hash_options(const YomiSetup *setup, const YomiOption *options, const char *first,
                           const char *last);

/* Checkpoints lie in the folder OUTPUT.checkpoint, in this machine's byte order. */
typedef struct YomiCheckpointPath {
    char text[4096 + 64];
} YomiCheckpointPath;

YomiCheckpointPath yomi_checkpoint_path(const char *output, const char *name);

/* Writes one file of the folder with yomi_store_write. */
bool yomi_checkpoint_write(const char *output, const char *name, const char *kind, uint32_t version,
                           const void *payload, size_t length, YomiError *error);

/* Removes the files "fit" and "games-*", and then the folder if nothing else is in it. */
void yomi_checkpoint_remove(const char *output);

/* A fit in progress: the head of a block, to release with free, that goes on with its numbers. */
typedef struct YomiFitState {
    uint64_t fingerprint;
    uint32_t steps; /* done so far: epochs, batches or whatever the trainer counts */
    uint32_t count; /* of numbers */
} YomiFitState;

static inline float *yomi_fit_numbers(YomiFitState *state) {
    return (float *)(state + 1);
}

/* Zeroed; NULL if memory is short. */
YomiFitState *yomi_fit_new(uint32_t count);

bool yomi_fit_write(const char *output, const YomiFitState *state, YomiError *error);

/* Takes over the stored fit if it has this state's fingerprint and fewer than `steps` steps. One of
 * another run is simply done again; a damaged one, or a newer version's, is an error. */
bool yomi_fit_resume(const char *output, YomiFitState *state, uint32_t steps, YomiError *error);

/* Fails with the message for a stored fit that the trainer's own checks refuse. */
bool yomi_fit_refuse(const char *output, YomiError *error);

YOMI_END_DECLS
#endif
