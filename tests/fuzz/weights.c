/* The target for evaluators' weights. The input's first byte picks a sample, and the rest edits it.
 *
 * For speed, each sample's stack stays open and only the weights are loaded again. Reading a whole
 * file takes up to milliseconds, nearly all of it for numbers that any bytes are valid for. So a
 * large sample is given whole to one input in many, and the others get only its head, which holds
 * what is parsed. */
#include "compose/instance.h"
#include "fuzz.h"

#include <yomi/ext/draft/learner.h>
#include <yomi/ext/priors.h>

enum { HEAD_BYTES = 512, MAX_MOVES = 1024, QUICK_SAMPLE = 2 /* go-patterns */ };

typedef struct WeightsSample {
    const char *game;
    const char *plugin; /* with more keys, for a sample that is made here */
    uint32_t whole_one_in;
    FuzzSample payload;
    bool builds_tables; /* before it reads, so that even a head is slow */
    FuzzStack stack;
} WeightsSample;

static WeightsSample samples[] = {
    {"othello", "pattern", 256, {FUZZ_SAMPLES "pattern.weights"}, true},
    {"go\nsize = 5", "go-crazystone", 256, {FUZZ_SAMPLES "go-crazystone.weights"}, true},
    {"go\nsize = 5", "go-patterns", 8, {FUZZ_SAMPLES "go-patterns.weights"}},
    {"shogi", "shogi-linear", 256, {FUZZ_SAMPLES "shogi-linear.weights"}},
    {"shogi", "shogi-policy", 32, {FUZZ_SAMPLES "shogi-policy.weights"}},
    {"connect4", "network\nwidth = 128", 16, {"sparse.weights"}},
    {"connect4", "network\nwidth = 128\ninputs = text", 32, {"text.weights"}},
    {"connect4", "network\nwidth = 128\ninputs = bytes", 32, {"bytes.weights"}},
    {"hex\nsize = 3\nswap = off",
     "network\nwidth = 128\ninputs = bytes\nsides = shared",
     32,
     {"sides.weights"}},
    {"connect4", "network\nwidth = 128\npatterns = lines", 16, {"patterns.weights"}},
    {"connect4", "network\nshape = residual\nwidth = 16\nblocks = 1", 32, {"residual.weights"}},
};

/* Has an evaluator that learns save its first weights. */
static void make_sample(const WeightsSample *sample, const char *manifest) {
    YomiError error;
    YomiStack *stack =
        yomi_stack_parse(manifest, (const char *const[]){"evaluator.e.weights=", NULL}, &error);
    YomiEvaluator *evaluator = stack ? yomi_stack_new_evaluator(stack, "e", &error) : NULL;
    const YomiLearner *learner =
        evaluator ? YOMI_EXTENSION(YomiLearner, evaluator, YOMI_LEARNER) : NULL;
    float *weights = learner ? YOMI_NEW(float, learner->weight_count) : NULL;
    FUZZ_REQUIRE(weights);
    learner->first_weights(evaluator, 1, weights);
    FUZZ_REQUIRE(learner->save(evaluator, weights, sample->payload.path, &error));
    free(weights);
    evaluator->destroy(evaluator);
    yomi_stack_close(stack);
}

/* Weights that were accepted must be safe to use. */
static void use(const YomiGame *game, YomiEvaluator *evaluator) {
    YomiState *state = yomi_states_new(game, 1);
    YomiMove moves[MAX_MOVES];
    float probabilities[MAX_MOVES];
    FUZZ_REQUIRE(state && game->max_moves <= MAX_MOVES);
    game->start(game, state);
    yomi_evaluator_reset(evaluator, 1);
    FUZZ_REQUIRE(isfinite(evaluator->evaluate(evaluator, state)));
    const YomiPriors *priors = YOMI_EXTENSION(YomiPriors, evaluator, YOMI_PRIORS);
    if (priors) {
        const uint32_t count = game->legal_moves(game, state, moves);
        priors->priors(evaluator, state, moves, count, probabilities);
        for (uint32_t i = 0; i < count; i++) {
            FUZZ_REQUIRE(probabilities[i] >= 0 && probabilities[i] < 1.01F);
        }
    }
    free(state);
}

void fuzz_weights(YomiSpan edits) {
    const uint64_t hash = yomi_hash_bytes(0, edits.data, edits.length);
    const uint32_t choice = fuzz_take_choice(&edits, YOMI_COUNT(samples) + 1);
    const bool edits_the_gzip = choice == YOMI_COUNT(samples);
    WeightsSample *sample = &samples[edits_the_gzip ? QUICK_SAMPLE : choice];
    if (sample->builds_tables && hash % sample->whole_one_in != 0) {
        sample = &samples[QUICK_SAMPLE];
    }
    if (fuzz_stack_is_due(&sample->stack)) {
        char text[256];
        snprintf(text, sizeof text,
                 "[game]\nplugin = %s\n[evaluator.e]\nplugin = %s\nweights = weights\n",
                 sample->game, sample->plugin);
        if (sample->payload.path[0] != '/') {
            make_sample(sample, text);
        }
        fuzz_write_packed("weights", fuzz_unpacked(&sample->payload), (YomiSpan){0});
        fuzz_stack_open(&sample->stack, text);
    }
    if (edits_the_gzip) {
        fuzz_write_sample("go-patterns.weights", false, edits, "weights");
    } else {
        YomiBytes payload = fuzz_unpacked(&sample->payload);
        payload.length = hash % sample->whole_one_in == 0 ? payload.length : HEAD_BYTES;
        fuzz_write_packed("weights", payload, edits);
    }
    YomiStack *stack = sample->stack.stack;
    YomiError error;
    loader_drop_shared(&stack->loader);
    YomiEvaluator *evaluator = yomi_stack_new_evaluator(stack, "e", &error);
    if (evaluator) {
        use(stack->game, evaluator);
        evaluator->destroy(evaluator);
    }
}
