/* What trainers have in common: logs, held-out games and checkpoints. */
#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>
#include <yomi/util/numbers.h>
#include <yomi/util/store.h>
#include <yomi/util/training.h>
#include <yomi/yomi.h>

#define FIT_KIND "fit"
#define MAX_NUMBER 1e30F /* no fit comes near it, and sums of such numbers stay finite */
enum { FIT_VERSION = 1 };

/* Streams of the split's seed. Stream 0 is left to the trainer. */
enum { STREAM_HOLDOUT = 1, STREAM_ORDER = 2 };

void yomi_training_log(YomiTraining *training, const char *format, ...) {
    char text[sizeof(YomiError)];
    va_list arguments;
    va_start(arguments, format);
    yomi_vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    training->log(training, text);
}

static bool is_interrupted(YomiObserver *observer) {
    YomiTraining *training = ((YomiStopper *)observer)->training;
    return training->should_stop(training);
}

YomiStopper yomi_stopper(YomiTraining *training) {
    return (YomiStopper){{sizeof(YomiObserver), is_interrupted, NULL}, training};
}

static YomiRandom stream(uint64_t seed, uint64_t kind, uint64_t index) {
    return yomi_random(yomi_derive_seed(yomi_derive_seed(seed, kind), index));
}

size_t yomi_order_games(YomiSplit split, uint32_t epoch, uint32_t *order) {
    YomiRandom random = stream(split.seed, STREAM_ORDER, epoch);
    size_t training_games = 0;
    size_t first_held_out = split.games;
    for (uint32_t game = 0; game < split.games; game++) {
        YomiRandom lot = stream(split.seed, STREAM_HOLDOUT, game);
        if (game < split.candidates && yomi_random_unit(&lot) < split.holdout) {
            order[--first_held_out] = game;
        } else {
            const uint32_t place = yomi_random_below(&random, (uint32_t)training_games + 1);
            order[training_games++] = order[place];
            order[place] = game;
        }
    }
    return training_games;
}

uint64_t yomi_hash_options(const YomiSetup *setup, const YomiOption *options, const char *first,
                           const char *last) {
    const YomiOption *option = options;
    while (strcmp(option->name, first) != 0) {
        option++;
    }
    uint64_t hash = 0;
    do {
        const char *text = yomi_option_text(setup, option->name);
        hash = yomi_hash_bytes(hash, text, strlen(text));
    } while (strcmp((option++)->name, last) != 0);
    return hash;
}

YomiCheckpointPath yomi_checkpoint_path(const char *output, const char *name) {
    YomiCheckpointPath path;
    snprintf(path.text, sizeof path.text, "%s.checkpoint/%s", output, name);
    return path;
}

bool yomi_checkpoint_write(const char *output, const char *name, const char *kind, uint32_t version,
                           const void *payload, size_t length, YomiError *error) {
    const YomiCheckpointPath folder = yomi_checkpoint_path(output, "");
    if (mkdir(folder.text, 0777) != 0 && errno != EEXIST) {
        return yomi_fail_system(error, "%s: %s", folder.text, strerror(errno));
    }
    const YomiCheckpointPath path = yomi_checkpoint_path(output, name);
    return yomi_store_write_quickly(path.text, kind, version, payload, length, error);
}

void yomi_checkpoint_remove(const char *output) {
    const YomiCheckpointPath folder = yomi_checkpoint_path(output, "");
    DIR *listing = opendir(folder.text);
    if (!listing) {
        return;
    }
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strcmp(entry->d_name, "fit") == 0 || strncmp(entry->d_name, "games-", 6) == 0) {
            unlinkat(dirfd(listing), entry->d_name, 0);
        }
    }
    closedir(listing);
    rmdir(folder.text);
}

static size_t fit_size(uint32_t count) {
    return sizeof(YomiFitState) + count * sizeof(float);
}

YomiFitState *yomi_fit_new(uint32_t count) {
    YomiFitState *state = calloc(1, fit_size(count));
    if (state) {
        state->count = count;
    }
    return state;
}

bool yomi_fit_write(const char *output, const YomiFitState *state, YomiError *error) {
    return yomi_checkpoint_write(output, "fit", FIT_KIND, FIT_VERSION, state,
                                 fit_size(state->count), error);
}

bool yomi_fit_resume(const char *output, YomiFitState *state, uint32_t steps, YomiError *error) {
    const YomiCheckpointPath path = yomi_checkpoint_path(output, "fit");
    YomiBytes bytes;
    if (access(path.text, F_OK) != 0) {
        return true;
    }
    if (!yomi_store_read(path.text, FIT_KIND, FIT_VERSION, NULL, &bytes, error)) {
        return false;
    }
    YomiFitState *stored = (YomiFitState *)bytes.data;
    const bool ours = bytes.length == fit_size(state->count) &&
                      stored->fingerprint == state->fingerprint && stored->count == state->count &&
                      stored->steps < steps;
    bool sound = true;
    for (uint32_t i = 0; ours && i < stored->count; i++) {
        sound = sound && fabsf(yomi_fit_numbers(stored)[i]) < MAX_NUMBER;
    }
    if (ours && sound) {
        memcpy(state, stored, bytes.length);
    }
    free(bytes.data);
    return sound || yomi_fit_refuse(output, error);
}

bool yomi_fit_refuse(const char *output, YomiError *error) {
    return yomi_fail(error, "%s: the checkpoint is damaged; delete its folder",
                     yomi_checkpoint_path(output, "fit").text);
}
