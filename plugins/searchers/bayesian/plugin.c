/* The bayesian plugin: its options, and the life of an instance. */
#include "bayesian.h"

#include <yomi/ext/resident.h>

static void reset(YomiSearcher *searcher, uint64_t seed) {
    Bayesian *self = (Bayesian *)searcher;
    self->seed = seed;
    for (const Worker *worker = self->workers; worker < self->workers + self->threads; worker++) {
        yomi_searcher_reset(worker->plain, yomi_derive_seed(seed, 1));
        yomi_searcher_reset(worker->noisy, yomi_derive_seed(seed, 2));
    }
}

typedef bool Preparation(YomiSearcher *searcher, YomiError *error);

static bool prepare_workers(YomiSearcher *searcher, Preparation *prepare, YomiError *error) {
    const Bayesian *self = (const Bayesian *)searcher;
    for (const Worker *worker = self->workers; worker < self->workers + self->threads; worker++) {
        if (!prepare(worker->plain, error) || !prepare(worker->noisy, error)) {
            return false;
        }
    }
    return true;
}

static bool warm_up(YomiSearcher *searcher, YomiError *error) {
    return prepare_workers(searcher, yomi_searcher_warm_up, error);
}

/* The tree itself grows too slowly for page faults to matter. */
static bool reserve(YomiSearcher *searcher, YomiError *error) {
    return prepare_workers(searcher, yomi_searcher_reserve, error);
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiWarmUp table = {{sizeof table}, warm_up};
    static const YomiResident resident = {{sizeof resident}, reserve};
    const YomiOffer offers[] = {{YOMI_WARM_UP, &table.base}, {YOMI_RESIDENT, &resident.base}};
    (void)searcher;
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(YomiSearcher *searcher) {
    Bayesian *self = (Bayesian *)searcher;
    for (uint32_t i = 0; i < self->threads; i++) {
        Worker *worker = &self->workers[i];
        yomi_searcher_destroy(worker->plain);
        yomi_searcher_destroy(worker->noisy);
        free(worker->state);
        free(worker->child);
        free(worker->history);
        free(worker->scratch);
        free(worker->others);
        free(worker->values);
        free(self->expansions[i].moves);
        free(self->expansions[i].simulations);
    }
    tree_destroy(&self->tree);
    free(self->workers);
    free(self->chosen);
    free(self->expansions);
    free(self->simulations);
    free(self);
}

static bool read_options(Bayesian *self, const YomiSetup *setup, YomiError *error) {
    const double delta = yomi_option_real(setup, "delta");
    self->tree.shape = (Shape){.delta = delta > 0 ? delta : yomi_pawn_value(setup->game),
                               .tail = yomi_option_real(setup, "tail"),
                               .max_score = setup->game->max_score,
                               .pins = (uint32_t)yomi_option_int(setup, "pins")};
    self->settings = (Settings){
        .simdepth = (uint32_t)yomi_option_int(setup, "simdepth"),
        .simnum = (uint32_t)yomi_option_int(setup, "simnum"),
        .playdepth = (uint32_t)yomi_option_int(setup, "playdepth"),
        .pvth = (uint32_t)yomi_option_int(setup, "pvth"),
        .threshold = yomi_option_real(setup, "threshold") * yomi_pawn_value(setup->game),
        .control = (Control)yomi_option_int(setup, "control"),
        .exploration = yomi_option_real(setup, "exploration"),
        .memory = (size_t)yomi_option_int(setup, "memory") << 20,
        .verbose = yomi_option_bool(setup, "verbose"),
        .nodes = (uint64_t)yomi_option_int(setup, "nodes"),
        .width = (uint32_t)yomi_option_int(setup, "width"),
        .simshare = yomi_option_real(setup, "simshare"),
        .lazy = yomi_option_bool(setup, "lazy"),
        .salvage = yomi_option_bool(setup, "salvage"),
    };
    if (self->tree.shape.pins == 1) {
        return yomi_fail_option(error, "pins", "one pin is no distribution: use 2 or more, or 0");
    }
    return self->settings.simnum == 1 || yomi_option_is_set(setup, "noisy") ||
           yomi_fail_option(error, "simnum",
                            "simulations after the first need 'noisy': a player like 'inner' "
                            "whose evaluator is wrapped in the noise plugin");
}

static bool add_thread(Bayesian *self, const YomiSetup *setup, YomiError *error) {
    const YomiGame *game = setup->game;
    Expansion *expansion = &self->expansions[self->threads];
    Worker *worker = &self->workers[self->threads++];
    expansion->moves = YOMI_NEW(YomiMove, game->max_moves);
    expansion->simulations = YOMI_NEW(Simulation, game->max_moves);
    worker->state = yomi_states_new(game, 1);
    worker->child = yomi_states_new(game, 1);
    worker->history = YOMI_NEW(YomiMove, game->max_length + MAX_TREE_DEPTH + 1);
    worker->scratch = YOMI_NEW(YomiMove, game->max_moves);
    worker->others = YOMI_NEW(YomiMove, game->max_moves);
    worker->values = YOMI_NEW(YomiValue, game->max_moves);
    if (!expansion->moves || !expansion->simulations || !worker->state || !worker->child ||
        !worker->history || !worker->scratch || !worker->others || !worker->values) {
        return yomi_fail_memory(error);
    }
    worker->plain = setup->new_player(setup, "inner", 0, error);
    if (!worker->plain || self->settings.simnum == 1) {
        return worker->plain != NULL;
    }
    worker->noisy = setup->new_player(setup, "noisy", 0, error);
    return worker->noisy != NULL;
}

static bool add_threads(Bayesian *self, const YomiSetup *setup, YomiError *error) {
    self->workers = YOMI_NEW(Worker, setup->threads);
    self->chosen = YOMI_NEW(Node *, setup->threads);
    self->expansions = YOMI_NEW(Expansion, setup->threads);
    self->simulations = YOMI_NEW(Simulation, (size_t)setup->threads * setup->game->max_moves);
    if (!self->workers || !self->chosen || !self->expansions || !self->simulations) {
        return yomi_fail_memory(error);
    }
    while (self->threads < setup->threads) {
        if (!add_thread(self, setup, error)) {
            return false;
        }
    }
    return true;
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    Bayesian *self = YOMI_NEW(Bayesian, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->searcher =
        (YomiSearcher){sizeof(YomiSearcher), destroy, extension, reset, bayesian_search};
    self->game = setup->game;
    if (!yomi_require_players(setup, 2, error) || !read_options(self, setup, error) ||
        !add_threads(self, setup, error)) {
        destroy(&self->searcher);
        return NULL;
    }
    return &self->searcher;
}

static const YomiOption options[] = {
    {"inner", YOMI_OPTION_PLAYER, NULL,
     "runs the first simulation at each leaf, and picks the moves to expand"},
    {"noisy", YOMI_OPTION_PLAYER, "",
     "runs the later simulations: `inner` with `noise` around its evaluator"},
    {"simdepth", YOMI_OPTION_INT, "4", "the depth of a simulation", 1, MAX_PLAYDEPTH},
    {"simnum", YOMI_OPTION_INT, "1", "simulations at a leaf before it is expanded", 1, 10000},
    {"playdepth", YOMI_OPTION_INT, "0",
     "the depth of the tree and a simulation together; 0 is no limit, or simdepth + 4 if nothing "
     "limits",
     0, MAX_PLAYDEPTH},
    {"pvth", YOMI_OPTION_INT, "4", "how far past playdepth the principal variation must reach", 0,
     MAX_PVTH},
    {"delta", YOMI_OPTION_REAL, "0",
     "a first simulation's outer pins are this far away; 0 is a pawn (100 centipawns, 1 disc)", 0,
     1e6},
    {"tail", YOMI_OPTION_REAL, "0.1", "the probability of each outer pin", 1e-6, 0.49},
    {"threshold", YOMI_OPTION_REAL, "0.01",
     "U_all, in pawns, at or below which only the principal variation grows", 0, 1e6},
    {"control", YOMI_OPTION_CHOICE, "qss", "how the next leaf is chosen",
     .choices = "qss|breadth|ucb"},
    {"exploration", YOMI_OPTION_REAL, "0.1", "UCB's constant, on the scale of winning chances", 0,
     1000},
    {"pins", YOMI_OPTION_INT, "32", "merge a node's pins to at most this many; 0 keeps them exact",
     0, 1e6},
    {"memory", YOMI_OPTION_INT, "256", "megabytes of tree at which a search ends", 1, 65536},
    {"verbose", YOMI_OPTION_BOOL, "false",
     "write each search's size, and the time spent on the tree, to standard error"},
    {"nodes", YOMI_OPTION_INT, "0", "of all inner searches together, for each move; 0 is no limit",
     0, 1e15},
    {"width", YOMI_OPTION_INT, "0",
     "children of an expansion; 0 is the paper's: all at the root, then 10 down to 3", 0, 1e6},
    {"lazy", YOMI_OPTION_BOOL, "false",
     "a child takes the value of the search that found it, and a node gets more children as "
     "needed"},
    {"simshare", YOMI_OPTION_REAL, "0",
     "under a time or node limit, simdepth is the depth reached in this share of it; 0 keeps "
     "simdepth",
     0, 1},
    {"salvage", YOMI_OPTION_BOOL, "false",
     "keep the finished simulations of a round that the limit cuts short"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "bayesian",
    .version = "1.0.0",
    .summary = "Best-first search over distributions of values, with searches as simulations",
    .options = options,
    .create_searcher = create,
};
