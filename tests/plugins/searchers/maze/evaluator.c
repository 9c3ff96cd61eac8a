/* An evaluator for testing searchers: arbitrary values and priors for any game, from its hash. */
#include <yomi/ext/batches.h>
#include <yomi/ext/priors.h>
#include <yomi/yomi.h>

typedef struct Guess {
    YomiEvaluator evaluator;
    const YomiGame *game;
    float spread;
    YomiBatches batches;
    bool tells_size;
} Guess;

static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    const Guess *self = (const Guess *)evaluator;
    YomiRandom random = yomi_random(self->game->hash(self->game, state));
    return self->spread * (float)(2 * yomi_random_unit(&random) - 1);
}

static void priors(YomiEvaluator *evaluator, const YomiState *state, const YomiMove *moves,
                   uint32_t count, float *probabilities) {
    const YomiGame *game = ((const Guess *)evaluator)->game;
    uint64_t total = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint64_t weight = 1 + yomi_derive_seed(game->hash(game, state), moves[i]) % 1000;
        probabilities[i] = (float)weight;
        total += weight;
    }
    for (uint32_t i = 0; i < count; i++) {
        probabilities[i] /= (float)total;
    }
}

static void evaluate_batch(YomiEvaluator *evaluator, YomiQuery *queries, uint32_t count) {
    const Guess *self = (const Guess *)evaluator;
    for (YomiQuery *query = queries; query < queries + count; query++) {
        query->value = evaluate(evaluator, query->state);
        if (query->moves) {
            priors(evaluator, query->state, query->moves, query->count, query->priors);
        }
    }
    if (self->tells_size) {
        printf("%u\n", count);
    }
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    static const YomiPriors table = {{sizeof table}, priors};
    const Guess *self = (const Guess *)evaluator;
    const YomiOffer offers[] = {
        {YOMI_PRIORS, &table.base},
        {YOMI_BATCHES, self->batches.best_size > 0 ? &self->batches.base : NULL},
    };
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(YomiEvaluator *evaluator) {
    free(evaluator);
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    Guess *self = YOMI_NEW(Guess, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->evaluator = (YomiEvaluator){.size = sizeof(YomiEvaluator),
                                      .destroy = destroy,
                                      .extension = extension,
                                      .evaluate = evaluate};
    self->game = setup->game;
    self->spread = (float)yomi_option_real(setup, "spread");
    self->batches = (YomiBatches){
        {sizeof(YomiBatches)}, (uint32_t)yomi_option_int(setup, "batch"), evaluate_batch};
    self->tells_size = yomi_option_bool(setup, "tell");
    return &self->evaluator;
}

static const YomiOption options[] = {
    {"spread", YOMI_OPTION_REAL, "10", "values are uniform within this of 0"},
    {"batch", YOMI_OPTION_INT, "0", "the best size of a batch; 0 offers no batches"},
    {"tell", YOMI_OPTION_BOOL, "false", "print the size of each batch"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "maze-guess",
    .version = "1.0.0",
    .summary = "Arbitrary values and priors",
    .options = options,
    .create_evaluator = create,
    .handles = YOMI_HANDLES_CHANCE | YOMI_HANDLES_SEATS,
};
