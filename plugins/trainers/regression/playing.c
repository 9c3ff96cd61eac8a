/* Self-play, and labelling positions with a player's values. A game depends on the seed and its
 * number alone, so neither threads nor interruptions change it. */
#include "regression.h"

#include <stdatomic.h>
#include <yomi/util/parallel.h>

/* Searches the builder's position. */
static bool search(const Run *run, YomiSearcher *searcher, Worker *worker, YomiResult *result) {
    const YomiRecordBuilder *builder = &worker->builder;
    YomiStopper stopper = yomi_stopper(run->training);
    YomiRequest request = yomi_request(builder->state);
    request.start = builder->start;
    request.history = builder->moves;
    request.history_length = builder->record.length;
    request.observer = &stopper.observer;
    yomi_result_init(result);
    return searcher->search(searcher, &request, result, &worker->error);
}

/* Keeps `proven_from` at the start of the game's last unbroken run of exact values. */
static void track_proof(uint32_t *proven_from, uint32_t ply, const YomiResult *result) {
    if (!(result->flags & YOMI_RESULT_PROVEN)) {
        *proven_from = UINT32_MAX;
    } else if (*proven_from > ply) {
        *proven_from = ply;
    }
}

static bool is_over(const YomiRecordBuilder *builder) {
    return builder->game->is_over(builder->game, builder->state) ||
           builder->record.length == builder->game->max_length;
}

static bool play_at_random(Worker *worker, YomiRandom *random) {
    YomiRecordBuilder *builder = &worker->builder;
    const uint32_t count =
        builder->game->legal_moves(builder->game, builder->state, builder->scratch);
    return yomi_builder_play(builder, builder->scratch[yomi_random_below(random, count)],
                             &worker->error);
}

/* The first moves of one of the openings, then random ones. */
static bool play_opening(const Run *run, Worker *worker, YomiRandom *random) {
    const Settings *settings = &run->trainer->settings;
    YomiRecordBuilder *builder = &worker->builder;
    bool going = true;
    if (run->openings.count == 0) {
        yomi_builder_start(builder, NULL);
    } else {
        const YomiPackedGame *opening =
            run->openings.at[yomi_random_below(random, (uint32_t)run->openings.count)];
        const uint32_t length = settings->opening_moves == 0
                                    ? opening->length
                                    : yomi_random_below(random, settings->opening_moves + 1);
        yomi_packed_start(builder->game, opening, worker->state);
        yomi_builder_start(builder, worker->state);
        for (uint32_t i = 0; going && i < length && i < opening->length; i++) {
            going = yomi_builder_play(builder, yomi_packed_plies(opening)[i].move, &worker->error);
        }
    }
    for (uint32_t i = 0; going && i < settings->random_moves && !is_over(builder); i++) {
        going = play_at_random(worker, random);
    }
    return going;
}

/* Plays the player's move, or ends the game by setting its outcome. */
static bool play_searched(const Run *run, Worker *worker, uint32_t *proven_from) {
    YomiRecordBuilder *builder = &worker->builder;
    const YomiGame *rules = builder->game;
    const float decided = run->trainer->settings.decided;
    YomiResult result;
    if (!search(run, worker->player, worker, &result)) {
        return false;
    }
    const bool resigns = result.flags & YOMI_RESULT_RESIGN;
    if (resigns || (decided > 0 && fabsf(result.value) >= decided)) {
        const YomiValue value = resigns ? -rules->max_score : result.value;
        builder->record.has_score = !resigns;
        builder->record.score = yomi_value_for(rules, builder->state, 0, value);
        builder->record.outcome =
            builder->record.score > 0 ? YOMI_OUTCOME_FIRST_WINS : YOMI_OUTCOME_SECOND_WINS;
        return true;
    }
    if (!yomi_is_legal(rules, builder->state, result.move, builder->scratch)) {
        return yomi_fail_system(&worker->error, "the player chose an illegal move");
    }
    track_proof(proven_from, builder->record.length, &result);
    if (!yomi_builder_play(builder, result.move, &worker->error)) {
        return false;
    }
    yomi_builder_note(builder, (YomiNote){YOMI_NOTE_VALUE, result.value});
    return true;
}

