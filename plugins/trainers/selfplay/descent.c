/* Fits the weights to the replay's examples by AdamW, and keeps a running average of them. */
#include "selfplay.h"

#include <yomi/util/cpu.h>
#include <yomi/util/pages.h>
#include <yomi/util/parallel.h>

enum {
    BLOCK = YOMI_ROW_WIDTH, /* weights that are updated or skipped together */
    PADDING = 32,           /* arrays are rounded up to a multiple of it */
    AVERAGE_EVERY = 16,     /* steps */
    WARM_UP_STEPS = 200,    /* the moments mean little before that */
};

#define MOMENTUM 0.9F
#define VARIANCE_MEMORY 0.998F
#define FINAL_RATE 0.03 /* as a share of the first */

static size_t round_up(size_t count) {
    return (count / PADDING + 1) * PADDING;
}

static bool adopt_matrices(Descent *descent, const YomiLearner *learner) {
    if (YOMI_HAS(YomiLearner, &learner->base, matrix_count)) {
        descent->matrices = learner->matrices;
        descent->matrix_count = learner->matrix_count;
    }
    size_t most = 0;
    for (uint32_t i = 0; i < descent->matrix_count; i++) {
        const size_t room = muon_room(descent->matrices[i]);
        most = room > most ? room : most;
    }
    descent->room = YOMI_NEW(float, most);
    return descent->room != NULL;
}

bool descent_init(SelfPlay *self, YomiError *error) {
    Descent *descent = &self->descent;
    const YomiLearner *learner = self->learner;
    const bool has_table = yomi_learner_has_table(learner);
    const size_t batch = self->settings.batch;
    const size_t count = round_up(learner->weight_count);
    const size_t rows = has_table ? learner->table_rows : 0;
    const size_t dense = has_table ? learner->weight_count - rows * YOMI_ROW_WIDTH : count;
    *descent = (Descent){.count = (uint32_t)count,
                         .dense = (uint32_t)dense,
                         .table_rows = (uint32_t)rows,
                         .lookups = has_table ? learner->lookups : 0,
                         .stored = 3 * count + dense + rows};
    const size_t momenta = round_up(descent->stored);
    const size_t lead = round_up(sizeof(Progress) / sizeof(float)); /* keeps the rows aligned */
    descent->size = (lead + momenta + (1 + self->fitter_count) * dense) * sizeof(float);
    descent->pages = yomi_pages_new(descent->size);
    descent->batch = YOMI_NEW(const YomiExample *, batch);
    descent->table = (YomiRowSlopes){YOMI_NEW(uint32_t, batch * descent->lookups),
                                     YOMI_NEW(float, YOMI_ROW_WIDTH *batch)};
    if (!descent->pages || !descent->batch || !descent->table.rows || !descent->table.slopes ||
        !adopt_matrices(descent, learner)) {
        return yomi_fail_memory(error);
    }
    float *arrays = descent->weights = descent->pages + lead;
    self->progress = (Progress *)arrays - 1;
    descent->average = arrays + count;
    descent->kept = arrays + 2 * count;
    descent->variance = arrays + 3 * count;
    descent->momentum = arrays + momenta;
    descent->gradients = descent->momentum + dense;
    learner->first_weights(self->scribe, self->training->seed, arrays);
    memcpy(descent->average, arrays, count * sizeof *arrays);
    memcpy(descent->kept, arrays, count * sizeof *arrays);
    return true;
}

void descent_destroy(SelfPlay *self) {
    Descent *descent = &self->descent;
    yomi_pages_free(descent->pages, descent->size);
    self->progress = NULL;
    free(descent->room);
    free(descent->batch);
    free(descent->table.rows);
    free(descent->table.slopes);
    *descent = (Descent){0};
}

double descent_rate(const SelfPlay *self, double share) {
    return self->settings.rate * fmax(1 - share, FINAL_RATE);
}

static inline __attribute__((always_inline)) void
update_block(float *restrict weights, float *restrict gradient, float *restrict momentum,
             float *restrict variance, float rate, float shrink) {
    uint32_t is_touched = 0;
    for (uint32_t i = 0; i < BLOCK; i++) {
        is_touched |= gradient[i] != 0;
    }
    /* Most rows of a sparse layer belong to features that the batch did not have. */
    if (!is_touched) {
        return;
    }
    for (uint32_t i = 0; i < BLOCK; i++) {
        /* The tiny terms keep the moments from sinking to subnormal numbers, which are slow. */
        momentum[i] = MOMENTUM * momentum[i] + (1 - MOMENTUM) * gradient[i] + 1e-20F;
        variance[i] = VARIANCE_MEMORY * variance[i] +
                      (1 - VARIANCE_MEMORY) * gradient[i] * gradient[i] + 1e-12F;
        weights[i] = shrink * weights[i] - rate * momentum[i] / sqrtf(variance[i]) + 1e-20F;
        gradient[i] = 0;
    }
}

static inline __attribute__((always_inline)) void update_all(const Descent *descent, float rate,
                                                             float shrink) {
    for (uint32_t at = 0; at < descent->dense; at += BLOCK) {
        update_block(descent->weights + at, descent->gradients + at, descent->momentum + at,
                     descent->variance + at, rate, shrink);
    }
}

#if YOMI_X86_64
YOMI_AVX2 static void update_with_avx2(const Descent *descent, float rate, float shrink) {
    update_all(descent, rate, shrink);
}
#endif

