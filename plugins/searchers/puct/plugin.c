/* The puct plugin: its options, and the life of an instance. */
#include "puct.h"
#include "softmax.h"

/* Nodes keep their position if it is no larger, which saves replaying the line to each leaf. */
enum { MAX_SNAPSHOT_SIZE = 256 };

static void reset(YomiSearcher *searcher, uint64_t seed) {
    Puct *self = (Puct *)searcher;
    cache_reset(&self->cache);
    yomi_evaluator_reset(self->evaluator, seed);
    yomi_evaluator_reset(self->policy, yomi_derive_seed(seed, 1));
}

static void destroy(YomiSearcher *searcher) {
    Puct *self = (Puct *)searcher;
    yomi_path_destroy(&self->path);
    yomi_evaluator_destroy(self->evaluator);
    yomi_evaluator_destroy(self->policy);
    free(self->tree.memory);
    free(self->cache.entries);
    free(self->line);
    free(self->moves);
    free(self->values);
    free(self->probabilities);
    free(self);
}

static Settings read_settings(const YomiSetup *setup) {
    return (Settings){
        .simulations = (uint64_t)yomi_option_int(setup, "simulations"),
        .memory = (size_t)yomi_option_int(setup, "memory") << 20,
        .c = (float)yomi_option_real(setup, "c"),
        .softmax_scale = (float)yomi_option_real(setup, "softmax"),
        .expand_after = (uint32_t)yomi_option_int(setup, "expand_after"),
        .formula = (Formula)yomi_option_int(setup, "formula"),
        .unvisited = (Unvisited)yomi_option_int(setup, "unvisited"),
        .early_stop = yomi_option_bool(setup, "early_stop"),
    };
}

static bool create_evaluators(Puct *self, const YomiSetup *setup, YomiError *error) {
    self->evaluator = setup->new_evaluator(setup, "evaluator", error);
    if (!self->evaluator || !yomi_option_is_set(setup, "priors")) {
        return self->evaluator != NULL;
    }
    self->priors =
        (const YomiPriors *)yomi_new_offering(setup, "priors", YOMI_PRIORS, &self->policy, error);
    return self->priors != NULL;
}

static bool make_room(Puct *self, YomiError *error) {
    const YomiGame *game = self->game;
    self->max_length = game->max_length < YOMI_MAX_LINE ? game->max_length : YOMI_MAX_LINE;
    if (!yomi_path_init(&self->path, game, self->evaluator, self->max_length + 1, error)) {
        return false;
    }
    const size_t snapshot_size = yomi_path_snapshot_size(&self->path);
    self->tree.snapshot_size = snapshot_size <= MAX_SNAPSHOT_SIZE ? snapshot_size : 0;
    self->line = YOMI_NEW(Node *, self->max_length);
    self->moves = YOMI_NEW(YomiMove, game->max_moves);
    self->values = YOMI_NEW(YomiValue, game->max_moves + LANES + CACHE_MOVES);
    self->probabilities = YOMI_NEW(float, game->max_moves + LANES);
    return (self->line && self->moves && self->values && self->probabilities) ||
           yomi_fail_memory(error);
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    Puct *self = YOMI_NEW(Puct, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->searcher = (YomiSearcher){
        .size = sizeof(YomiSearcher), .destroy = destroy, .reset = reset, .search = puct_search};
    self->game = setup->game;
    self->settings = read_settings(setup);
    if (!yomi_require_players(setup, 2, error) || !create_evaluators(self, setup, error) ||
        !make_room(self, error)) {
        destroy(&self->searcher);
        return NULL;
    }
    return &self->searcher;
}

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "gives the values of leaves"},
    {"simulations", YOMI_OPTION_INT, "0", "for each move; 0 is no limit, or 1000 if nothing limits",
     0, INT32_MAX},
    {"c", YOMI_OPTION_REAL, "19.5", "the weight of the priors, in the game's unit", 0, 1e9},
    {"softmax", YOMI_OPTION_REAL, "0.0512", "priors are the softmax of this times the values", 0,
     1e3},
    {"priors", YOMI_OPTION_EVALUATOR, "", "gives move probabilities in place of that softmax"},
    {"formula", YOMI_OPTION_CHOICE, "plain",
     "plain is Q + c P / (1 + N); alphazero multiplies c by the root of the parent's visits",
     .choices = "plain|alphazero"},
    {"unvisited", YOMI_OPTION_CHOICE, "zero",
     "Q of a move before its first visit: 0 as in AlphaGo Zero, or the evaluator's value",
     .choices = "zero|value"},
    {"expand_after", YOMI_OPTION_INT, "1", "visits that a leaf has before the one that expands it",
     1, 1e6},
    {"early_stop", YOMI_OPTION_BOOL, "false",
     "stop once the remaining simulations cannot change the move"},
    {"memory", YOMI_OPTION_INT, "64", "megabytes at which the tree stops growing", 1, 65536},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "puct",
    .version = "1.0.0",
    .summary = "Monte Carlo tree search guided by an evaluator's values, without playouts",
    .options = options,
    .create_searcher = create,
};
