/* Turns weights by stage into a full table for every move of the game. That takes 20 MB, and
 * leaves an evaluation nothing to do but 46 look-ups. */
#include "weights.h"

#include <yomi/util/pages.h>

enum { SHARE_BITS = 14 };

bool stages_allocate(Stages *stages, YomiError *error) {
    stages->weights = calloc(stages->count, sizeof *stages->weights);
    return stages->weights || yomi_fail_memory(error);
}

Blend stages_blend(const Stages *stages, uint32_t played) {
    uint32_t before = 0;
    while (before + 1 < stages->count && stages->played[before + 1] <= played) {
        before++;
    }
    if (before + 1 == stages->count || played <= stages->played[before]) {
        return (Blend){before, 0};
    }
    const uint32_t span = stages->played[before + 1] - stages->played[before];
    return (Blend){before, (float)(played - stages->played[before]) / (float)span};
}

static void destroy_shared(YomiShared *shared) {
    weights_destroy((Weights *)shared);
}

Weights *weights_new(YomiError *error) {
    Weights *weights = YOMI_NEW(Weights, 1);
    if (!weights) {
        yomi_fail_memory(error);
        return NULL;
    }
    weights->shared.destroy = destroy_shared;
    layout_init(&weights->layout);
    return weights;
}

void weights_destroy(Weights *weights) {
    if (weights) {
        free(weights->stages.weights);
        yomi_pages_free(weights->tables, PLIES * sizeof *weights->tables);
        free(weights);
    }
}

/* `share` is in fixed point, with SHARE_BITS after the point. */
static inline int16_t interpolate(int16_t from, int16_t to, int16_t share) {
    const int16_t rest = (int16_t)((1 << SHARE_BITS) - share);
    return (int16_t)((from * rest + to * share + (1 << (SHARE_BITS - 1))) >> SHARE_BITS);
}

static void interpolate_table(const int16_t *restrict from, const int16_t *restrict to,
                              int16_t share, int16_t *restrict table) {
    for (uint32_t entry = 0; entry < TABLE_SIZE; entry++) {
        table[entry] = interpolate(from[entry], to[entry], share);
    }
}

static void build_stage_table(Weights *weights, uint32_t stage) {
    int16_t *table = weights->tables[weights->stages.played[stage]];
    for (uint32_t entry = 0; entry < TABLE_SIZE; entry++) {
        const bool padding = entry >= ENTRY_COUNT;
        table[entry] =
            weights->stages.weights[stage][padding ? 0 : weights->layout.weight_of[entry]];
    }
}

/* Needs the stages' own tables. */
static void build_move(Weights *weights, uint32_t played) {
    const Stages *stages = &weights->stages;
    const Blend blend = stages_blend(stages, played);
    const uint32_t after = blend.before + (blend.share > 0);
    const int16_t share = (int16_t)(blend.share * (1 << SHARE_BITS));
    const int16_t *from = stages->weights[blend.before];
    const int16_t *to = stages->weights[after];
    weights->constants[played] = interpolate(from[CONSTANT_WEIGHT], to[CONSTANT_WEIGHT], share);
    if (played % 2 == 1) {
        weights->constants[played] += interpolate(from[PARITY_WEIGHT], to[PARITY_WEIGHT], share);
    }
    if (played != stages->played[blend.before]) {
        interpolate_table(weights->tables[stages->played[blend.before]],
                          weights->tables[stages->played[after]], share, weights->tables[played]);
    }
}

bool weights_build_tables(Weights *weights, YomiError *error) {
    weights->tables = yomi_pages_new(PLIES * sizeof *weights->tables);
    if (!weights->tables) {
        return yomi_fail_memory(error);
    }
    for (uint32_t stage = 0; stage < weights->stages.count; stage++) {
        build_stage_table(weights, stage);
    }
    for (uint32_t played = 0; played < PLIES; played++) {
        build_move(weights, played);
    }
    return true;
}
