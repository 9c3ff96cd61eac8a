/* The mcts plugin: its options, and an instance with a worker for each thread. */
#include "mcts.h"

#include <yomi/ext/resident.h>
#include <yomi/util/pages.h>

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "values the leaves: by a playout, or statically"},
    {"simulations", YOMI_OPTION_INT, "0", "new simulations a move; 0 for no limit of its own", 0,
     (double)MAX_VISITS},
    {"flat", YOMI_OPTION_BOOL, "false", "flat Monte Carlo: no tree, equal shares for all moves"},
    {"exploration", YOMI_OPTION_REAL, "0.7", "C_UCB, for rewards from 0 to 1", 0, 100},
    {"first_play", YOMI_OPTION_REAL, "10", "the UCB value of an untried move", 0, 1000},
    {"rave", YOMI_OPTION_CHOICE, "off", "how RAVE values are mixed in", 0, 0, "off|fixed|fading"},
    {"rave_mix", YOMI_OPTION_REAL, "0.5", "fixed: C_UR, the share of the RAVE value", 0, 1},
    {"rave_exploration", YOMI_OPTION_REAL, "0", "fixed: C_RAVE", 0, 100},
    {"rave_visits", YOMI_OPTION_REAL, "1500", "fading: the visits at which RAVE's share is half", 1,
     1e9},
    {"rave_draws", YOMI_OPTION_REAL, "10", "fading: imaginary draws that RAVE values start with",
     0.01, 1e4},
    {"rave_early", YOMI_OPTION_REAL, "0.5",
     "a simulation's first move counts 1 plus this for RAVE, its last 1 minus this", 0, 1},
    {"priors", YOMI_OPTION_EVALUATOR, "",
     "an evaluator that gives move probabilities; a network gives its own"},
    {"bias", YOMI_OPTION_REAL, "1", "the weight of the bonus sqrt(prior / (visits + 1))", 0, 100},
    {"value_mix", YOMI_OPTION_REAL, "0",
     "if priors is a network: the share of a reward that is its value of the last node", 0, 1},
    {"width", YOMI_OPTION_INT, "0", "progressive widening: moves open at first; 0 opens all", 0,
     1e4},
    {"widening", YOMI_OPTION_REAL, "0.5", "this times sqrt(visits) more moves open later", 0, 100},
    {"expand_after", YOMI_OPTION_INT, "1", "the visits after which a leaf becomes a node", 0, 1e6},
    {"margin", YOMI_OPTION_REAL, "0", "the share of a reward that goes by the final margin", 0, 1},
    {"solver", YOMI_OPTION_BOOL, "true", "back up proven wins, draws and losses"},
    {"reuse", YOMI_OPTION_BOOL, "true", "keep the subtree of the moves played"},
    {"memory", YOMI_OPTION_INT, "256", "the tree's cap in MB, at which it is pruned", 1, 32000},
    {"virtual_loss", YOMI_OPTION_INT, "1", "losses that a running simulation shows other threads",
     1, 100},
    {"resign", YOMI_OPTION_REAL, "0", "resign below this winning rate", 0, 0.5},
    {"temperature", YOMI_OPTION_REAL, "0",
     "if above 0, draw the move by its visits to the power of 1 over this", 0, 100},
    {"multipv", YOMI_OPTION_INT, "10", "moves in an interim report", 1, 1000},
    {NULL},
};

