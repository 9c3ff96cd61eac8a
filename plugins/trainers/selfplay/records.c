/* Fits a collection of games before any self-play: the moves that were played, and the results or
 * the values that the records note. Games pass through the replay buffer in a random order, so a
 * collection of any size takes the same memory beside its moves. */
#include "selfplay.h"

enum { STEPS_A_CHUNK = 32, FIRST_CHUNK = 100000 /* examples, to mix the first games well */ };

#define LOG_SECONDS 15.0

static void add_record(SelfPlay *self, const YomiPackedGame *record) {
    const YomiGame *game = self->rules.game;
    const YomiPly *plies = yomi_packed_plies(record);
    yomi_packed_start(game, record, self->start);
    yomi_state_copy(game, self->start, self->state);
    for (uint32_t i = 0; i < record->length; i++) {
        const YomiValue value = plies[i].value;
        self->plies[i] =
            (Ply){.move = plies[i].move,
                  .mover = game->player(game, self->state),
                  .worth = isnan(value) ? NAN : yomi_worth_of_value(&self->worth, value),
                  .is_chosen = !yomi_is_chance(&self->rules, self->state),
                  .is_lesson = i >= record->first};
        game->play(game, self->state, plies[i].move, self->state);
    }
    float results[YOMI_MAX_SEATS] = {0};
    for (uint32_t seat = 0; seat < game->players; seat++) {
        YomiValue score = game->players > 2 ? NAN : seat == 0 ? record->result : -record->result;
        if (isnan(score) && game->is_over(game, self->state)) {
            score = yomi_seat_score(&self->rules, self->state, seat);
        }
        results[seat] = isnan(score) ? NAN : yomi_worth_of_score(&self->worth, score);
    }
    lessons_add_game(self, record->length, results);
}

static bool measure_game(SelfPlay *self, const YomiPackedGame *record, YomiLosses *losses,
                         YomiError *error) {
    Pile *pile = &self->lessons;
    pile->length = pile->count = 0;
    add_record(self, record);
    YomiStudy study = {
        .weights = self->descent.kept, .examples = self->descent.batch, .losses = losses};
    for (size_t at = 0; at < pile->length;) {
        uint32_t size = 0;
        memcpy(&size, pile->bytes + at, sizeof size);
        self->descent.batch[study.count++] = (const YomiExample *)(pile->bytes + at + sizeof size);
        at += sizeof size + size;
        if (study.count == self->settings.batch || at == pile->length) {
            if (!self->learner->study(self->scribe, &study, error)) {
                return false;
            }
            study.count = 0;
        }
    }
    return !pile->failed || yomi_fail_memory(error);
}

static bool measure(SelfPlay *self, const YomiCollection *games, const uint32_t *held_out,
                    size_t count, YomiError *error) {
    YomiTraining *training = self->training;
    YomiLosses losses = {0};
    for (size_t i = 0; i < count && !training->should_stop(training); i++) {
        if (!measure_game(self, games->at[held_out[i]], &losses, error)) {
            return false;
        }
    }
    if (losses.worths > 0) {
        training->measure(training, "held_out_value_loss", losses.value / (double)losses.worths);
    }
    if (losses.owners > 0 && losses.choices > 0) {
        training->measure(training, "held_out_owners_loss", losses.owners / (double)losses.choices);
    }
    if (losses.choices > 0) {
        training->measure(training, "held_out_moves", (double)losses.choices);
        training->measure(training, "held_out_policy_loss", losses.policy / (double)losses.choices);
        training->measure(training, "held_out_guessed",
                          (double)losses.guessed / (double)losses.choices);
    }
    return true;
}

static void log_losses(SelfPlay *self, double share) {
    const YomiLosses *losses = &self->descent.losses;
    yomi_training_log(self->training, "records: %.0f%% done; value loss %.4f; moves guessed %.1f%%",
                      100 * share, losses->value / fmax((double)losses->worths, 1),
                      100 * (double)losses->guessed / fmax((double)losses->choices, 1));
    self->descent.losses = (YomiLosses){0};
}

static bool fit_epochs(SelfPlay *self, const YomiCollection *games, YomiSplit split,
                       uint32_t *order, YomiError *error) {
    const Settings *settings = &self->settings;
    const size_t count = yomi_order_games(split, 0, order);
    const uint64_t total = (uint64_t)count * settings->epochs;
    const double seconds = self->players[0] ? settings->seconds / 2 : settings->seconds;
    uint64_t *done = &self->progress->record_games;
    uint64_t owed = 0; /* examples that no step has made up for */
    double logged = yomi_now();
    for (uint64_t epoch = UINT64_MAX; *done < total || owed > 0;) {
        while (*done < total && !self->lessons.failed &&
               self->lessons.count < STEPS_A_CHUNK * settings->batch) {
            if (epoch != *done / count) {
                epoch = *done / count;
                yomi_order_games(split, (uint32_t)epoch, order);
            }
            add_record(self, games->at[order[(*done)++ % count]]);
        }
        owed += self->lessons.count;
        replay_take(&self->replay, &self->lessons);
        const double share = fmax((double)*done / (double)total,
                                  seconds > 0 ? (yomi_now() - self->started) / seconds : 0);
        if (self->lessons.failed || self->training->should_stop(self->training) ||
            (seconds > 0 && yomi_now() > self->started + seconds)) {
            return !self->lessons.failed || yomi_fail_memory(error);
        }
        if (*done < total && self->replay.added < FIRST_CHUNK && 20 * *done < total) {
            continue;
        }
        const Fit fit = {yomi_tighter(owed / settings->batch + 1, 2 * STEPS_A_CHUNK), 0,
                         descent_rate(self, share), self->fitter_count,
                         seconds > 0 ? self->started + seconds : 0};
        owed -= owed < fit.steps * settings->batch ? owed : fit.steps * settings->batch;
        if (!descent_fit(self, fit, error) || !checkpoint_write(self, false, error)) {
            return false;
        }
        if (yomi_now() > logged + LOG_SECONDS) {
            log_losses(self, share);
            logged = yomi_now();
        }
    }
    return true;
}

bool records_fit(SelfPlay *self, YomiError *error) {
    YomiCollection games = {0};
    self->brief.lookahead = self->settings.lookahead;
    const YomiCollecting how = {self->rules.game, self->training, false, 0};
    uint32_t *order = NULL;
    bool sound = yomi_collection_read(&games, self->settings.records, how, error) &&
                 ((order = YOMI_NEW(uint32_t, games.count)) || yomi_fail_memory(error));
    if (sound) {
        const YomiSplit split = {self->training->seed, games.count, games.count,
                                 self->settings.holdout};
        const size_t count = yomi_order_games(split, 0, order);
        const uint64_t earlier_steps = self->progress->steps;
        sound = fit_epochs(self, &games, split, order, error) &&
                (self->progress->steps == earlier_steps || checkpoint_keep(self, error)) &&
                measure(self, &games, order + count, games.count - count, error);
    }
    free(order);
    yomi_collection_destroy(&games);
    return sound;
}