static YomiPackedGame *self_play(const Run *run, Worker *worker, uint64_t seed) {
    YomiRecordBuilder *builder = &worker->builder;
    YomiRandom random = yomi_random(seed);
    yomi_searcher_reset(worker->player, yomi_derive_seed(seed, 0));
    bool going = play_opening(run, worker, &random);
    const uint32_t first = builder->record.length;
    uint32_t proven_from = UINT32_MAX;
    while (going && !is_over(builder) && builder->record.outcome == YOMI_OUTCOME_UNKNOWN &&
           !run_interrupted(run)) {
        going = yomi_random_unit(&random) < run->trainer->settings.exploration
                    ? play_at_random(worker, &random)
                    : play_searched(run, worker, &proven_from);
    }
    YomiPackedGame *game =
        going ? yomi_pack_record(builder->game, &builder->record,
                                 run->trainer->settings.loss == LOSS_SQUARED, worker->state)
              : NULL;
    if (game) {
        game->first = first;
        game->proven_from = proven_from < game->length ? proven_from : game->length;
    } else if (going) {
        yomi_fail_memory(&worker->error);
    }
    return game;
}

static bool label(const Run *run, Worker *worker, YomiPackedGame *game, uint64_t seed) {
    const Regression *trainer = run->trainer;
    YomiRecordBuilder *builder = &worker->builder;
    yomi_searcher_reset(worker->labeller, yomi_derive_seed(seed, 1));
    yomi_packed_start(trainer->game, game, worker->state);
    yomi_builder_start(builder, worker->state);
    uint32_t proven_from = game->proven_from;
    for (uint32_t i = 0; i < game->length && !run_interrupted(run); i++) {
        const float progress = trainer->progress
                                   ? trainer->progress->progress(trainer->game, builder->state)
                                   : (float)i / (float)game->length;
        if (i >= game->first && progress >= trainer->settings.label_from) {
            YomiResult result;
            if (!search(run, worker->labeller, worker, &result)) {
                return false;
            }
            yomi_packed_plies(game)[i].value = result.value;
            track_proof(&proven_from, i, &result);
        }
        if (!yomi_builder_play(builder, yomi_packed_plies(game)[i].move, &worker->error)) {
            return false;
        }
    }
    game->proven_from = proven_from < game->length ? proven_from : game->length;
    return true;
}

static bool prepare_game(const Run *run, Worker *worker, size_t index) {
    const uint64_t seed = yomi_derive_seed(yomi_derive_seed(run->training->seed, 0), index);
    YomiPackedGame **game = &run->games.at[index];
    if (index >= run->record_count) {
        *game = self_play(run, worker, seed);
    }
    return *game && (!worker->labeller || label(run, worker, *game, seed));
}

/* Threads work in shifts, each followed by a checkpoint. */
typedef struct Shift {
    YomiTask task;
    const Run *run;
    double deadline;
    atomic_size_t next;
    atomic_size_t first_unfinished; /* SIZE_MAX while every game taken has been finished */
} Shift;

static void work(YomiTask *task, uint32_t thread) {
    Shift *shift = (Shift *)task;
    const Run *run = shift->run;
    Worker *worker = &run->trainer->workers[thread];
    while (yomi_now() < shift->deadline && atomic_load(&shift->first_unfinished) == SIZE_MAX) {
        const size_t index = atomic_fetch_add(&shift->next, 1);
        if (index >= run->games.count) {
            return;
        }
        worker->failed = !prepare_game(run, worker, index);
        if (worker->failed || run_interrupted(run)) {
            size_t known = SIZE_MAX;
            while (index < known &&
                   !atomic_compare_exchange_weak(&shift->first_unfinished, &known, index)) {
            }
            return;
        }
    }
}

/* Returns how many games are ready afterwards. */
static size_t run_shift(const Run *run, size_t first) {
    Shift shift = {{work}, run, yomi_now() + CHECKPOINT_SECONDS, first, SIZE_MAX};
    yomi_run_parallel(&shift.task, run->trainer->threads);
    const size_t taken = shift.next < run->games.count ? shift.next : run->games.count;
    return shift.first_unfinished < taken ? shift.first_unfinished : taken;
}

bool play_games(Run *run, YomiError *error) {
    size_t ready = run->trainer->workers[0].labeller ? 0 : run->record_count;
    if (!checkpoint_read_games(run, &ready, error)) {
        return false;
    }
    const size_t first = ready;
    const double started = yomi_now();
    while (ready < run->games.count && !run_interrupted(run)) {
        const size_t before = ready;
        ready = run_shift(run, before);
        if ((ready > before && !checkpoint_write_games(run, before, ready, error)) ||
            !workers_succeeded(run->trainer, error)) {
            return false;
        }
        const double each = (yomi_now() - started) / fmax(1, (double)(ready - first));
        yomi_training_log(run->training, "%zu of %zu games searched, %.0f s left", ready,
                          run->games.count, each * (double)(run->games.count - ready));
    }
    return true;
}
