/* The mm trainer: learns a move policy's gammas from records, and measures how often the policy
 * then predicts the moves of other records. */
#include "mm.h"

static bool train(YomiTrainer *base, YomiTraining *training, YomiError *error) {
    Trainer *trainer = (Trainer *)base;
    trainer->training = training;
    if (trainer->records->count + trainer->test->count == 0) {
        return yomi_fail_option(error, "records", "name the records: --set train.records=FILES");
    }
    const bool ok = (trainer->records->count == 0 || learn_gammas(trainer, error)) &&
                    (trainer->test->count == 0 || test_predictions(trainer, error));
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
    const bool learns = trainer->records->count > 0 || trainer->test->count == 0;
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
    if (trainer->records->count > 0 && !trainer->output[0]) {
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
        .records = setup->option(setup, "records"),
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
