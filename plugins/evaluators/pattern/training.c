/* The weights as a trainer sees them: a block for each stage, then a common block that is added
 * to every stage. Through the common block, a configuration that is rare at one stage learns from
 * all the others. Files hold only the sums. */
#include "pattern.h"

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

    const Blend blend = stages_blend(&weights->stages, board->played);
    const YomiFeature blocks[] = {{weights->stages.count * STAGE_WEIGHTS, 1},
                                  {blend.before * STAGE_WEIGHTS, 1 - blend.share},
                                  {(blend.before + 1) * STAGE_WEIGHTS, blend.share}};
    const uint32_t block_count = blend.share > 0 ? 3 : 2;
    for (uint32_t block = 0; block < block_count; block++) {
        for (uint32_t i = 0; i < count; i++) {
            *out++ = (YomiFeature){blocks[block].index + active[i], blocks[block].amount};
        }
    }
    return block_count * count;
}

static bool get_weights(YomiEvaluator *evaluator, float *values, YomiError *error) {
    (void)error;
    const Stages *stages = &weights_in(evaluator)->stages;
    for (uint32_t stage = 0; stage < stages->count; stage++) {
        for (uint32_t i = 0; i < STAGE_WEIGHTS; i++) {
            *values++ = (float)stages->weights[stage][i] / UNITS_PER_DISC;
        }
    }
    memset(values, 0, STAGE_WEIGHTS * sizeof *values);
    return true;
}

/* Stages at the same moves as `model`, with a trainer's values. */
static bool round_weights(const Stages *model, const float *values, Stages *stages,
                          YomiError *error) {
    *stages = *model;
    if (!stages_allocate(stages, error)) {
        return false;
    }
    const float *common = values + stages->count * STAGE_WEIGHTS;
    for (uint32_t stage = 0; stage < stages->count; stage++) {
        for (uint32_t i = 0; i < STAGE_WEIGHTS; i++) {
            const float units = (*values++ + common[i]) * UNITS_PER_DISC;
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
