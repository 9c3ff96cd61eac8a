/* Learns the gammas in rounds, each on more of the positions than the last. */
#include "mm.h"

#include <yomi/util/training.h>

/* Sampling needs gammas, so rounds on 1/64 and 1/8 of the positions find rough ones first. */
enum { ROUNDS = 3, ROUND_GROWTH = 8 };

/* One reading of the records. */
typedef struct Pass {
    Walk walk;
    Trainer *trainer;
    double share;
    uint32_t rivals;
    YomiRandom random;
} Pass;

static Pass start_pass(Trainer *trainer,
                       bool (*visit)(Walk *, const YomiState *, YomiMove, YomiError *)) {
    return (Pass){.walk = {.game = trainer->game, .training = trainer->training, .visit = visit},
                  .trainer = trainer};
}

static bool observe(Walk *walk, const YomiState *state, YomiMove move, YomiError *error) {
    const Trainer *trainer = ((Pass *)walk)->trainer;
    return trainer->features->observe(trainer->evaluator, state, move, error);
}

static bool choose_features(Trainer *trainer, YomiError *error) {
    Pass pass = start_pass(trainer, observe);
    pass.walk.quiet = true;
    if (trainer->features->observe && (!walk_files(&pass.walk, trainer->records, error) ||
                                       !trainer->features->settle(trainer->evaluator, error))) {
        return false;
    }
    for (uint32_t g = 0; g < trainer->features->group_count; g++) {
        const YomiFeatureGroup group = trainer->features->group(trainer->evaluator, g);
        yomi_training_log(trainer->training, "%s: %u features", group.name, group.size);
    }
    return contests_init(&trainer->contests, trainer->evaluator, trainer->features, error);
}

static bool collect(Walk *walk, const YomiState *state, YomiMove move, YomiError *error) {
    Pass *pass = (Pass *)walk;
    Trainer *trainer = pass->trainer;
    if (yomi_random_unit(&pass->random) >= pass->share || !rate_candidates(trainer, state, move)) {
        return true;
    }
    return contests_add(&trainer->contests, &trainer->candidates, pass->rivals, &pass->random,
                        error);
}

static bool run_round(Trainer *trainer, uint32_t round, double share, YomiError *error) {
    YomiTraining *training = trainer->training;
    Contests *contests = &trainer->contests;
    Pass pass = start_pass(trainer, collect);
    pass.walk.quiet = round < ROUNDS;
    pass.share = share;
    pass.rivals = round == 1 ? 0 : trainer->rivals;
    pass.random = yomi_random(yomi_derive_seed(training->seed, round));
    contests_clear(contests);
    if (!walk_files(&pass.walk, trainer->records, error)) {
        return false;
    }
    if (contests->count == 0) {
        return round < ROUNDS ||
               yomi_fail_option(error, "records", "there is no move to learn from");
    }
    yomi_training_log(trainer->training, "round %u of %d: %zu positions, %zu moves", round, ROUNDS,
                      contests->count, contests->team_count);
    double log_likelihood = 0;
    for (uint32_t i = 1; i <= trainer->iterations; i++) {
        if (!walk_goes_on(training, error)) {
            return false;
        }
        log_likelihood = fit_iteration(contests, trainer->prior);
        if (round == ROUNDS) {
            yomi_training_log(trainer->training, "iteration %u: log-likelihood %.4f", i,
                              log_likelihood);
        }
    }
    training->measure(training, "games", pass.walk.games);
    training->measure(training, "positions", (double)contests->count);
    training->measure(training, "features", (double)contests->gamma_count);
    training->measure(training, "log_likelihood", log_likelihood);
    return true;
}

bool learn_gammas(Trainer *trainer, YomiError *error) {
    if (!choose_features(trainer, error)) {
        return false;
    }
    double share = trainer->share / (ROUND_GROWTH * ROUND_GROWTH);
    for (uint32_t round = 1; round <= ROUNDS; round++) {
        if (!run_round(trainer, round, share, error)) {
            return false;
        }
        share *= ROUND_GROWTH;
    }
    return trainer->features->save(trainer->evaluator, trainer->contests.gammas, trainer->output,
                                   error);
}
