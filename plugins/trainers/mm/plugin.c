/* The mm trainer: learns a move policy's gammas from records, and measures how often the policy
 * then predicts the moves of other records. */
#include "contests.h"
#include "walk.h"

#include <yomi/ext/priors.h>
#include <yomi/util/file.h>

/* Sampling needs gammas, so rounds on 1/64 and 1/8 of the positions find rough ones first. */
enum { ROUNDS = 3, ROUND_GROWTH = 8, TOP = 5 };

typedef struct Trainer {
    YomiTrainer base;
    const YomiGame *game;
    YomiEvaluator *evaluator;
    const YomiMoveFeatures *features;
    const YomiPriors *priors; /* in place of the gammas, when there is only a test */
    const YomiOptionValue *games, *test;
    const char *output;
    double share, prior;
    uint32_t rivals, iterations;

    YomiTraining *training;
    Contests contests;
    YomiMove *moves;
    Candidates candidates;
} Trainer;

/* One reading of the records. */
typedef struct Pass {
    Walk walk;
    Trainer *trainer;
    double share;
    uint32_t rivals;
    YomiRandom random;
    double positions, first, top, log_likelihood; /* sums over a test */
} Pass;

YOMI_PRINTF(2, 3) static void say(const Trainer *trainer, const char *format, ...) {
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    trainer->training->log(trainer->training, line);
}

static Pass start_pass(Trainer *trainer,
                       bool (*visit)(Walk *, const YomiState *, YomiMove, YomiError *)) {
    return (Pass){.walk = {.game = trainer->game, .training = trainer->training, .visit = visit},
                  .trainer = trainer};
}

/* Rates the position's moves; false if there is no choice to learn from. */
static bool rate_candidates(Trainer *trainer, const YomiState *state, YomiMove played) {
    Candidates *candidates = &trainer->candidates;
    candidates->count = trainer->game->legal_moves(trainer->game, state, trainer->moves);
    candidates->played = 0;
    while (candidates->played < candidates->count && trainer->moves[candidates->played] != played) {
        candidates->played++;
    }
    if (candidates->count < 2 || candidates->played == candidates->count) {
        return false;
    }
    if (trainer->priors) {
        trainer->priors->priors(trainer->evaluator, state, trainer->moves, candidates->count,
                                candidates->strengths);
    } else {
        trainer->features->features(trainer->evaluator, state, trainer->moves, candidates->count,
                                    candidates->features);
        contests_rate(&trainer->contests, candidates);
    }
    return true;
}

static bool observe(Walk *walk, const YomiState *state, YomiMove move, YomiError *error) {
    const Trainer *trainer = ((Pass *)walk)->trainer;
    return trainer->features->observe(trainer->evaluator, state, move, error);
}