static void update(const Descent *descent, bool has_avx2, float rate, float shrink) {
#if YOMI_X86_64
    if (has_avx2) {
        update_with_avx2(descent, rate, shrink);
        return;
    }
#endif
    (void)has_avx2;
    update_all(descent, rate, shrink);
}

static void mix_into(float *restrict to, float kept, const float *restrict from, float share,
                     uint32_t count) {
    for (uint32_t at = 0; at < count; at += BLOCK) {
        for (uint32_t i = 0; i < BLOCK; i++) {
            to[at + i] = kept * to[at + i] + share * from[at + i];
        }
    }
}

/* One batch, shared out among threads. */
typedef struct Step {
    YomiTask task;
    SelfPlay *self;
    uint32_t threads;
    uint64_t seed;
    YomiLosses losses[MAX_FITTERS];
    YomiError *errors; /* one for each thread */
} Step;

static void study_share(YomiTask *task, uint32_t thread) {
    Step *step = (Step *)task;
    const SelfPlay *self = step->self;
    const uint32_t first = self->settings.batch * thread / step->threads;
    YomiRandom random = yomi_random(yomi_derive_seed(step->seed, thread));
    const YomiStudy study = {self->descent.weights,
                             self->descent.batch + first,
                             self->settings.batch * (thread + 1) / step->threads - first,
                             self->settings.policy,
                             &random,
                             self->descent.gradients + (size_t)thread * self->descent.dense,
                             &step->losses[thread]};
    const Descent *descent = &self->descent;
    if (descent->table_rows == 0) {
        self->learner->study(self->fitters[thread], &study, &step->errors[thread]);
        return;
    }
    const YomiRowSlopes table = {descent->table.rows + (size_t)first * descent->lookups,
                                 descent->table.slopes + (size_t)first * YOMI_ROW_WIDTH};
    self->learner->study_rows(self->fitters[thread], &study, table, &step->errors[thread]);
}

static bool find_gradient(Step *step, uint64_t window, YomiError *error) {
    SelfPlay *self = step->self;
    Descent *descent = &self->descent;
    step->seed = yomi_derive_seed(~self->training->seed, self->progress->steps);
    YomiRandom random = yomi_random(step->seed);
    for (uint32_t i = 0; i < self->settings.batch; i++) {
        descent->batch[i] = replay_draw(&self->replay, window, &random);
    }
    yomi_run_parallel(&step->task, step->threads);
    for (uint32_t thread = 0; thread < step->threads; thread++) {
        float *gradient = descent->gradients + (size_t)thread * descent->dense;
        if (step->errors[thread].kind != YOMI_ERROR_NONE) {
            *error = step->errors[thread];
            return false;
        }
        if (thread > 0) {
            mix_into(descent->gradients, 1, gradient, 1, descent->dense);
            memset(gradient, 0, descent->dense * sizeof *gradient);
        }
    }
    return true;
}

/* The average reaches back over about a hundredth of the steps so far. */
static void update_average(const SelfPlay *self, uint32_t from, uint32_t to, uint64_t steps) {
    const Descent *descent = &self->descent;
    const float share = (float)fmin(100 * (double)steps / (double)self->progress->steps, 1);
    mix_into(descent->average + from, 1 - share, descent->weights + from, share, to - from);
}

static void take_step(SelfPlay *self, double rate, bool has_avx2) {
    Descent *descent = &self->descent;
    const double steps = (double)++self->progress->steps;
    const double warmed = rate * fmin(steps / WARM_UP_STEPS, 1);
    const double unbiased = warmed * sqrt(1 - pow(VARIANCE_MEMORY, steps));
    if (descent->table_rows > 0) {
        table_step(self, (float)warmed, has_avx2);
    }
    const float shrink = (float)(1 - rate * self->settings.decay);
    for (uint32_t i = 0; i < descent->matrix_count; i++) {
        muon_step(descent, descent->matrices[i], (float)warmed, shrink);
    }
    update(descent, has_avx2, (float)unbiased, shrink);
    if (self->progress->steps % AVERAGE_EVERY == 0 || steps < WARM_UP_STEPS) {
        update_average(self, 0, descent->dense, AVERAGE_EVERY);
    }
}

bool descent_fit(SelfPlay *self, Fit fit, YomiError *error) {
    Step step = {{study_share}, self, fit.threads, .errors = YOMI_NEW(YomiError, fit.threads)};
    const bool has_avx2 = yomi_cpu_has_avx2();
    bool sound = step.errors || yomi_fail_memory(error);
    uint64_t done = 0;
    for (; sound && done < fit.steps && self->replay.count > 0; done++) {
        if (self->training->should_stop(self->training) ||
            (fit.deadline > 0 && yomi_now() > fit.deadline)) {
            break;
        }
        if ((sound = find_gradient(&step, fit.window, error))) {
            take_step(self, fit.rate, has_avx2);
        }
    }
    free(step.errors);
    if (done > 0) { /* a table is too large to be averaged as often as the rest */
        update_average(self, self->descent.dense, self->descent.count, done);
    }
    YomiLosses *losses = &self->descent.losses;
    for (const YomiLosses *part = step.losses; part < step.losses + fit.threads; part++) {
        *losses = (YomiLosses){losses->value + part->value,     losses->policy + part->policy,
                               losses->worths + part->worths,   losses->choices + part->choices,
                               losses->guessed + part->guessed, losses->owners + part->owners};
    }
    return sound && (isfinite(losses->value + losses->policy) ||
                     yomi_fail_option(error, "rate", "the fit diverged; lower 'rate'"));
}
