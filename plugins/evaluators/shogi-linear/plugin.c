/* shogi-linear: a learned sum of king-relative, piece-pair and attack features. terms.h says
 * what they are; this file declares the plugin and its extensions. */
#include "linear.h"

static bool get_weights(YomiEvaluator *evaluator, float *weights, YomiError *error) {
    (void)error;
    model_get(((Linear *)evaluator)->model, weights);
    return true;
}

static bool set_weights(YomiEvaluator *evaluator, const float *weights, YomiError *error) {
    Linear *linear = (Linear *)evaluator;
    linear->own_model = linear->own_model ? linear->own_model : YOMI_NEW(Model, 1);
    if (!linear->own_model) {
        return yomi_fail_memory(error);
    }
    model_set(linear->own_model, weights);
    linear->model = linear->own_model;
    return true;
}

static bool save(YomiEvaluator *evaluator, const float *weights, const char *path,
                 YomiError *error) {
    (void)evaluator;
    return model_save(weights, path, error);
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    static const YomiTrainable trainable = {
        {sizeof trainable}, WEIGHT_COUNT, MAX_FEATURES, features_list,
        get_weights,        set_weights,  save};
    const YomiOffer offers[] = {{YOMI_INCREMENTAL, &((Linear *)evaluator)->incremental->base},
                                {YOMI_TRAINABLE, &trainable.base}};
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(YomiEvaluator *evaluator) {
    free(((Linear *)evaluator)->own_model);
    free(evaluator);
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    const YomiExtension *view = yomi_require_extension(setup, YOMI_SHOGI_VIEW, error);
    const YomiShared *model =
        view ? setup->share(setup, yomi_option_text(setup, "weights"), model_load, error) : NULL;
    if (!model) {
        return NULL;
    }
    Linear *linear = YOMI_NEW(Linear, 1);
    if (!linear) {
        yomi_fail_memory(error);
        return NULL;
    }
    *linear = (Linear){
        .evaluator = {sizeof(YomiEvaluator), destroy, extension, NULL, sums_evaluate},
        .tables = ((const YomiShogiView *)view)->tables,
        .incremental = sums_choose(),
        .model = (const Model *)model,
    };
    return &linear->evaluator;
}

static const YomiOption options[] = {
    {"weights", YOMI_OPTION_FILE, "linear.weights",
     "the learned weights; leave it empty to train from material alone"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "shogi-linear",
    .version = "1.0.0",
    .summary = "Values shogi positions by learned king-relative, piece-pair and attack features",
    .options = options,
    .create_evaluator = create,
};
