/* A network with noisy weights and a few examples, as the tests of the plugin need it. */
#ifndef TESTS_NETWORK_PUPIL_H
#define TESTS_NETWORK_PUPIL_H

#include "setting.h"

#include <yomi/ext/batches.h>
#include <yomi/ext/draft/learner.h>
#include <yomi/ext/priors.h>
#include <yomi/util/store.h>
#include <yomi/util/worth.h>

#define RESIDUAL "shape = residual\nwidth = 16\nblocks = 2"
enum { EXAMPLES = 6 };

static inline const char *manifest(const char *game, const char *options) {
    return test_format("[game]\nplugin = %s\n[evaluator.e]\nplugin = network\nbudget = 1\n%s\n",
                       game, options);
}

static inline const char *noughts(const char *options) {
    return test_format("%s\n%s", test_build_path("tests/noughts.so"), options);
}

typedef struct Pupil {
    Setting at;
    const YomiLearner *learner;
    float *weights;
    YomiExample *examples[EXAMPLES];
} Pupil;

/* Its weights are random ones with noise added, so that no layer starts near 0. */
static inline Pupil pupil_new(const char *game, const char *options) {
    Pupil pupil = {setting(manifest(game, options), "puct", "")};
    YomiEvaluator *evaluator = pupil.at.evaluator;
    pupil.learner = TEST_EXTENSION(YomiLearner, evaluator, YOMI_LEARNER);
    pupil.weights = YOMI_NEW(float, pupil.learner->weight_count);
    pupil.learner->first_weights(evaluator, 5, pupil.weights);
    for (uint32_t i = 0; i < pupil.learner->weight_count; i++) {
        pupil.weights[i] += (float)(yomi_random_unit(&pupil.at.random) - 0.5) / 8;
    }
    YomiError error = {0};
    cr_assert(pupil.learner->store(evaluator, 0, pupil.weights, &error));
    pupil.learner->use(evaluator, 0);
    for (uint32_t i = 0; i < EXAMPLES; i++) {
        pupil.examples[i] = yomi_allocate(1, pupil.learner->max_example_size);
    }
    return pupil;
}

static inline void pupil_free(Pupil *pupil) {
    for (uint32_t i = 0; i < EXAMPLES; i++) {
        free(pupil->examples[i]);
    }
    free(pupil->weights);
}

static inline YomiLosses study(const Pupil *pupil, uint32_t count, YomiRandom *random,
                               float *gradient) {
    YomiLosses losses = {0};
    YomiError error = {0};
    const YomiStudy batch = {
        pupil->weights, (const YomiExample *const *)pupil->examples, count, 0.5F, random, gradient,
        &losses};
    cr_assert(pupil->learner->study(pupil->at.evaluator, &batch, &error), "%s", error.message);
    return losses;
}

static inline void teach(Pupil *pupil, uint32_t place, float worth, YomiMove best) {
    const YomiLesson lesson = {pupil->at.state, worth, best, pupil->at.state};
    const uint32_t size =
        pupil->learner->encode(pupil->at.evaluator, &lesson, pupil->examples[place]);
    cr_assert(size % 4 == 0 && size <= pupil->learner->max_example_size);
}

static inline double loss_with(Pupil *pupil, uint32_t weight, float change) {
    const float old = pupil->weights[weight];
    pupil->weights[weight] += change;
    const YomiLosses losses = study(pupil, EXAMPLES, NULL, NULL);
    pupil->weights[weight] = old;
    return losses.value + losses.owners + 0.5 * losses.policy;
}

static inline void check_gradient(const char *game, const char *options) {
    Pupil pupil = pupil_new(game, options);
    YomiMove moves[MOST_MOVES];
    for (uint32_t i = 0; i < EXAMPLES; i++) {
        shuffle(&pupil.at, 30);
        const uint32_t count = pupil.at.game->legal_moves(pupil.at.game, pupil.at.state, moves);
        teach(&pupil, i, i == 0 ? NAN : 0.3F * (float)i - 0.9F,
              i == 1 ? YOMI_NO_MOVE : moves[i % count]);
    }
    float *gradient = YOMI_NEW(float, pupil.learner->weight_count);
    study(&pupil, EXAMPLES, NULL, gradient);
    /* The steepest weight of each stretch stands for it, so that every layer is tried. */
    const uint32_t stretch = pupil.learner->weight_count / 120;
    uint32_t steep = 0;
    uint32_t wrong = 0;
    for (uint32_t first = 0; first < pupil.learner->weight_count; first += stretch) {
        uint32_t weight = first;
        for (uint32_t i = first; i < first + stretch && i < pupil.learner->weight_count; i++) {
            weight = fabsf(gradient[i]) > fabsf(gradient[weight]) ? i : weight;
        }
        const float step = 1e-3F;
        const double slope =
            (loss_with(&pupil, weight, step) - loss_with(&pupil, weight, -step)) / (2 * step);
        steep += fabs(slope) > 0.01;
        wrong += fabs(slope - gradient[weight]) > 0.002 + 0.02 * fabs(slope);
    }
    /* A step may cross the bend of a unit, where there is no slope to compare. */
    cr_expect(steep >= 15 && wrong <= 3, "%s %s: %u steep, %u wrong", game, options, steep, wrong);
    free(gradient);
    pupil_free(&pupil);
}

static inline const char *saved(const char *game, const char *options, Pupil *pupil) {
    const char *path = test_scratch_path("saved.weights");
    YomiError error = {0};
    *pupil = pupil_new(game, options);
    cr_assert(pupil->learner->save(pupil->at.evaluator, pupil->weights, path, &error));
    return test_format("weights = %s", path);
}

static inline void check_saved(const char *game, const char *options) {
    Pupil pupil;
    const char *weights = saved(game, options, &pupil);
    YomiEvaluator *loaded = test_evaluator(test_stack("%s", manifest(game, weights)), "e");
    for (uint32_t i = 0; i < 10; i++) {
        shuffle(&pupil.at, 8);
        cr_expect_eq(loaded->evaluate(loaded, pupil.at.state),
                     pupil.at.evaluator->evaluate(pupil.at.evaluator, pupil.at.state));
    }
    pupil_free(&pupil);
}

#endif