static Settings read_settings(const YomiSetup *setup) {
    return (Settings){
        .simulations = (uint64_t)yomi_option_int(setup, "simulations"),
        .flat = yomi_option_bool(setup, "flat"),
        .exploration = (float)yomi_option_real(setup, "exploration"),
        .first_play = (float)yomi_option_real(setup, "first_play"),
        .rave = (RaveForm)yomi_option_int(setup, "rave"),
        .rave_mix = (float)yomi_option_real(setup, "rave_mix"),
        .rave_exploration = (float)yomi_option_real(setup, "rave_exploration"),
        .rave_visits = (float)yomi_option_real(setup, "rave_visits"),
        .rave_draws = (float)yomi_option_real(setup, "rave_draws"),
        .rave_early = (float)yomi_option_real(setup, "rave_early"),
        .bias = (float)yomi_option_real(setup, "bias"),
        .value_mix = (float)yomi_option_real(setup, "value_mix"),
        .width = (uint32_t)yomi_option_int(setup, "width"),
        .widening = (float)yomi_option_real(setup, "widening"),
        .expand_after = (uint32_t)yomi_option_int(setup, "expand_after"),
        .margin = (float)yomi_option_real(setup, "margin"),
        .solver = yomi_option_bool(setup, "solver"),
        .reuse = yomi_option_bool(setup, "reuse"),
        .memory = (uint32_t)yomi_option_int(setup, "memory"),
        .virtual_loss = (uint32_t)yomi_option_int(setup, "virtual_loss"),
        .resign = (float)yomi_option_real(setup, "resign"),
        .temperature = (float)yomi_option_real(setup, "temperature"),
        .lines = (uint32_t)yomi_option_int(setup, "multipv"),
    };
}

/* An evaluator that gives values and priors together. */
static bool is_network(YomiEvaluator *evaluator) {
    return YOMI_EXTENSION(YomiBatches, evaluator, YOMI_BATCHES) &&
           YOMI_EXTENSION(YomiPriors, evaluator, YOMI_PRIORS);
}

static bool adopt_evaluators(Worker *worker, const YomiSetup *setup, YomiError *error) {
    worker->evaluator = setup->new_evaluator(setup, "evaluator", error);
    if (!worker->evaluator) {
        return false;
    }
    worker->payoffs = yomi_payoffs(setup->game, worker->evaluator);
    if (!yomi_option_is_set(setup, "priors")) {
        if (is_network(worker->evaluator)) {
            worker->policy = worker->evaluator;
            worker->priors = YOMI_EXTENSION(YomiPriors, worker->evaluator, YOMI_PRIORS);
        }
        return true;
    }
    worker->priors =
        (const YomiPriors *)yomi_new_offering(setup, "priors", YOMI_PRIORS, &worker->policy, error);
    if (worker->priors && worker->mcts->settings.value_mix > 0 && !worker->payoffs.for_score) {
        worker->network = YOMI_EXTENSION(YomiBatches, worker->policy, YOMI_BATCHES);
    }
    return worker->priors != NULL;
}

static bool allocate_scratch(Worker *worker, YomiError *error) {
    const Mcts *mcts = worker->mcts;
    const YomiGame *game = mcts->game;
    worker->state = yomi_states_new(game, 1);
    worker->spare_state = yomi_states_new(game, 1);
    worker->path = YOMI_NEW(Step, game->max_length);
    worker->moves = YOMI_NEW(YomiMove, game->max_moves);
    worker->codes = YOMI_NEW(uint32_t, game->max_moves);
    worker->probabilities = YOMI_NEW(float, game->max_moves);
    worker->order = YOMI_NEW(uint64_t, 2 * (size_t)game->max_moves);
    bool allocated = worker->state && worker->spare_state && worker->path && worker->moves &&
                     worker->codes && worker->probabilities && worker->order;
    if (mcts->settings.rave != RAVE_OFF) {
        worker->trace.codes = YOMI_NEW(uint32_t, 2 * (size_t)game->max_length);
        worker->amaf_weights = YOMI_NEW(float, mcts->codes->count);
        allocated = allocated && worker->trace.codes && worker->amaf_weights;
    }
    return allocated || yomi_fail_memory(error);
}

static void destroy_worker(Worker *worker) {
    if (worker->policy != worker->evaluator) {
        yomi_evaluator_destroy(worker->policy);
    }
    yomi_evaluator_destroy(worker->evaluator);
    free(worker->state);
    free(worker->spare_state);
    free(worker->path);
    free(worker->moves);
    free(worker->codes);
    free(worker->probabilities);
    free(worker->order);
    free(worker->trace.codes);
    free(worker->amaf_weights);
}

static void destroy(YomiSearcher *searcher) {
    Mcts *mcts = (Mcts *)searcher;
    for (uint32_t i = 0; mcts->workers && i < mcts->threads; i++) {
        destroy_worker(&mcts->workers[i]);
    }
    tree_destroy(&mcts->tree);
    free(mcts->workers);
    free(mcts);
}

