/* Stores what the next run goes on from: OUTPUT.checkpoint/selfplay, in util/store.h's container of
 * the kind "selfplay", version 1. Its payload is the Progress and four arrays of the Descent. The
 * replay buffer is left out. It is large, and a new run refills it in seconds. */
#include "selfplay.h"

#include <unistd.h>
#include <yomi/util/store.h>

#define NAME "selfplay"
#define INTERVAL 15.0 /* seconds */
#define MAX_NUMBER 1e30F
enum { VERSION = 1 };

/* The progress and the arrays after it lie in one block. */
static size_t payload_size(const SelfPlay *self) {
    return sizeof(Progress) + self->descent.stored * sizeof(float);
}

static bool is_sound(const SelfPlay *self, YomiBytes payload) {
    const Progress *progress = (const Progress *)payload.data;
    const float *numbers = (const float *)(progress + 1);
    const size_t variances = (size_t)(self->descent.variance - self->descent.weights);
    bool sound = payload.length == payload_size(self) && progress->test_count <= MAX_TESTS &&
                 progress->seconds >= 0 && progress->seconds < MAX_NUMBER;
    for (size_t i = 0; sound && i < self->descent.stored; i++) {
        sound = numbers[i] < MAX_NUMBER && numbers[i] >= (i < variances ? -MAX_NUMBER : 0);
    }
    for (uint64_t i = 0; sound && i < progress->test_count; i++) {
        const Test *test = &progress->tests[i];
        sound = isfinite(test->seconds + test->elo + test->variance) && test->variance >= 0;
    }
    return sound;
}

bool checkpoint_read(SelfPlay *self, YomiError *error) {
    const YomiCheckpointPath path = yomi_checkpoint_path(self->settings.output, NAME);
    self->progress->fingerprint = self->learner->fingerprint;
    YomiBytes payload = {0};
    if (access(path.text, F_OK) != 0) {
        return true;
    }
    if (!yomi_store_read(path.text, NAME, VERSION, NULL, &payload, error)) {
        return false;
    }
    const Progress *stored = (const Progress *)payload.data;
    bool read = false;
    if (payload.length >= sizeof *stored && stored->fingerprint != self->learner->fingerprint) {
        yomi_fail(error, "it is of another game or network, or the game has changed since; delete "
                         "its folder to start afresh, or choose another output");
    } else if (!is_sound(self, payload)) {
        yomi_fail(error, "the checkpoint is damaged; delete its folder to start afresh");
    } else {
        *self->progress = *stored;
        memcpy(self->descent.weights, stored + 1, payload.length - sizeof *stored);
        read = true;
    }
    free(payload.data);
    return read || yomi_error_locate(error, path.text);
}

bool checkpoint_write(SelfPlay *self, bool insists, YomiError *error) {
    if (!insists && yomi_now() < self->saved + INTERVAL) {
        return true;
    }
    self->saved = yomi_now();
    self->progress->seconds = self->earlier_seconds + self->saved - self->started;
    return yomi_checkpoint_write(self->settings.output, NAME, NAME, VERSION, self->progress,
                                 payload_size(self), error);
}

bool checkpoint_keep(SelfPlay *self, YomiError *error) {
    Descent *descent = &self->descent;
    memcpy(descent->kept, descent->average, descent->count * sizeof(float));
    return self->learner->save(self->scribe, descent->kept, self->settings.output, error);
}
