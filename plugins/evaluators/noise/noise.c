/* Adds Gaussian noise to any evaluator (Sahara and Matsuzaki, section 3.1).
 *
 * The noise is a function of the position's hash and the game's seed, so a position keeps its
 * value throughout a game without the paper's cache. Finished games never reach an evaluator, and
 * so keep their exact score. Priors pass through unchanged. */
#include "gaussian.h"

#include <yomi/ext/batches.h>
#include <yomi/ext/children.h>
#include <yomi/ext/priors.h>
#include <yomi/ext/progress.h>
#include <yomi/ext/seats.h>

typedef enum Decay { DECAY_NONE, DECAY_LINEAR } Decay;

typedef struct Noise {
    YomiEvaluator evaluator;
    YomiIncremental incremental;
    YomiBatches batches;
    const YomiGame *game;
    const YomiProgress *progress; /* NULL when sigma is the same throughout the game */
    const Gaussian *gaussian;
    YomiEvaluator *inner;
    const YomiIncremental *inner_incremental;
    const YomiChildren *inner_children;
    const YomiBatches *inner_batches;
    const YomiPriors *inner_priors;
    const YomiSeatValues *inner_seat_values;
    uint64_t key;
    float sigma;
    float growth;
    Decay decay;
} Noise;

static inline float sigma_at(const Noise *self, const YomiState *state) {
    if (!self->progress) {
        return self->sigma;
    }
    const float progress = self->progress->progress(self->game, state);
    float sigma = self->sigma;
    if (self->decay == DECAY_LINEAR) {
        sigma *= 1 - progress;
    }
    if (self->growth != 1) { /* equation (1) of the council paper, where progress is 0 to 127 */
        const int32_t stage = progress < 1 ? (int32_t)(progress * 128) : 127;
        sigma *= 1 + (self->growth - 1) * (float)(stage + 1) / 128;
    }
    return sigma;
}

static inline YomiValue noise_at(const Noise *self, const YomiState *state) {
    /* The hash is well mixed already: one multiplication makes the key change all of it. */
    const uint64_t keyed = self->game->hash(self->game, state) ^ self->key;
    const uint32_t bits = (uint32_t)(keyed * UINT64_C(0xd1342543de82ef95) >> 32);
    return sigma_at(self, state) * gaussian_from_bits(self->gaussian, bits);
}

static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    const Noise *self = (const Noise *)evaluator;
    const YomiValue noise = noise_at(self, state);
    return self->inner->evaluate(self->inner, state) + noise;
}

static void refresh(YomiEvaluator *evaluator, const YomiState *state,
                    YomiAccumulator *accumulator) {
    const Noise *self = (const Noise *)evaluator;
    self->inner_incremental->refresh(self->inner, state, accumulator);
}

static void update(YomiEvaluator *evaluator, const YomiAccumulator *from, YomiMove move,
                   const YomiState *child, YomiAccumulator *to) {
    const Noise *self = (const Noise *)evaluator;
    self->inner_incremental->update(self->inner, from, move, child, to);
}

static YomiValue evaluate_accumulated(YomiEvaluator *evaluator, const YomiState *state,
                                      const YomiAccumulator *accumulator) {
    const Noise *self = (const Noise *)evaluator;
    const YomiValue noise = noise_at(self, state);
    return self->inner_incremental->evaluate(self->inner, state, accumulator) + noise;
}

static uint32_t evaluate_children(YomiEvaluator *evaluator, const YomiBatch *batch) {
    const Noise *self = (const Noise *)evaluator;
    const uint32_t finished = self->inner_children->evaluate(self->inner, batch);
    for (uint32_t i = 0; i < batch->count; i++) {
        if (!batch->finished[i]) {
            batch->values[i] += noise_at(self, yomi_state_at(self->game, batch->children, i));
        }
    }
    return finished;
}

static void evaluate_batch(YomiEvaluator *evaluator, YomiQuery *queries, uint32_t count) {
    const Noise *self = (const Noise *)evaluator;
    self->inner_batches->evaluate(self->inner, queries, count);
    for (uint32_t i = 0; i < count; i++) {
        queries[i].value += noise_at(self, queries[i].state);
    }
}

/* The noise is the mover's. The other seats share its opposite, so that the sum stays 0. */
static void evaluate_seats(YomiEvaluator *evaluator, const YomiState *state, YomiValue *values) {
    const Noise *self = (const Noise *)evaluator;
    const YomiGame *game = self->game;
    const uint32_t mover = game->player(game, state);
    const YomiValue noise = noise_at(self, state);
    self->inner_seat_values->evaluate(self->inner, state, values);
    for (uint32_t seat = 0; seat < game->players; seat++) {
        values[seat] += seat == mover ? noise : -noise / (float)(game->players - 1);
    }
}

