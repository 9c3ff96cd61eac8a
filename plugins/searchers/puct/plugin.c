/* The puct plugin: its options, and the life of an instance. */
#include "puct.h"
#include "softmax.h"

#include <yomi/ext/resident.h>

/* Nodes keep their position if it is no larger, which saves replaying the line to each leaf. */
enum { MAX_SNAPSHOT_SIZE = 256 };
enum { MAX_BATCH = 1024 };

/* The paper's constants are in discs, and a disc is Othello's pawn. */
#define PAPER_C 19.5
#define PAPER_SOFTMAX 0.0512
#define ALPHAZERO_C 2.0

static void reset(YomiSearcher *searcher, uint64_t seed) {
    Puct *self = (Puct *)searcher;
    cache_reset(&self->cache);
    self->random = yomi_random(yomi_derive_seed(seed, 2));
    yomi_evaluator_reset(self->evaluator, seed);
    if (self->policy != self->evaluator) {
        yomi_evaluator_reset(self->policy, yomi_derive_seed(seed, 1));
    }
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiResident resident = {{sizeof resident}, puct_reserve};
    (void)searcher;
    return strcmp(id, YOMI_RESIDENT) == 0 ? &resident.base : NULL;
}

static void destroy(YomiSearcher *searcher) {
    Puct *self = (Puct *)searcher;
    yomi_path_destroy(&self->path);
    if (self->policy != self->evaluator) {
        yomi_evaluator_destroy(self->policy);
    }
    yomi_evaluator_destroy(self->evaluator);
    for (uint32_t i = 0; self->descents && i < self->settings.batch; i++) {
        free(self->descents[i].steps);
        free(self->descents[i].state);
        free(self->descents[i].moves);
        free(self->descents[i].priors);
    }
    free(self->descents);
    free(self->queries);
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
        .batch = (uint32_t)yomi_option_int(setup, "batch"),
        .lines = (uint32_t)yomi_option_int(setup, "multipv"),
        .backup = (Backup)yomi_option_int(setup, "backup"),
        .formula = (Formula)yomi_option_int(setup, "formula"),
        .unvisited = (Unvisited)yomi_option_int(setup, "unvisited"),
        .early_stop = yomi_option_bool(setup, "early_stop"),
    };
}

/* The paper's form explores too little for playouts that only win or lose. A manifest that gives
 * `c` or `softmax` has tuned that form, and keeps it. */
static bool prefers_payoffs(const Puct *self) {
    const bool all_or_nothing =
        self->payoffs.simulation && !(self->game->flags & YOMI_GAME_MARGINS);
    const bool tuned = self->settings.c >= 0 || self->settings.softmax_scale >= 0;
    return self->batches || (all_or_nothing && !tuned);
}

static bool choose_backup(Puct *self, const YomiSetup *setup, YomiError *error) {
    Settings *settings = &self->settings;
    const bool needs_payoffs = self->payoffs.rules.chance || self->game->players != 2;
    if (settings->backup == BACKUP_AUTO) {
        settings->backup = needs_payoffs || prefers_payoffs(self) ? BACKUP_PAYOFFS : BACKUP_VALUES;
    }
    if (settings->backup == BACKUP_PAYOFFS) {
        return true;
    }
    if (needs_payoffs) {
        return yomi_fail_option(error, "backup",
                                "'values' is for two players without chance; %s needs 'payoffs'",
                                setup->game_name);
    }
    return settings->unvisited != UNVISITED_PARENT ||
           yomi_fail_option(error, "unvisited", "'parent' needs backup = payoffs");
}

static bool create_evaluators(Puct *self, const YomiSetup *setup, YomiError *error) {
    self->evaluator = setup->new_evaluator(setup, "evaluator", error);
    if (!self->evaluator) {
        return false;
    }
    self->payoffs = yomi_payoffs(self->game, self->evaluator);
    self->batches = YOMI_EXTENSION(YomiBatches, self->evaluator, YOMI_BATCHES);
    if (!choose_backup(self, setup, error)) {
        return false;
    }
    if (yomi_option_is_set(setup, "priors")) {
        self->priors = (const YomiPriors *)yomi_new_offering(setup, "priors", YOMI_PRIORS,
                                                             &self->policy, error);
        return self->priors != NULL;
    }
    if (self->settings.backup == BACKUP_PAYOFFS) {
        self->priors = YOMI_EXTENSION(YomiPriors, self->evaluator, YOMI_PRIORS);
        self->policy = self->priors ? self->evaluator : NULL;
    }
    return true;
}

/* Fills in the options that were left to the game and the evaluator. */
static void choose_defaults(Puct *self) {
    Settings *settings = &self->settings;
    const bool paper = settings->backup == BACKUP_VALUES;
    const double pawn = yomi_pawn_value(self->game);

    /* Valuing every child pays if values are incremental, or at least steady and the only guide. */
    const bool values_children =
        YOMI_EXTENSION(YomiIncremental, self->evaluator, YOMI_INCREMENTAL) ||
        (!self->priors && !self->payoffs.simulation && !self->batches);
    if (settings->c < 0) {
        settings->c = (float)(paper ? PAPER_C * pawn : ALPHAZERO_C);
    }
    if (settings->softmax_scale < 0) {
        settings->softmax_scale = paper || values_children ? (float)(PAPER_SOFTMAX / pawn) : 0;
    }
    if (settings->formula == FORMULA_AUTO) {
        settings->formula = paper ? FORMULA_PLAIN : FORMULA_ALPHAZERO;
    }
    if (settings->unvisited == UNVISITED_AUTO) {
        settings->unvisited = paper             ? UNVISITED_ZERO
                              : values_children ? UNVISITED_VALUE
                                                : UNVISITED_PARENT;
    }
    if (settings->batch == 0) {
        const uint32_t best = self->batches ? self->batches->best_size : 0;
        settings->batch = best > 0 ? (uint32_t)yomi_tighter(best, MAX_BATCH) : 1;
    }
}