static bool reserve(YomiSearcher *searcher, YomiError *error) {
    Mcts *mcts = (Mcts *)searcher;
    Tree *tree = &mcts->tree;
    if (!mcts_allocate_tree(mcts, error)) {
        return false;
    }
    yomi_pages_touch(tree->block, tree->capacity * sizeof *tree->block);
    return true;
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiResident resident = {{sizeof resident}, reserve};
    (void)searcher;
    return strcmp(id, YOMI_RESIDENT) == 0 ? &resident.base : NULL;
}

static void reset(YomiSearcher *searcher, uint64_t seed) {
    Mcts *mcts = (Mcts *)searcher;
    tree_clear(&mcts->tree);
    for (uint32_t i = 0; i < mcts->threads; i++) {
        Worker *worker = &mcts->workers[i];
        const uint64_t own = yomi_derive_seed(seed, i);
        worker->random = yomi_random(own);
        yomi_evaluator_reset(worker->evaluator, yomi_derive_seed(own, 0));
        if (worker->policy != worker->evaluator) {
            yomi_evaluator_reset(worker->policy, yomi_derive_seed(own, 1));
        }
    }
}

/* Proofs and the rules for passing are about who wins, which is not enough when the score counts.
 * Rewards then span the extreme scores, so the bonuses shrink to the size of ordinary ones. */
static void suit_settings(Mcts *mcts, const Worker *worker) {
    const YomiPayoffs *payoffs = &worker->payoffs;
    Settings *settings = &mcts->settings;
    settings->solver = settings->solver && !payoffs->for_score;
    settings->exploration *= payoffs->spread;
    settings->rave_exploration *= payoffs->spread;
    settings->bias *= payoffs->spread;
    if (payoffs->for_score || payoffs->rules.chance) {
        mcts->pass = YOMI_NO_MOVE;
    }
}

static bool assemble(Mcts *mcts, const YomiSetup *setup, YomiError *error) {
    if (mcts->settings.rave != RAVE_OFF && !mcts->codes) {
        return yomi_fail_option(error, "rave", "RAVE needs the extension %s, which %s lacks",
                                YOMI_MOVE_CODES, setup->game_name);
    }
    mcts->workers = YOMI_NEW(Worker, mcts->threads);
    if (!mcts->workers) {
        return yomi_fail_memory(error);
    }
    for (uint32_t i = 0; i < mcts->threads; i++) {
        Worker *worker = &mcts->workers[i];
        worker->mcts = mcts;
        if (!adopt_evaluators(worker, setup, error) || !allocate_scratch(worker, error)) {
            return false;
        }
    }
    if (mcts->settings.width > 0 && !mcts->workers[0].priors) {
        return yomi_fail_option(error, "width", "progressive widening needs 'priors'");
    }
    suit_settings(mcts, &mcts->workers[0]);
    return true;
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    if (!yomi_refuse_puzzles(setup, error)) {
        return NULL;
    }
    Mcts *mcts = YOMI_NEW(Mcts, 1);
    if (!mcts) {
        yomi_fail_memory(error);
        return NULL;
    }
    const YomiPass *pass = YOMI_EXTENSION(YomiPass, setup->game, YOMI_PASS);
    mcts->base = (YomiSearcher){sizeof(YomiSearcher), destroy, extension, reset, mcts_search};
    mcts->game = setup->game;
    mcts->codes = YOMI_EXTENSION(YomiMoveCodes, setup->game, YOMI_MOVE_CODES);
    mcts->pass = pass && !pass->implied ? pass->move : YOMI_NO_MOVE;
    mcts->settings = read_settings(setup);
    mcts->threads = setup->threads;
    select_prepare(mcts);
    if (!assemble(mcts, setup, error)) {
        destroy(&mcts->base);
        return NULL;
    }
    return &mcts->base;
}

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "mcts",
    .version = "1.0.0",
    .summary = "Monte Carlo tree search: UCT, RAVE, priors, a solver, threads",
    .options = options,
    .create_searcher = create,
    .handles = YOMI_HANDLES_CHANCE | YOMI_HANDLES_SEATS,
};