static void pass_priors(YomiEvaluator *evaluator, const YomiState *state, const YomiMove *moves,
                        uint32_t count, float *probabilities) {
    const Noise *self = (const Noise *)evaluator;
    self->inner_priors->priors(self->inner, state, moves, count, probabilities);
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    const Noise *self = (const Noise *)evaluator;
    static const YomiChildren children = {{sizeof children}, evaluate_children};
    static const YomiPriors priors = {{sizeof priors}, pass_priors};
    static const YomiSeatValues seat_values = {{sizeof seat_values}, evaluate_seats};
    const YomiOffer offers[] = {
        {YOMI_BATCHES, self->inner_batches ? &self->batches.base : NULL},
        {YOMI_PRIORS, self->inner_priors ? &priors.base : NULL},
        {YOMI_SEAT_VALUES, self->inner_seat_values ? &seat_values.base : NULL},
        {YOMI_CHILDREN, self->inner_children ? &children.base : NULL},
        {YOMI_INCREMENTAL, self->inner_incremental ? &self->incremental.base : NULL},
    };
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static bool is_familiar(YomiEvaluator *evaluator, const YomiState *state) {
    const Noise *self = (Noise *)evaluator;
    return yomi_is_familiar(self->inner_batches, self->inner, state);
}

static void reset(YomiEvaluator *evaluator, uint64_t seed) {
    Noise *self = (Noise *)evaluator;
    self->key = yomi_derive_seed(seed, 0);
    yomi_evaluator_reset(self->inner, yomi_derive_seed(seed, 1));
}

static void destroy(YomiEvaluator *evaluator) {
    Noise *self = (Noise *)evaluator;
    yomi_evaluator_destroy(self->inner);
    free(self);
}

static bool read_options(Noise *self, const YomiSetup *setup, YomiError *error) {
    const float sigma = (float)yomi_option_real(setup, "sigma");
    self->sigma = sigma < 0 ? 2 * yomi_pawn_value(setup->game) : sigma;
    self->growth = (float)yomi_option_real(setup, "growth");
    self->decay = (Decay)yomi_option_int(setup, "decay");
    if (self->decay == DECAY_NONE && self->growth == 1) {
        return true;
    }
    self->progress = (const YomiProgress *)yomi_require_extension(setup, YOMI_PROGRESS, error);
    return self->progress ||
           yomi_fail_option(error, self->growth == 1 ? "decay" : "growth", "%s", error->message);
}

static bool wrap_inner(Noise *self, const YomiSetup *setup, YomiError *error) {
    self->inner = setup->new_evaluator(setup, "inner", error);
    if (!self->inner) {
        return false;
    }
    self->inner_incremental = YOMI_EXTENSION(YomiIncremental, self->inner, YOMI_INCREMENTAL);
    self->inner_children = YOMI_EXTENSION(YomiChildren, self->inner, YOMI_CHILDREN);
    self->inner_batches = YOMI_EXTENSION(YomiBatches, self->inner, YOMI_BATCHES);
    self->inner_priors = YOMI_EXTENSION(YomiPriors, self->inner, YOMI_PRIORS);
    self->inner_seat_values = YOMI_EXTENSION(YomiSeatValues, self->inner, YOMI_SEAT_VALUES);
    if (self->inner_batches) {
        self->batches = (YomiBatches){
            {sizeof(YomiBatches)}, self->inner_batches->best_size, evaluate_batch, is_familiar};
    }
    if (self->inner_incremental) {
        self->incremental = (YomiIncremental){
            .base = {sizeof(YomiIncremental)},
            .accumulator_size = self->inner_incremental->accumulator_size,
            .refresh = refresh,
            .update = update,
            .evaluate = evaluate_accumulated,
        };
    }
    return true;
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    Noise *self = YOMI_NEW(Noise, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->evaluator = (YomiEvaluator){.size = sizeof(YomiEvaluator),
                                      .destroy = destroy,
                                      .extension = extension,
                                      .reset = reset,
                                      .evaluate = evaluate};
    self->game = setup->game;
    self->gaussian = gaussian_share(setup, error);
    if (!self->gaussian || !read_options(self, setup, error) || !wrap_inner(self, setup, error)) {
        destroy(&self->evaluator);
        return NULL;
    }
    return &self->evaluator;
}

static const YomiOption options[] = {
    {"inner", YOMI_OPTION_EVALUATOR, NULL, "the evaluator whose values get the noise"},
    {"sigma", YOMI_OPTION_REAL, "-1",
     "the standard deviation, in the game's unit; below 0 is two pawns (200 centipawns, 2 discs)",
     -1, 1e6},
    {"decay", YOMI_OPTION_CHOICE, "none", "linear takes sigma to 0 at the end of the game",
     .choices = "none|linear"},
    {"growth", YOMI_OPTION_REAL, "1",
     "m in sigma * (1 + (m - 1) * (progress + 1) / 128), with progress from 0 to 127", 0, 1000},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "noise",
    .version = "1.0.0",
    .summary = "Adds Gaussian noise, fixed for each position and game, to another evaluator",
    .options = options,
    .create_evaluator = create,
    .handles = YOMI_HANDLES_CHANCE | YOMI_HANDLES_HIDDEN | YOMI_HANDLES_SEATS,
};
