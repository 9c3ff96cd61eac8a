/* The value of a position, from scratch or from its parent's configurations. The vector work is
 * written once and compiled both for any processor and for AVX2. */
#include "pattern.h"

/* Unrolled, every pattern's offset is a constant. These scalar loads beat AVX2's gather. */
GENERIC YomiValue sum_weights(const Weights *weights, uint32_t played, const int16_t *at) {
    const int16_t *table = weights->tables[played];
    int32_t sums[4] = {weights->constants[played], 0};
#pragma GCC unroll 11
    for (uint32_t p = 0; p < PATTERN_COUNT; p++) {
        const int16_t *empty = table + patterns[p].entries / 2;
#pragma GCC unroll 8
        for (uint32_t place = 0; place < patterns[p].places; place++) {
            sums[place % 4] += empty[*at++];
        }
        table += patterns[p].entries;
    }
    return (YomiValue)((sums[0] + sums[1]) + (sums[2] + sums[3])) * (1.0F / UNITS_PER_DISC);
}

static YomiValue evaluate_accumulated(YomiEvaluator *evaluator, const YomiState *state,
                                      const YomiAccumulator *accumulator) {
    return sum_weights(weights_in(evaluator), yomi_othello_state(state)->played,
                       ((const Configurations *)accumulator)->at);
}

GENERIC void refresh(YomiEvaluator *evaluator, const YomiState *state,
                     YomiAccumulator *accumulator) {
    configurations_of(&weights_in(evaluator)->layout, yomi_othello_state(state),
                      (Configurations *)accumulator);
}

GENERIC YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    Configurations configurations;
    refresh(evaluator, state, (YomiAccumulator *)&configurations);
    return evaluate_accumulated(evaluator, state, (YomiAccumulator *)&configurations);
}

/* Seen from the child, the parent's digits are negated, the new disc goes from 0 to 1, and each
 * flipped disc from -1 to 1. */
GENERIC void update(YomiEvaluator *evaluator, const YomiAccumulator *from, YomiMove move,
                    const YomiState *child, YomiAccumulator *to) {
    const Configurations *digits = weights_in(evaluator)->layout.digits;
    Configurations flips = {0};
    uint64_t flipped = yomi_othello_state(child)->flipped;
    /* Adding a few rows of zeros is cheaper than mispredicting the number of flips. */
    do {
#pragma GCC unroll 6
        for (uint32_t i = 0; i < 6; i++) {
            const int32_t square = flipped != 0 ? __builtin_ctzll(flipped) : YOMI_OTHELLO_PASS;
            configurations_add(&flips, &digits[square]);
            flipped &= flipped - 1;
        }
    } while (flipped != 0);

    const Lanes *parent = ((const Configurations *)from)->lanes;
    Lanes *result = ((Configurations *)to)->lanes;
#pragma GCC unroll 3
    for (uint32_t i = 0; i < 3; i++) {
        result[i] = flips.lanes[i] - parent[i] + flips.lanes[i] + digits[move].lanes[i];
    }
}

/* Three short loops rather than one long one, so that the processor works on several children at
 * once while each waits for its last step. */
GENERIC uint32_t evaluate_children(YomiOthelloFindFlips *find_flips, YomiEvaluator *evaluator,
                                   const YomiBatch *batch) {
    const uint32_t count = batch->count;
    const YomiOthelloState parent = *yomi_othello_state(batch->parent);
    YomiOthelloState *children = (YomiOthelloState *)batch->children;
    Configurations configurations[YOMI_OTHELLO_SQUARES];
    for (uint32_t i = 0; i < count; i++) {
        children[i] = yomi_othello_after(find_flips, &parent, batch->moves[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        update(evaluator, batch->accumulator, batch->moves[i], (const YomiState *)&children[i],
               (YomiAccumulator *)&configurations[i]);
    }
    uint32_t finished = 0;
    for (uint32_t i = 0; i < count; i++) {
        const YomiOthelloState *child = &children[i];
        const bool over = yomi_othello_is_over(child);
        batch->values[i] =
            over ? (YomiValue)yomi_othello_margin(child->mover, child->opponent)
                 : sum_weights(weights_in(evaluator), child->played, configurations[i].at);
        batch->finished[i] = over;
        finished += over;
    }
    return finished;
}

static uint32_t evaluate_children_portable(YomiEvaluator *evaluator, const YomiBatch *batch) {
    return evaluate_children(yomi_othello_flips, evaluator, batch);
}

static void refresh_portable(YomiEvaluator *evaluator, const YomiState *state,
                             YomiAccumulator *accumulator) {
    refresh(evaluator, state, accumulator);
}

static YomiValue evaluate_portable(YomiEvaluator *evaluator, const YomiState *state) {
    return evaluate(evaluator, state);
}

static void update_portable(YomiEvaluator *evaluator, const YomiAccumulator *from, YomiMove move,
                            const YomiState *child, YomiAccumulator *to) {
    update(evaluator, from, move, child, to);
}

#if YOMI_X86_64

YOMI_AVX2 static uint32_t evaluate_children_avx2(YomiEvaluator *evaluator, const YomiBatch *batch) {
    return evaluate_children(yomi_othello_flips_avx2, evaluator, batch);
}

YOMI_AVX2 static void refresh_avx2(YomiEvaluator *evaluator, const YomiState *state,
                                   YomiAccumulator *accumulator) {
    refresh(evaluator, state, accumulator);
}

YOMI_AVX2 static YomiValue evaluate_avx2(YomiEvaluator *evaluator, const YomiState *state) {
    return evaluate(evaluator, state);
}

YOMI_AVX2 static void update_avx2(YomiEvaluator *evaluator, const YomiAccumulator *from,
                                  YomiMove move, const YomiState *child, YomiAccumulator *to) {
    update(evaluator, from, move, child, to);
}

#endif

const Kernels *pattern_kernels(void) {
#if YOMI_X86_64
    static const Kernels avx2 = {evaluate_avx2,
                                 {{sizeof(YomiChildren)}, evaluate_children_avx2},
                                 {{sizeof(YomiIncremental)},
                                  sizeof(Configurations),
                                  refresh_avx2,
                                  update_avx2,
                                  evaluate_accumulated}};
    if (yomi_cpu_has_avx2()) {
        return &avx2;
    }
#endif
    static const Kernels portable = {evaluate_portable,
                                     {{sizeof(YomiChildren)}, evaluate_children_portable},
                                     {{sizeof(YomiIncremental)},
                                      sizeof(Configurations),
                                      refresh_portable,
                                      update_portable,
                                      evaluate_accumulated}};
    return &portable;
}
