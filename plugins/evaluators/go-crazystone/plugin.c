/* The go-crazystone plugin: its options and extensions. */
#include "crazystone.h"

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    static const YomiOffer offers[] = {{YOMI_MOVE_FEATURES, &crazystone_features.base},
                                       {YOMI_PRIORS, &crazystone_priors.base}};
    const YomiExtension *offer = yomi_find_offer(offers, YOMI_COUNT(offers), id);
    return offer ? offer : yomi_go_policy_extension(evaluator, id);
}

static void reset(YomiEvaluator *evaluator, uint64_t seed) {
    yomi_go_policy_reset(evaluator, seed);
    yomi_evaluator_reset(((CrazyStone *)evaluator)->replier, yomi_derive_seed(seed, 0));
}

static void destroy(YomiEvaluator *evaluator) {
    yomi_evaluator_destroy(((CrazyStone *)evaluator)->replier);
    free(evaluator);
}

static bool adopt_replier(CrazyStone *policy, const YomiSetup *setup, YomiError *error) {
    if (!yomi_option_is_set(setup, "replies")) {
        return true;
    }
    policy->replies = (const YomiGoReplies *)yomi_new_offering(setup, "replies", YOMI_GO_REPLIES,
                                                               &policy->replier, error);
    return policy->replies != NULL;
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    CrazyStone *policy =
        (CrazyStone *)yomi_go_policy_new(setup, sizeof *policy, crazystone_simulate, error);
    if (!policy) {
        return NULL;
    }
    YomiEvaluator *evaluator = &policy->base.base;
    evaluator->extension = extension;
    evaluator->reset = reset;
    evaluator->destroy = destroy;
    policy->mix = yomi_option_real(setup, "mix");
    policy->model =
        (const Model *)setup->share(setup, yomi_option_text(setup, "weights"), model_load, error);
    if (!policy->model || !adopt_replier(policy, setup, error)) {
        destroy(evaluator);
        return NULL;
    }
    return evaluator;
}

static const YomiOption options[] = {
    {"weights", YOMI_OPTION_FILE, "go-playouts.gammas", "gammas from the mm trainer"},
    {"replies", YOMI_OPTION_EVALUATOR, "", "a policy such as go-mogo, whose answers come first"},
    {"mix", YOMI_OPTION_REAL, "0.5", "the share of the moves at which `replies` is asked", 0, 1},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "go-crazystone",
    .version = "1.0.0",
    .summary = "Go playouts in Crazy Stone's style: moves drawn by the product of learned gammas",
    .options = options,
    .create_evaluator = create,
};
