/* Halves an evaluator's weights, and reports their sum. */
#include <yomi/ext/trainable.h>
#include <yomi/yomi.h>

typedef struct Halver {
    YomiTrainer base;
    YomiEvaluator *evaluator;
    const YomiTrainable *trainable;
    const char *output;
} Halver;

static bool train(YomiTrainer *trainer, YomiTraining *training, YomiError *error) {
    const Halver *self = (Halver *)trainer;
    const uint32_t count = self->trainable->weight_count;
    float *weights = YOMI_NEW(float, count);
    if (!weights) {
        return yomi_fail_memory(error);
    }
    bool done = self->trainable->get_weights(self->evaluator, weights, error);
    double sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        weights[i] /= 2;
        sum += weights[i];
    }
    training->log(training, "halved");
    training->measure(training, "sum", sum);
    done = done && (training->should_stop(training) ||
                    self->trainable->save(self->evaluator, weights, self->output, error));
    free(weights);
    return done;
}

static void destroy(YomiTrainer *trainer) {
    yomi_evaluator_destroy(((Halver *)trainer)->evaluator);
    free(trainer);
}

static YomiTrainer *create(const YomiSetup *setup, YomiError *error) {
    Halver *self = YOMI_NEW(Halver, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    *self = (Halver){{sizeof(YomiTrainer), destroy, train},
                     .output = yomi_option_text(setup, "output")};
    self->trainable = (const YomiTrainable *)yomi_new_offering(setup, "evaluator", YOMI_TRAINABLE,
                                                               &self->evaluator, error);
    if (!self->trainable) {
        destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "the evaluator to train"},
    {"output", YOMI_OPTION_OUTPUT, NULL, "where to write the weights"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,          .name = "frozen-trainer", .version = "1",
    .summary = "Halves weights", .options = options,       .create_trainer = create,
};