static bool choose_features(Trainer *trainer, YomiError *error) {
    Pass pass = start_pass(trainer, observe);
    pass.walk.quiet = true;
    if (trainer->features->observe && (!walk_files(&pass.walk, trainer->games, error) ||
                                       !trainer->features->settle(trainer->evaluator, error))) {
        return false;
    }
    for (uint32_t g = 0; g < trainer->features->group_count; g++) {
        const YomiFeatureGroup group = trainer->features->group(trainer->evaluator, g);
        say(trainer, "%s: %u features", group.name, group.size);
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
    if (!walk_files(&pass.walk, trainer->games, error)) {
        return false;
    }
    if (contests->count == 0) {
        return round < ROUNDS ||
               yomi_fail_option(error, "records", "there is no move to learn from");
    }
    say(trainer, "round %u of %d: %zu positions, %zu moves", round, ROUNDS, contests->count,
        contests->team_count);
    double log_likelihood = 0;
    for (uint32_t i = 1; i <= trainer->iterations; i++) {
        if (!walk_goes_on(training, error)) {
            return false;
        }
        log_likelihood = fit_iteration(contests, trainer->prior);
        if (round == ROUNDS) {
            say(trainer, "iteration %u: log-likelihood %.4f", i, log_likelihood);
        }
    }
    training->measure(training, "games", pass.walk.games);
    training->measure(training, "positions", (double)contests->count);
    training->measure(training, "features", (double)contests->gamma_count);
    training->measure(training, "log_likelihood", log_likelihood);
    return true;
}

static bool learn(Trainer *trainer, YomiError *error) {
    /* Better to hear now than after the work that the output cannot be written. */
    YomiOutput trial;
    if (!yomi_output_open(&trial, trainer->output, error)) {
        return false;
    }
    yomi_output_discard(&trial);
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

/* The chance that a move is among the first `places`, if ties are broken at random. */
static double chance_within(uint32_t places, uint32_t stronger, uint32_t equal) {
    return stronger >= places ? 0 : fmin(1, (double)(places - stronger) / equal);
}

static bool predict(Walk *walk, const YomiState *state, YomiMove move, YomiError *error) {
    (void)error;
    Pass *pass = (Pass *)walk;
    if (!rate_candidates(pass->trainer, state, move)) {
        return true;
    }
    const Candidates *candidates = &pass->trainer->candidates;
    const float played = candidates->strengths[candidates->played];
    uint32_t stronger = 0;
    uint32_t equal = 0;
    double total = 0;
    for (uint32_t i = 0; i < candidates->count; i++) {
        stronger += candidates->strengths[i] > played;
        equal += candidates->strengths[i] == played;
        total += candidates->strengths[i];
    }
    pass->positions++;
    pass->first += chance_within(1, stronger, equal);
    pass->top += chance_within(TOP, stronger, equal);
    pass->log_likelihood += log(fmax(played / total, 1e-9));
    return true;
}

static bool test(Trainer *trainer, YomiError *error) {
    YomiTraining *training = trainer->training;
    Pass pass = start_pass(trainer, predict);
    if (!walk_files(&pass.walk, trainer->test, error)) {
        return false;
    }
    if (pass.positions == 0) {
        return yomi_fail_option(error, "test", "there is no move to predict");
    }
    training->measure(training, "test_positions", pass.positions);
    training->measure(training, "prediction_rate", pass.first / pass.positions);
    training->measure(training, "top5_rate", pass.top / pass.positions);
    training->measure(training, "test_log_likelihood", pass.log_likelihood / pass.positions);
    return true;
}

static bool train(YomiTrainer *base, YomiTraining *training, YomiError *error) {
    Trainer *trainer = (Trainer *)base;
    trainer->training = training;
    if (trainer->games->count + trainer->test->count == 0) {
        return yomi_fail_option(error, "records", "name the records: --set train.records=FILES");
    }
    const bool ok = (trainer->games->count == 0 || learn(trainer, error)) &&
                    (trainer->test->count == 0 || test(trainer, error));
    contests_destroy(&trainer->contests);
    return ok;
}

static void destroy(YomiTrainer *base) {
    Trainer *trainer = (Trainer *)base;
    yomi_evaluator_destroy(trainer->evaluator);
    free(trainer->moves);
    free(trainer->candidates.features);
    free(trainer->candidates.strengths);
    free(trainer);
}

static bool adopt_evaluator(Trainer *trainer, const YomiSetup *setup, YomiError *error) {
    YomiEvaluator *evaluator = trainer->evaluator = setup->new_evaluator(setup, "evaluator", error);
    if (!evaluator) {
        return false;
    }
    const bool learns = trainer->games->count > 0 || trainer->test->count == 0;
    if (learns) {
        trainer->features = YOMI_EXTENSION(YomiMoveFeatures, evaluator, YOMI_MOVE_FEATURES);
    } else {
        trainer->priors = YOMI_EXTENSION(YomiPriors, evaluator, YOMI_PRIORS);
    }
    if (!trainer->features && !trainer->priors) {
        return yomi_fail_option(error, "evaluator", "the evaluator %s lacks %s",
                                yomi_option_text(setup, "evaluator"),
                                learns ? YOMI_MOVE_FEATURES : YOMI_PRIORS);
    }
    if (trainer->games->count > 0 && !trainer->output[0]) {
        return yomi_fail_option(error, "output", "name the file for the weights with 'output'");
    }
    const size_t moves = setup->game->max_moves;
    trainer->moves = YOMI_NEW(YomiMove, moves);
    trainer->candidates.strengths = YOMI_NEW(float, moves);
    trainer->candidates.features =
        YOMI_NEW(uint32_t, learns ? moves * trainer->features->group_count : 0);
    return (trainer->moves && trainer->candidates.strengths && trainer->candidates.features) ||
           yomi_fail_memory(error);
}

static YomiTrainer *create(const YomiSetup *setup, YomiError *error) {
    Trainer *trainer = YOMI_NEW(Trainer, 1);
    if (!trainer) {
        yomi_fail_memory(error);
        return NULL;
    }
    *trainer = (Trainer){
        .base = {sizeof(YomiTrainer), destroy, train},
        .game = setup->game,
        .games = setup->option(setup, "records"),
        .test = setup->option(setup, "test"),
        .output = yomi_option_text(setup, "output"),
        .share = yomi_option_real(setup, "share"),
        .prior = yomi_option_real(setup, "prior"),
        .rivals = (uint32_t)yomi_option_int(setup, "rivals"),
        .iterations = (uint32_t)yomi_option_int(setup, "iterations"),
    };
    if (!adopt_evaluator(trainer, setup, error)) {
        destroy(&trainer->base);
        return NULL;
    }
    return &trainer->base;
}

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "the policy whose gammas are learned"},
    {"records", YOMI_OPTION_FILES, "",
     "records to learn from; if unset, the policy is only tested"},
    {"test", YOMI_OPTION_FILES, "", "records on which the prediction rate is measured"},
    {"output", YOMI_OPTION_OUTPUT, "", "the file for the weights"},
    {"share", YOMI_OPTION_REAL, "1", "the share of the positions to learn from", 1e-6, 1},
    {"rivals", YOMI_OPTION_INT, "24", "unplayed moves sampled in each position; 0 keeps all", 0,
     1e4},
    {"iterations", YOMI_OPTION_INT, "20", "updates of every gamma in each round", 1, 1e5},
    {"prior", YOMI_OPTION_REAL, "1", "imaginary wins, and losses, that pull each gamma towards 1",
     1e-3, 1e4},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "mm",
    .version = "1.0.0",
    .summary = "Learns move probabilities from records by minorization-maximization",
    .options = options,
    .create_trainer = create,
};
