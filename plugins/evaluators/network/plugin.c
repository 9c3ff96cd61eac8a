/* The network plugin: a value and a policy for any game. This file holds its options, the life of
 * an instance, and the calls that searchers make. */
#include "network.h"

#include <yomi/ext/priors.h>
#include <yomi/util/identity.h>

static void answer(const Network *network, YomiQuery *query, float logit) {
    query->value = yomi_value_of_logit(&network->model->worth, logit);
    if (query->moves) {
        softmax(query->priors, query->count);
    }
}

static void evaluate_sparse(YomiEvaluator *evaluator, YomiQuery *queries, uint32_t count) {
    Network *network = (Network *)evaluator;
    for (YomiQuery *query = queries; query < queries + count; query++) {
        answer(network, query,
               quantised_evaluate(&network->accumulators, query->state, query->moves,
                                  query->moves ? query->count : 0, query->priors));
    }
}

static void evaluate_residual(YomiEvaluator *evaluator, YomiQuery *queries, uint32_t count) {
    Network *network = (Network *)evaluator;
    const Desk *desk = &network->desk;
    const Inputs *inputs = &network->model->inputs;
    for (uint32_t done = 0, size = 0; done < count; done += size) {
        size = (uint32_t)yomi_tighter(count - done, desk->most_items);
        for (uint32_t i = 0; i < size; i++) {
            const YomiQuery *query = &queries[done + i];
            desk->items[i] =
                desk_read(network, query->state, query->moves, query->moves ? query->count : 0,
                          desk->features + (size_t)i * inputs->features,
                          desk->moves + (size_t)i * inputs->rules.game->max_moves);
            desk->items[i].move_logits = query->priors;
        }
        const Weights *weights = network->model->current;
        const bool sound =
            desk_run(network, (Pass){.weights = weights->floats, .serial = weights->serial}, size);
        for (uint32_t i = 0; i < size; i++) {
            const Item *item = &desk->items[i];
            /* An evaluation cannot fail. Without memory, it has no opinion. */
            for (uint32_t move = 0; !sound && move < item->move_count; move++) {
                item->move_logits[move] = 0;
            }
            answer(network, &queries[done + i], sound ? item->logit : 0);
        }
    }
}

static bool is_familiar(YomiEvaluator *evaluator, const YomiState *state) {
    const Network *network = (Network *)evaluator;
    return !network->sight || !network->sight->is_familiar ||
           network->sight->is_familiar(network->seer, state);
}

static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    YomiQuery query = {.state = state};
    ((Network *)evaluator)->batches.evaluate(evaluator, &query, 1);
    return query.value;
}

