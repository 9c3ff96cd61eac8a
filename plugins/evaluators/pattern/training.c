/* The weights as a trainer sees them. Each has a part for every stage, and a common part that is
 * added at all stages, through which a configuration that is rare at one stage learns from the
 * others. A weight's parts lie side by side, to share cache lines. Files hold only the sums. */
#include "pattern.h"

/* The common part's is `stages->count`. */
static uint32_t index_of(const Stages *stages, uint32_t weight, uint32_t part) {
    return weight * (stages->count + 1) + part;
}

static uint32_t features(YomiEvaluator *evaluator, const YomiState *state, YomiFeature *out) {
    const Weights *weights = weights_in(evaluator);
    const Layout *layout = &weights->layout;
    const YomiOthelloState *board = yomi_othello_state(state);
    Configurations configurations;
    ((PatternEvaluator *)evaluator)
        ->kernels->incremental.refresh(evaluator, state, (YomiAccumulator *)&configurations);

    uint32_t active[PLACE_COUNT + 2];
    uint32_t count = 0;
    for (; count < PLACE_COUNT; count++) {
        const int64_t entry = (int64_t)layout->empty_entry[count] + configurations.at[count];
        active[count] = layout->weight_of[entry];
    }
    active[count++] = CONSTANT_WEIGHT;
    if (board->played % 2 == 1) {
        active[count++] = PARITY_WEIGHT;
    }

    const Stages *stages = &weights->stages;
    const Blend blend = stages_blend(stages, board->played);
    const YomiFeature parts[] = {
        {stages->count, 1}, {blend.before, 1 - blend.share}, {blend.before + 1, blend.share}};
    const uint32_t part_count = blend.share > 0 ? 3 : 2;
    for (uint32_t i = 0; i < count; i++) {
        active[i] = index_of(stages, active[i], 0);
    }
    for (uint32_t part = 0; part < part_count; part++) {
        for (uint32_t i = 0; i < count; i++) {
            *out++ = (YomiFeature){active[i] + parts[part].index, parts[part].amount};
        }
    }
    return part_count * count;
}

static bool get_weights(YomiEvaluator *evaluator, float *values, YomiError *error) {
    (void)error;
    const Stages *stages = &weights_in(evaluator)->stages;
    for (uint32_t i = 0; i < STAGE_WEIGHTS; i++) {
        for (uint32_t stage = 0; stage < stages->count; stage++) {
            values[index_of(stages, i, stage)] = (float)stages->weights[stage][i] / UNITS_PER_DISC;
        }
        values[index_of(stages, i, stages->count)] = 0;
    }
    return true;
}

/* Stages at the same moves as `model`, with a trainer's values. */
static bool round_weights(const Stages *model, const float *values, Stages *stages,
                          YomiError *error) {
    *stages = *model;
    if (!stages_allocate(stages, error)) {
        return false;
    }
    for (uint32_t stage = 0; stage < stages->count; stage++) {
        for (uint32_t i = 0; i < STAGE_WEIGHTS; i++) {
            const float common = values[index_of(stages, i, stages->count)];
            const float units = (values[index_of(stages, i, stage)] + common) * UNITS_PER_DISC;
            stages->weights[stage][i] = (int16_t)lrintf(fminf(fmaxf(units, INT16_MIN), INT16_MAX));
        }
    }
    return true;
}

static bool set_weights(YomiEvaluator *evaluator, const float *values, YomiError *error) {
    PatternEvaluator *self = (PatternEvaluator *)evaluator;
    Weights *weights = weights_new(error);
    if (!weights || !round_weights(&self->weights->stages, values, &weights->stages, error) ||
        !weights_build_tables(weights, error)) {
        weights_destroy(weights);
        return false;
    }
    weights_destroy(self->own_weights);
    self->weights = self->own_weights = weights;
    return true;
}

static bool save(YomiEvaluator *evaluator, const float *values, const char *path,
                 YomiError *error) {
    Stages stages;
    const bool done = round_weights(&weights_in(evaluator)->stages, values, &stages, error) &&
                      stages_write(path, &stages, error);
    free(stages.weights);
    return done;
}

YomiTrainable pattern_trainable(const Stages *stages) {
    return (YomiTrainable){
        .base = {sizeof(YomiTrainable)},
        .weight_count = (stages->count + 1) * STAGE_WEIGHTS,
        .max_features = 3 * (PLACE_COUNT + 2),
        .features = features,
        .get_weights = get_weights,
        .set_weights = set_weights,
        .save = save,
    };
}
