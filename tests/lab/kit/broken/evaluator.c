/* An evaluator of random numbers with one fault, in the core or in an extension. */
#include "fault.h"

#include <yomi/ext/batches.h>
#include <yomi/ext/children.h>
#include <yomi/ext/draft/learner.h>
#include <yomi/ext/draft/sight.h>
#include <yomi/ext/move_features.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/priors.h>
#include <yomi/ext/seats.h>
#include <yomi/ext/trainable.h>

typedef struct Broken {
    YomiEvaluator base;
    const char *fault;
    const YomiGame *game;
    YomiRandom own;
    YomiRandom *random;
} Broken;

static YomiRandom global_random;

static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    Broken *self = (Broken *)evaluator;
    if (HAS(self, "write")) {
        self->game->start(self->game, (YomiState *)state);
    }
    return HAS(self, "nan") ? NAN : (YomiValue)yomi_random_unit(self->random);
}

static void reset(YomiEvaluator *evaluator, uint64_t seed) {
    Broken *self = (Broken *)evaluator;
    self->random->state = seed + (HAS(self, "reset") ? self->random->state : 0);
}

static void refresh(YomiEvaluator *evaluator, const YomiState *state, YomiAccumulator *depth) {
    (void)evaluator, (void)state;
    *(float *)depth = 0;
}

static void update(YomiEvaluator *evaluator, const YomiAccumulator *from, YomiMove move,
                   const YomiState *child, YomiAccumulator *to) {
    (void)child;
    *(float *)to =
        *(const float *)from + (float)(move == 0 && HAS((Broken *)evaluator, YOMI_INCREMENTAL));
}

static YomiValue drift(YomiEvaluator *evaluator, const YomiState *state,
                       const YomiAccumulator *depth) {
    return evaluate(evaluator, state) + *(const float *)depth;
}

static uint32_t zero_children(YomiEvaluator *evaluator, const YomiBatch *batch) {
    const YomiGame *game = ((Broken *)evaluator)->game;
    for (uint32_t i = 0; i < batch->count; i++) {
        game->play(game, batch->parent, batch->moves[i], yomi_state_at(game, batch->children, i));
        batch->finished[i] = false;
        batch->values[i] = 0;
    }
    return 0;
}

static void halves(YomiEvaluator *evaluator, const YomiState *state, const YomiMove *moves,
                   uint32_t count, float *probabilities) {
    (void)evaluator, (void)state, (void)moves;
    for (uint32_t i = 0; i < count; i++) {
        probabilities[i] = 0.5F;
    }
}

static YomiValue play_nothing(YomiEvaluator *evaluator, YomiState *state, YomiRandom *random,
                              YomiTrace *trace) {
    (void)evaluator, (void)state, (void)random, (void)trace;
    return 0;
}

static uint32_t no_features(YomiEvaluator *evaluator, const YomiState *state,
                            YomiFeature *features) {
    (void)evaluator, (void)state, (void)features;
    return 0;
}

static bool get_weights(YomiEvaluator *evaluator, float *weights, YomiError *error) {
    (void)evaluator, (void)error;
    weights[0] = 0;
    return true;
}

static YomiFeatureGroup group(YomiEvaluator *evaluator, uint32_t index) {
    (void)evaluator, (void)index;
    return (YomiFeatureGroup){"column", 2};
}

static void columns(YomiEvaluator *evaluator, const YomiState *state, const YomiMove *moves,
                    uint32_t count, uint32_t *features) {
    (void)evaluator, (void)state;
    memcpy(features, moves, count * sizeof *moves);
}

static void backwards(YomiEvaluator *evaluator, YomiQuery *queries, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        queries[count - 1 - i].value = evaluate(evaluator, queries[i].state);
    }
}

static void first_seat_only(YomiEvaluator *evaluator, const YomiState *state, YomiValue *values) {
    values[0] = evaluate(evaluator, state);
}

static uint32_t encode_nothing(YomiEvaluator *evaluator, const YomiLesson *lesson,
                               YomiExample *example) {
    (void)evaluator, (void)lesson, (void)example;
    return 0;
}

