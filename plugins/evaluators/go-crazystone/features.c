/* The policy computed from scratch: its features for a trainer, and its probabilities as priors. */
#include "crazystone.h"
#include "tactics.h"

#include <math.h>

static void describe(const Model *model, const YomiGoPosition *position, const Tactics *tactics,
                     YomiGoPoint point, uint32_t features[GROUP_COUNT]) {
    for (uint32_t group = 0; group < GROUP_COUNT; group++) {
        features[group] = YOMI_NO_FEATURE;
    }
    if (point == YOMI_GO_PASS) {
        features[GROUP_SHAPE] = 0; /* which no shape has */
        return;
    }
    features[GROUP_SHAPE] =
        model->shape_features[shape_key(model, position, point)][position->mover - 1];
    for (uint32_t direction = 0; direction < 8; direction++) {
        if (yomi_go_neighbour(position->last, direction) == point) {
            features[GROUP_CONTACT] =
                model->contact_features[contact_at(model, position, direction)];
        }
    }
    for (uint32_t i = 0; i < tactics->moves.count; i++) {
        if (tactics->moves.points[i] == point) {
            features[GROUP_TACTIC] = tactics->features[i];
        }
    }
    const uint32_t stones = yomi_go_self_atari(position, point);
    if (stones > 0) {
        features[GROUP_SELF_ATARI] = self_atari_feature(stones);
    }
}

static void list_features(YomiEvaluator *evaluator, const YomiState *state, const YomiMove *moves,
                          uint32_t count, uint32_t *features) {
    const CrazyStone *policy = (const CrazyStone *)evaluator;
    const YomiGoPosition *position = yomi_go_position(state);
    Tactics tactics;
    tactics_find(policy->base.view, position, &tactics);
    for (uint32_t i = 0; i < count; i++) {
        describe(policy->model, position, &tactics, yomi_go_move_point(moves[i]),
                 &features[i * GROUP_COUNT]);
    }
}

static YomiFeatureGroup group_of(YomiEvaluator *evaluator, uint32_t group) {
    static const char *const names[GROUP_COUNT] = {"shape", "contact", "tactic", "self-atari"};
    return (YomiFeatureGroup){names[group], ((const CrazyStone *)evaluator)->model->sizes[group]};
}

static bool save(YomiEvaluator *evaluator, const float *gammas, const char *path,
                 YomiError *error) {
    return model_save(((const CrazyStone *)evaluator)->model, gammas, path, error);
}

const YomiMoveFeatures crazystone_features = {
    .base = {sizeof crazystone_features},
    .group_count = GROUP_COUNT,
    .group = group_of,
    .features = list_features,
    .save = save,
};

/* The weight with which a playout draws a point. */
static double strength(const Model *model, const YomiGoPosition *position, const Tactics *tactics,
                       YomiGoPoint point) {
    if (point == YOMI_GO_PASS ||
        yomi_go_is_blunder(position, point, yomi_go_self_atari(position, point))) {
        return 0;
    }
    uint32_t features[GROUP_COUNT];
    describe(model, position, tactics, point, features);
    double product =
        (double)shape_weight(model, shape_key(model, position, point), position->mover);
    for (uint32_t group = GROUP_SHAPE + 1; group < GROUP_COUNT; group++) {
        if (features[group] != YOMI_NO_FEATURE) {
            const float gamma = model->gammas[group][features[group]];
            product *= group == GROUP_SELF_ATARI ? fminf(gamma, 1) : gamma;
        }
    }
    return product;
}

static void priors(YomiEvaluator *evaluator, const YomiState *state, const YomiMove *moves,
                   uint32_t count, float *probabilities) {
    const CrazyStone *policy = (const CrazyStone *)evaluator;
    const YomiGoPosition *position = yomi_go_position(state);
    Tactics tactics;
    tactics_find(policy->base.view, position, &tactics);
    double total = 0;
    for (uint32_t i = 0; i < count; i++) {
        probabilities[i] =
            (float)strength(policy->model, position, &tactics, yomi_go_move_point(moves[i]));
        total += probabilities[i];
    }
    for (uint32_t i = 0; i < count; i++) {
        probabilities[i] =
            total > 0 ? (float)(probabilities[i] / total) : (float)(moves[i] == YOMI_GO_PASS);
    }
}

const YomiPriors crazystone_priors = {{sizeof crazystone_priors}, priors};