static bool make_room_for_values(Puct *self, YomiError *error) {
    const YomiGame *game = self->game;
    if (!yomi_path_init(&self->path, game, self->evaluator, self->max_length + 1, error)) {
        return false;
    }
    const size_t snapshot_size = yomi_path_snapshot_size(&self->path);
    self->tree.snapshot_size = snapshot_size <= MAX_SNAPSHOT_SIZE ? snapshot_size : 0;
    self->line = YOMI_NEW(Node *, self->max_length);
    self->moves = YOMI_NEW(YomiMove, game->max_moves);
    self->probabilities = YOMI_NEW(float, game->max_moves + LANES);
    return (self->line && self->moves && self->probabilities) || yomi_fail_memory(error);
}

static bool make_room_for_payoffs(Puct *self, YomiError *error) {
    const YomiGame *game = self->game;
    self->descents = YOMI_NEW(Descent, self->settings.batch);
    self->queries = YOMI_NEW(YomiQuery, self->settings.batch);
    bool allocated = self->descents && self->queries;
    for (uint32_t i = 0; allocated && i < self->settings.batch; i++) {
        Descent *descent = &self->descents[i];
        descent->steps = YOMI_NEW(Step, self->max_length);
        descent->state = yomi_states_new(game, 1);
        descent->moves = YOMI_NEW(YomiMove, game->max_moves);
        descent->priors = YOMI_NEW(float, game->max_moves + LANES);
        allocated = descent->steps && descent->state && descent->moves && descent->priors;
    }
    return allocated ? yomi_path_init(&self->path, game, self->evaluator, 1, error)
                     : yomi_fail_memory(error);
}

static bool assemble(Puct *self, const YomiSetup *setup, YomiError *error) {
    const YomiGame *game = self->game;
    if (!yomi_refuse_puzzles(setup, error) || !create_evaluators(self, setup, error)) {
        return false;
    }
    choose_defaults(self);
    self->max_length = game->max_length < YOMI_MAX_LINE ? game->max_length : YOMI_MAX_LINE;
    self->values = YOMI_NEW(YomiValue, game->max_moves + LANES + CACHE_MOVES);
    if (!self->values) {
        return yomi_fail_memory(error);
    }
    return self->settings.backup == BACKUP_VALUES ? make_room_for_values(self, error)
                                                  : make_room_for_payoffs(self, error);
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    Puct *self = YOMI_NEW(Puct, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->searcher = (YomiSearcher){.size = sizeof(YomiSearcher),
                                    .destroy = destroy,
                                    .extension = extension,
                                    .reset = reset,
                                    .search = puct_search};
    self->game = setup->game;
    self->settings = read_settings(setup);
    if (!assemble(self, setup, error)) {
        destroy(&self->searcher);
        return NULL;
    }
    return &self->searcher;
}

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "gives the values of leaves"},
    {"simulations", YOMI_OPTION_INT, "0", "for each move; 0 is no limit, or 1000 if nothing limits",
     0, INT32_MAX},
    {"c", YOMI_OPTION_REAL, "-1",
     "the weight of the priors, in the unit of Q; below 0 is 19.5 pawns (discs), or 2 for payoffs",
     -1, 1e9},
    {"softmax", YOMI_OPTION_REAL, "-1",
     "priors are the softmax of this times the values; below 0 is 0.0512 for each pawn (disc)", -1,
     1e3},
    {"priors", YOMI_OPTION_EVALUATOR, "", "gives move probabilities in place of that softmax"},
    {"formula", YOMI_OPTION_CHOICE, "auto",
     "plain is Q + c P / (1 + N); alphazero multiplies c by the root of the parent's visits",
     .choices = "plain|alphazero|auto"},
    {"unvisited", YOMI_OPTION_CHOICE, "auto",
     "Q of a move before its first visit: 0, the evaluator's value, or a little below its node's",
     .choices = "zero|value|parent|auto"},
    {"expand_after", YOMI_OPTION_INT, "1", "visits that a leaf has before the one that expands it",
     1, 1e6},
    {"early_stop", YOMI_OPTION_BOOL, "false",
     "stop once the remaining simulations cannot change the move"},
    {"memory", YOMI_OPTION_INT, "64", "megabytes at which the tree stops growing", 1, 65536},
    {"backup", YOMI_OPTION_CHOICE, "auto",
     "Q is the mean of the values, or of payoffs from -1 to 1 as in AlphaZero; auto takes payoffs "
     "where they suit the game or the evaluator",
     .choices = "values|payoffs|auto"},
    {"batch", YOMI_OPTION_INT, "0",
     "payoffs: the most leaves to evaluate in one call; 0 asks the evaluator", 0, MAX_BATCH},
    {"multipv", YOMI_OPTION_INT, "10", "moves in an interim report", 1, 1000},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "puct",
    .version = "1.0.0",
    .summary = "Monte Carlo tree search guided by an evaluator's values and priors",
    .options = options,
    .create_searcher = create,
    .handles = YOMI_HANDLES_CHANCE | YOMI_HANDLES_SEATS,
};