/* The derivative of a square lacks its factor 2. */
static bool halve_gradient(YomiEvaluator *evaluator, const YomiStudy *study, YomiError *error) {
    (void)evaluator, (void)error;
    study->losses->value += study->weights[0] * study->weights[0];
    if (study->gradient) {
        study->gradient[0] += study->weights[0];
    }
    return true;
}

static void start_at_one(YomiEvaluator *evaluator, uint64_t seed, float *weights) {
    (void)evaluator, (void)seed;
    weights[0] = 1;
}

/* The kit must stop at the gradient, before it comes to these. */
static bool never_store(YomiEvaluator *evaluator, uint32_t slot, const float *weights,
                        YomiError *error) {
    (void)evaluator, (void)slot, (void)weights, (void)error;
    abort();
}

static void never_use(YomiEvaluator *evaluator, uint32_t slot) {
    (void)evaluator, (void)slot;
}

static bool never_save(YomiEvaluator *evaluator, const float *weights, const char *path,
                       YomiError *error) {
    (void)path;
    return never_store(evaluator, 0, weights, error);
}

static void see_too_much(YomiEvaluator *evaluator, const YomiState *state, uint64_t *bits) {
    (void)evaluator;
    (void)state;
    yomi_add_feature(bits, 1);
}

static YomiGridMove nowhere(const YomiGame *game, const YomiState *state, YomiMove move) {
    (void)game;
    (void)state;
    (void)move;
    return (YomiGridMove){YOMI_NO_CELL, YOMI_NO_CELL};
}

/* Offers the extension whose id is the fault, in a version that is wrong. */
static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    static const YomiIncremental incremental = {
        {sizeof incremental}, sizeof(float), refresh, update, drift};
    static const YomiChildren children = {{sizeof children}, zero_children};
    static const YomiPriors priors = {{sizeof priors}, halves};
    static const YomiSimulation simulation = {{sizeof simulation}, play_nothing};
    static const YomiTrainable trainable = {{sizeof trainable}, 1, 1, no_features, get_weights};
    static const YomiMoveFeatures features = {
        {sizeof features}, 1, .group = group, .features = columns};
    static const YomiBatches batches = {{sizeof batches}, 8, backwards};
    static const YomiSeatValues seats = {{sizeof seats}, first_seat_only};
    static const YomiLearner learner = {{sizeof learner},
                                        1,
                                        0,
                                        0,
                                        "one weight",
                                        encode_nothing,
                                        halve_gradient,
                                        start_at_one,
                                        never_store,
                                        never_use,
                                        never_save};
    static const YomiPlanes one_cell = {{sizeof one_cell}, 1, 1, 1, .locate = nowhere};
    static const YomiSight sight = {{sizeof sight}, "broken", &one_cell, see_too_much};
    static const YomiOffer offers[] = {
        {YOMI_SIGHT, &sight.base},
        {YOMI_LEARNER, &learner.base},
        {YOMI_BATCHES, &batches.base},
        {YOMI_SEAT_VALUES, &seats.base},
        {YOMI_INCREMENTAL, &incremental.base},
        {YOMI_CHILDREN, &children.base},
        {YOMI_PRIORS, &priors.base},
        {YOMI_SIMULATION, &simulation.base},
        {YOMI_TRAINABLE, &trainable.base},
        {YOMI_MOVE_FEATURES, &features.base},
    };
    return HAS((Broken *)evaluator, id) || strcmp(id, YOMI_INCREMENTAL) == 0
               ? yomi_find_offer(offers, YOMI_COUNT(offers), id)
               : NULL;
}

static void destroy(YomiEvaluator *evaluator) {
    if (!HAS((Broken *)evaluator, "leak")) {
        free(evaluator);
    }
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    (void)error;
    Broken *self = YOMI_NEW(Broken, 1);
    *self = (Broken){{sizeof(YomiEvaluator), destroy, extension, reset, evaluate},
                     yomi_option_text(setup, "fault"),
                     setup->game};
    self->random = HAS(self, "global") ? &global_random : &self->own;
    return &self->base;
}

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "broken-evaluator",
                                .version = "1",     .summary = "Random values with a fault",
                                .options = options, .create_evaluator = create};
