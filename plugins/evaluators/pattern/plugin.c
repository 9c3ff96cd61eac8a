/* pattern: values an Othello position as the sum of learned weights for the discs in 46 places,
 * as Logistello and Zebra do. This file declares the plugin and creates its instances. */
#include "pattern.h"

static const YomiOption options[] = {
    {"weights", YOMI_OPTION_FILE, "othello.weights",
     "a file from `yomi train`, or Zebra's coeffs2.bin; empty for zeros, to train from nothing"},
    {NULL},
};

static bool zero_stages(Stages *stages, YomiError *error) {
    *stages = (Stages){.count = 8, .played = {10, 20, 28, 35, 42, 48, 54, 60}};
    return stages_allocate(stages, error);
}

static YomiShared *load_weights(const YomiSetup *setup, const char *path, YomiError *error) {
    (void)setup;
    Weights *weights = weights_new(error);
    if (!weights) {
        return NULL;
    }
    const bool loaded = path[0] == '\0'
                            ? zero_stages(&weights->stages, error)
                            : stages_read(path, &weights->layout, &weights->stages, error);
    if (!loaded || !weights_build_tables(weights, error)) {
        snprintf(error->option, sizeof error->option, "weights");
        weights_destroy(weights);
        return NULL;
    }
    return &weights->shared;
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    const PatternEvaluator *self = (PatternEvaluator *)evaluator;
    const YomiOffer offers[] = {
        {YOMI_CHILDREN, &self->kernels->children.base},
        {YOMI_INCREMENTAL, &self->kernels->incremental.base},
        {YOMI_TRAINABLE, &self->trainable.base},
    };
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(YomiEvaluator *evaluator) {
    weights_destroy(((PatternEvaluator *)evaluator)->own_weights);
    free(evaluator);
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    if (!yomi_require_extension(setup, YOMI_OTHELLO_VIEW, error)) {
        return NULL;
    }
    const YomiShared *shared =
        setup->share(setup, yomi_option_text(setup, "weights"), load_weights, error);
    if (!shared) {
        return NULL;
    }
    PatternEvaluator *self = YOMI_NEW(PatternEvaluator, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->weights = (const Weights *)shared;
    self->kernels = pattern_kernels();
    self->trainable = pattern_trainable(&self->weights->stages);
    self->evaluator = (YomiEvaluator){.size = sizeof(YomiEvaluator),
                                      .destroy = destroy,
                                      .extension = extension,
                                      .evaluate = self->kernels->evaluate};
    return &self->evaluator;
}

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "pattern",
    .version = "1.0.0", .summary = "Othello values from 11 patterns in 46 places, by stage",
    .options = options, .create_evaluator = create,
};
