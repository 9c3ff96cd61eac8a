/* Fits the weights. With x = (weights - start) / width, it minimises
 *
 *     sum over positions of J  +  regularisation / 2 * |x|^2
 *
 * by AdaGrad. Threads search a batch of games with the same weights, and then one step is taken,
 * so the result is the same for any number of them. */
#include "comparison.h"

#include <stdatomic.h>
#include <yomi/util/parallel.h>

#define CHECKPOINT_SECONDS 30.0

typedef struct Fit {
    YomiTask task;
    const Run *run;
    YomiStopper stopper;
    uint32_t count;      /* of weights */
    YomiFitState *state; /* its steps are batches, and its numbers the next two arrays */
    float *weights;
    float *squares; /* of each weight's gradients so far */
    float *start;
    uint32_t *order; /* of the games: those to train on, then those held out */
    size_t training_games;
    uint32_t batches; /* in an epoch */
    double last_checkpoint;

    /* The work in hand: order[next] to order[end - 1]. */
    atomic_size_t next;
    size_t end;
    bool learns;
} Fit;

static void compare_games(YomiTask *task, uint32_t thread) {
    Fit *fit = (Fit *)task;
    Worker *worker = &fit->run->trainer->workers[thread];
    for (size_t at = fit->next++; at < fit->end && !run_interrupted(fit->run); at = fit->next++) {
        compare_game(fit->run, worker, fit->order[at], fit->learns);
    }
}

/* Compares the moves of order[first] to order[end - 1], and adds to the tally. */
static bool sweep(Fit *fit, size_t first, size_t end, Tally *tally, YomiError *error) {
    const Comparison *trainer = fit->run->trainer;
    fit->next = first;
    fit->end = end;
    fit->learns = first < fit->training_games;
    yomi_run_parallel(&fit->task, trainer->threads);
    for (Worker *worker = trainer->workers; worker < trainer->workers + trainer->threads;
         worker++) {
        if (worker->failed) {
            return yomi_fail_system(error, "the player: %s", worker->error.message);
        }
        tally->positions += worker->tally.positions;
        tally->agreement += worker->tally.agreement;
        tally->disagreement += worker->tally.disagreement;
        worker->tally = (Tally){0};
    }
    return true;
}

/* The penalty is taken where the step ends, so it never overshoots. `share` is this batch's part
 * of it. */
static void step(Fit *fit, float share) {
    const Comparison *trainer = fit->run->trainer;
    const Settings *settings = &trainer->settings;
    int64_t *sums = trainer->workers[0].gradient;
    for (uint32_t thread = 1; thread < trainer->threads; thread++) {
        int64_t *part = trainer->workers[thread].gradient;
        for (uint32_t i = 0; i < fit->count; i++) {
            sums[i] += part[i];
            part[i] = 0;
        }
    }
    for (uint32_t i = 0; i < fit->count; i++) {
        if (sums[i] == 0 && fit->squares[i] == 0) {
            continue; /* never seen, as most weights of a large evaluator */
        }
        const float gradient = (float)sums[i] / GRADIENT_ONE;
        sums[i] = 0;
        fit->squares[i] += gradient * gradient;
        const float size = settings->rate / sqrtf(1 + fit->squares[i]);
        const float moved = fit->weights[i] - fit->start[i] - size * gradient * settings->width;
        fit->weights[i] = fit->start[i] + moved / (1 + size * share * settings->regularisation);
    }
    fit->state->steps++;
}

/* Gives the weights to the evaluators that the searches use. */
static bool publish(const Fit *fit, YomiError *error) {
    const Comparison *trainer = fit->run->trainer;
    bool done = true;
    for (uint32_t thread = 0; done && thread < trainer->threads; thread++) {
        const Worker *worker = &trainer->workers[thread];
        YomiSearcher *player = worker->player;
        if (!player) {
            done = worker->trainable->set_weights(worker->evaluator, fit->weights, error);
            continue;
        }
        YomiEvaluator *evaluator = NULL;
        for (uint32_t i = 0; done && (evaluator = worker->lent->at(player, i)); i++) {
            const YomiTrainable *table = YOMI_EXTENSION(YomiTrainable, evaluator, YOMI_TRAINABLE);
            done = table ? table->set_weights(evaluator, fit->weights, error)
                         : yomi_fail(error, "one of the player's evaluators cannot be trained");
        }
    }
    return done;
}

static double mean(int64_t sum, Tally tally) {
    return (double)sum / GRADIENT_ONE / fmax(1, (double)tally.positions);
}

static void log_tally(const Fit *fit, const char *when, const char *which, Tally tally) {
    yomi_training_log(fit->run->training, "%s: agreement %.2f%% and disagreement %.3f %s", when,
                      100 * mean(tally.agreement, tally), mean(tally.disagreement, tally), which);
}

static bool assess_held_out(Fit *fit, const char *when, bool before, YomiError *error) {
    YomiTraining *training = fit->run->training;
    Tally tally = {0};
    if (!sweep(fit, fit->training_games, fit->run->games.count, &tally, error)) {
        return false;
    }
    if (tally.positions > 0 && !run_interrupted(fit->run)) {
        log_tally(fit, when, "held out", tally);
        training->measure(training, "held_out_positions", (double)tally.positions);
        training->measure(training, before ? "agreement_before" : "agreement",
                          mean(tally.agreement, tally));
        training->measure(training, before ? "disagreement_before" : "disagreement",
                          mean(tally.disagreement, tally));
    }
    return true;
}

static void order_games(Fit *fit, uint32_t epoch) {
    const Run *run = fit->run;
    const Settings *settings = &run->trainer->settings;
    const YomiSplit split = {run->training->seed, run->games.count, run->base_count,
                             settings->holdout};
    fit->training_games = yomi_order_games(split, epoch, fit->order);
    fit->batches = (uint32_t)((fit->training_games + settings->batch - 1) / settings->batch);
}