static void priors(YomiEvaluator *evaluator, const YomiState *state, const YomiMove *moves,
                   uint32_t count, float *probabilities) {
    const YomiRules *rules = &((Network *)evaluator)->model->inputs.rules;
    if (yomi_is_chance(rules, state)) {
        for (uint32_t i = 0; i < count; i++) {
            probabilities[i] = (float)rules->chance->probability(rules->game, state, moves[i]);
        }
        return;
    }
    YomiQuery query = {state, moves, count, 0, probabilities};
    ((Network *)evaluator)->batches.evaluate(evaluator, &query, 1);
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    static const YomiPriors policy = {{sizeof policy}, priors};
    Network *network = (Network *)evaluator;
    YomiError ignored;
    if (strcmp(id, YOMI_LEARNER) == 0) {
        return model_prepare_to_learn(network->model, &ignored) ? &network->learner.base : NULL;
    }
    const YomiOffer offers[] = {{YOMI_PRIORS, &policy.base},
                                {YOMI_BATCHES, &network->batches.base}};
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void reset(YomiEvaluator *evaluator, uint64_t seed) {
    yomi_evaluator_reset(((Network *)evaluator)->seer, seed);
}

static void destroy(YomiEvaluator *evaluator) {
    Network *network = (Network *)evaluator;
    accumulators_destroy(&network->accumulators);
    desk_destroy(&network->desk);
    yomi_evaluator_destroy(network->seer);
    free(network->owners);
    free(network->legal);
    free(network);
}

static Model *share_model(const YomiSetup *setup, YomiError *error) {
    char key[4096 + 512];
    snprintf(key, sizeof key, "%s %s %s %s %s %s %s %s %s %s", yomi_option_text(setup, "sides"),
             yomi_option_text(setup, "budget"), yomi_option_text(setup, "sight"),
             yomi_option_text(setup, "predicts"), yomi_option_text(setup, "patterns"),
             yomi_option_text(setup, "shape"), yomi_option_text(setup, "width"),
             yomi_option_text(setup, "blocks"), yomi_option_text(setup, "inputs"),
             yomi_option_text(setup, "weights"));
    /* Shared data is constant for everybody but a trainer; see Model. */
    return (Model *)setup->share(setup, key, model_load, error);
}

static bool open_sight(Network *network, const YomiSetup *setup, YomiError *error) {
    if (network->model->inputs.source != SOURCE_SIGHT) {
        return true;
    }
    network->sight =
        (const YomiSight *)yomi_new_offering(setup, "sight", YOMI_SIGHT, &network->seer, error);
    for (uint32_t player = 0; player < setup->game->players; player++) {
        network->accumulators.readers[player].seer = network->seer;
        network->accumulators.readers[player].sight = network->sight;
    }
    network->owners = YOMI_NEW(float, judged_cells(&network->model->inputs));
    return network->sight && (network->owners || yomi_fail_memory(error));
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    Model *model = share_model(setup, error);
    Network *network = model ? YOMI_NEW(Network, 1) : NULL;
    if (!network) {
        if (model) {
            yomi_fail_memory(error);
        }
        return NULL;
    }
    const bool is_sparse = model->design.shape == SHAPE_SPARSE;
    const bool halves = strcmp(yomi_option_text(setup, "precision"), "half") == 0;
    *network = (Network){
        .base = {sizeof(YomiEvaluator), destroy, extension, reset, evaluate},
        .learner = learner_make(model),
        .batches = {{sizeof(YomiBatches)},
                    is_sparse ? 1 : 8,
                    is_sparse ? evaluate_sparse : evaluate_residual,
                    is_familiar},
        .model = model,
        .game_name = setup->game_name,
        .game_options = yomi_game_options(setup),
        .legal = YOMI_NEW(YomiMove, setup->game->max_moves),
    };
    if (!(network->legal || yomi_fail_memory(error)) ||
        !accumulators_init(&network->accumulators, model, error) ||
        !open_sight(network, setup, error) ||
        !(is_sparse || desk_init(&network->desk, model, halves, error))) {
        destroy(&network->base);
        return NULL;
    }
    return &network->base;
}

static const YomiOption options[] = {
    {"weights", YOMI_OPTION_FILE, "",
     "a learned network, which also fixes the options from shape on; unset, the weights are "
     "random"},
    {"sight", YOMI_OPTION_EVALUATOR, "",
     "residual: an evaluator that shows positions, in place of the game's planes"},
    {"precision", YOMI_OPTION_CHOICE, "full",
     "residual: half works in 16-bit floats wherever the processor is quicker with them",
     .choices = "full|half"},
    {"shape", YOMI_OPTION_CHOICE, "sparse",
     "sparse is small and quick; residual is convolutional, and needs the game's planes",
     .choices = "sparse|residual"},
    {"width", YOMI_OPTION_INT, "0",
     "sparse: units, in steps of 128; residual: channels, in steps of 16; 0 goes by budget", 0,
     MAX_WIDTH},
    {"budget", YOMI_OPTION_REAL, "300",
     "the seconds that it will learn for, which decide its width", 0, 1e8},
    {"patterns", YOMI_OPTION_CHOICE, "none",
     "sparse: also look groups of cells up in a table; placed is mixed, with a table for each "
     "place",
     .choices = "none|lines|blocks|mixed|placed"},
    {"sides", YOMI_OPTION_CHOICE, "declared",
     "whether two players use the same weights: where the planes declare their roles alike, "
     "wherever the roles are found to be alike, or never",
     .choices = "declared|shared|separate"},
    {"blocks", YOMI_OPTION_INT, "3", "residual: pairs of convolutions", 0, MAX_BLOCKS},
    {"inputs", YOMI_OPTION_CHOICE, "auto",
     "where features come from; auto takes the first of the others that suits the game",
     .choices = "auto|planes|bytes|text"},
    {"predicts", YOMI_OPTION_CHOICE, "score",
     "in a game with margins: the score, or only the winner, which suits mcts",
     .choices = "score|winner"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "network",
    .version = "1.1.0",
    .summary = "A neural network with a value and a policy, for any game",
    .options = options,
    .create_evaluator = create,
    .handles = YOMI_HANDLES_CHANCE | YOMI_HANDLES_HIDDEN | YOMI_HANDLES_SEATS,
};