static bool keep_checkpoint(Fit *fit, YomiError *error) {
    const Settings *settings = &fit->run->trainer->settings;
    fit->last_checkpoint = yomi_now();
    yomi_training_log(fit->run->training, "checkpoint after %u of %u batches", fit->state->steps,
                      fit->batches * settings->epochs);
    return yomi_fit_write(settings->output, fit->state, error);
}

static bool run_batch(Fit *fit, uint32_t batch, Tally *tally, YomiError *error) {
    const size_t first = batch * fit->training_games / fit->batches;
    const size_t end = (batch + 1) * fit->training_games / fit->batches;
    if (!sweep(fit, first, end, tally, error)) {
        return false;
    }
    if (run_interrupted(fit->run)) {
        return true; /* the batch is incomplete, and will be done again */
    }
    step(fit, 1.0F / (float)fit->batches);
    return publish(fit, error) &&
           (yomi_now() < fit->last_checkpoint + CHECKPOINT_SECONDS || keep_checkpoint(fit, error));
}

static bool run_epoch(Fit *fit, YomiError *error) {
    const Run *run = fit->run;
    const uint32_t epoch = fit->state->steps / fit->batches;
    const uint32_t first = fit->state->steps % fit->batches;
    order_games(fit, epoch);
    Tally tally = {0};
    for (uint32_t batch = first; batch < fit->batches && !run_interrupted(run); batch++) {
        if (!run_batch(fit, batch, &tally, error)) {
            return false;
        }
    }
    if (run_interrupted(run)) {
        return true;
    }
    if (first == 0) {
        run->training->measure(run->training, "positions", (double)tally.positions);
    }
    char when[48];
    snprintf(when, sizeof when, "epoch %u of %u", epoch + 1, run->trainer->settings.epochs);
    log_tally(fit, when, "in training", tally);
    return assess_held_out(fit, when, false, error);
}

/* Starts from the evaluator's weights, and goes on from a checkpoint's if there is one. */
static bool begin(Fit *fit, YomiError *error) {
    const Run *run = fit->run;
    const Settings *settings = &run->trainer->settings;
    const Worker *worker = &run->trainer->workers[0];
    order_games(fit, 0);
    if (fit->batches == 0 || (uint64_t)fit->batches * settings->epochs >= UINT32_MAX) {
        return yomi_fail(error, fit->batches == 0 ? "every game is held out: lower 'holdout'"
                                                  : "too many batches: lower 'epochs'");
    }
    if (!worker->trainable->get_weights(worker->evaluator, fit->start, error)) {
        return false;
    }
    memcpy(fit->weights, fit->start, fit->count * sizeof(float));
    if (!publish(fit, error) || !assess_held_out(fit, "at the start", true, error)) {
        return false;
    }
    const uint64_t inputs = yomi_derive_seed(run->training->seed, run->trainer->options);
    fit->state->fingerprint = yomi_hash_bytes(yomi_collection_hash(inputs, &run->games), fit->start,
                                              fit->count * sizeof(float));
    if (!yomi_fit_resume(settings->output, fit->state, fit->batches * settings->epochs, error)) {
        return false;
    }
    if (fit->state->steps == 0) {
        return true;
    }
    for (uint32_t i = 0; i < fit->count; i++) {
        if (fit->squares[i] < 0) {
            return yomi_fit_refuse(settings->output, error);
        }
    }
    yomi_training_log(run->training, "resuming after %u batches", fit->state->steps);
    return publish(fit, error);
}

static bool learn(Fit *fit, YomiError *error) {
    const Run *run = fit->run;
    const Settings *settings = &run->trainer->settings;
    const Worker *worker = &run->trainer->workers[0];
    const uint32_t steps = fit->batches * settings->epochs;
    while (fit->state->steps < steps && !run_interrupted(run)) {
        if (!run_epoch(fit, error)) {
            return false;
        }
    }
    if (fit->state->steps < steps) {
        return fit->state->steps == 0 || keep_checkpoint(fit, error);
    }
    if (!worker->trainable->save(worker->evaluator, fit->weights, settings->output, error)) {
        return false;
    }
    yomi_checkpoint_remove(settings->output);
    return true;
}

bool fit_weights(const Run *run, YomiError *error) {
    const Comparison *trainer = run->trainer;
    const uint32_t count = trainer->workers[0].trainable->weight_count;
    Fit fit = {.task = {compare_games},
               .run = run,
               .stopper = yomi_stopper(run->training),
               .count = count,
               .state = count <= UINT32_MAX / 2 ? yomi_fit_new(2 * count) : NULL,
               .start = calloc(count, sizeof(float)),
               .order = calloc(run->games.count, sizeof(uint32_t)),
               .last_checkpoint = yomi_now()};
    bool going = fit.state && fit.start && fit.order;
    for (uint32_t thread = 0; thread < trainer->threads; thread++) {
        Worker *worker = &trainer->workers[thread];
        worker->observer = &fit.stopper.observer;
        worker->failed = false;
        worker->tally = (Tally){0};
        worker->gradient = calloc(count, sizeof(int64_t));
        going = going && worker->gradient;
    }
    if (going) {
        fit.weights = yomi_fit_numbers(fit.state);
        fit.squares = fit.weights + count;
        going = begin(&fit, error) && learn(&fit, error);
    } else {
        yomi_fail_memory(error);
    }
    for (uint32_t thread = 0; thread < trainer->threads; thread++) {
        free(trainer->workers[thread].gradient);
    }
    free(fit.state);
    free(fit.start);
    free(fit.order);
    return going;
}
