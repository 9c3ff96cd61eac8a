/* The alphabeta plugin: its options, and the life of an instance. */
#include "alphabeta.h"

#include <yomi/ext/evaluators.h>
#include <yomi/ext/resident.h>

typedef enum Selective { SELECTIVE_AUTO, SELECTIVE_ON, SELECTIVE_OFF } Selective;

enum { FALLBACK_CODE_COUNT = 4096 };

static void reset(YomiSearcher *searcher, uint64_t seed) {
    AlphaBeta *self = (AlphaBeta *)searcher;
    table_reset(&self->table);
    for (Worker *worker = self->workers; worker < self->workers + self->threads; worker++) {
        /* One seed for all threads: they share values, so they must share a noisy evaluation. */
        yomi_evaluator_reset(worker->evaluator, seed);
        yomi_evaluator_reset(worker->policy, yomi_derive_seed(seed, 1));
        history_reset(&worker->history);
        for (size_t i = 0; i < YOMI_COUNT(worker->frames); i++) {
            worker->frames[i] = (Frame){{YOMI_NO_MOVE, YOMI_NO_MOVE}, NO_ESTIMATE};
        }
    }
}

static YomiEvaluator *evaluator_at(YomiSearcher *searcher, uint32_t index) {
    const AlphaBeta *self = (const AlphaBeta *)searcher;
    return index < self->threads ? self->workers[index].evaluator : NULL;
}

static bool reserve(YomiSearcher *searcher, YomiError *error) {
    AlphaBeta *self = (AlphaBeta *)searcher;
    return table_reserve(&self->table, self->workers[0].settings.table_bytes) ||
           yomi_fail_memory(error);
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiEvaluators evaluators = {{sizeof evaluators}, evaluator_at};
    static const YomiResident resident = {{sizeof resident}, reserve};
    const YomiOffer offers[] = {{YOMI_EVALUATORS, &evaluators.base},
                                {YOMI_RESIDENT, &resident.base}};
    (void)searcher;
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy_worker(Worker *worker) {
    yomi_path_destroy(&worker->path);
    yomi_evaluator_destroy(worker->evaluator);
    yomi_evaluator_destroy(worker->policy);
    free(worker->history.moves);
    free(worker->history.sequels);
    free(worker->stack.moves);
    free(worker->stack.codes);
    free(worker->stack.ratings);
    free(worker->stack.keys);
    free(worker->variations);
    free(worker->root_moves);
    free(worker->lines);
}

static void destroy(YomiSearcher *searcher) {
    AlphaBeta *self = (AlphaBeta *)searcher;
    for (uint32_t thread = 0; thread < self->threads; thread++) {
        destroy_worker(&self->workers[thread]);
    }
    table_destroy(&self->table);
    free(self->workers);
    free(self);
}

static Settings read_settings(const YomiSetup *setup) {
    const YomiGame *game = setup->game;
    const bool tactics = YOMI_EXTENSION(YomiTactics, game, YOMI_TACTICS) != NULL;
    const bool null_moves = YOMI_EXTENSION(YomiNullMoves, game, YOMI_NULL_MOVES) != NULL;
    const bool shortcuts = YOMI_EXTENSION(YomiShortcuts, game, YOMI_SHORTCUTS) != NULL;
    const bool realization = yomi_option_bool(setup, "realization");
    const Selective choice = (Selective)yomi_option_int(setup, "selective");
    const bool wanted = choice == SELECTIVE_ON || (choice == SELECTIVE_AUTO && tactics);
    const double margin = yomi_option_real(setup, "margin");
    Settings settings = {
        .nodes = (uint64_t)yomi_option_int(setup, "nodes"),
        .table_bytes = (uint64_t)yomi_option_int(setup, "memory") << 20,
        .depth = (uint32_t)yomi_option_int(setup, "depth"),
        .lines =
            (uint32_t)yomi_tighter((uint64_t)yomi_option_int(setup, "multipv"), game->max_moves),
        .priors_depth = (int32_t)yomi_option_int(setup, "priors_depth") * PLY,
        .margin = margin > 0 ? larger((float)margin, 1e-6F) : yomi_pawn_value(game),
        .fit_table = yomi_option_bool(setup, "fit_table"),
        .aspiration = yomi_option_bool(setup, "aspiration"),
        .killers = yomi_option_bool(setup, "killers"),
        .history = yomi_option_bool(setup, "history"),
        .quick_history = yomi_option_bool(setup, "quick_history"),
        .mate_distance = yomi_option_bool(setup, "mate_distance"),
        .shortcuts = yomi_option_bool(setup, "shortcuts") && wanted && shortcuts,
        .quiescence = yomi_option_bool(setup, "quiescence") && wanted && tactics,
        .check_extensions = yomi_option_bool(setup, "check_extensions") && wanted && tactics,
        .null_move = yomi_option_bool(setup, "null_move") && wanted && null_moves,
        .futility = yomi_option_bool(setup, "futility") && wanted,
        .reductions = yomi_option_bool(setup, "reductions") && wanted,
        .realization = realization,
        .sacrifice = (float)yomi_option_real(setup, "sacrifice"),
        .probcut = wanted ? (float)yomi_option_real(setup, "probcut") : 0,
        .preview = wanted && !tactics ? (float)yomi_option_real(setup, "preview") : 0,
    };
    settings.selective = settings.quiescence || settings.check_extensions || settings.null_move ||
                         settings.futility || settings.reductions || settings.shortcuts ||
                         settings.probcut > 0 || settings.preview > 0 || realization;
    settings.light_horizon =
        !settings.selective && settings.history && !tactics && !yomi_option_is_set(setup, "priors");
    return settings;
}

static bool create_evaluators(Worker *worker, const YomiSetup *setup, YomiError *error) {
    worker->evaluator = setup->new_evaluator(setup, "evaluator", error);
    if (!worker->evaluator) {
        return false;
    }
    if (yomi_option_is_set(setup, "priors")) {
        worker->priors = (const YomiPriors *)yomi_new_offering(setup, "priors", YOMI_PRIORS,
                                                               &worker->policy, error);
        return worker->priors != NULL;
    }
    return !worker->settings.realization ||
           yomi_fail_option(error, "realization", "needs move probabilities: set 'priors' too");
}

/* The stacks come from malloc, so only the plies that a search reaches are ever touched. */
static bool make_room(Worker *worker, YomiError *error) {
    const size_t max_moves = worker->game->max_moves;
    const size_t capacity = (MAX_PLY + 1) * (3 * max_moves + 1); /* see Stage */
    worker->stack = (MoveStack){.moves = malloc(capacity * sizeof(YomiMove)),
                                .codes = malloc(capacity * sizeof(uint32_t)),
                                .ratings = malloc(capacity * sizeof(float)),
                                .keys = malloc(capacity * sizeof(int64_t))};
    worker->variations = malloc((MAX_PLY + 2) * sizeof(Line));
    worker->root_moves = YOMI_NEW(Candidate, max_moves);
    worker->lines = YOMI_NEW(Line, worker->settings.lines);
    worker->history.code_count = worker->codes ? worker->codes->count : FALLBACK_CODE_COUNT;
    worker->history.moves = YOMI_NEW(int16_t, worker->history.code_count);
    const MoveStack *stack = &worker->stack;
    if (!stack->moves || !stack->codes || !stack->ratings || !stack->keys || !worker->variations ||
        !worker->root_moves || !worker->lines || !worker->history.moves) {
        return yomi_fail_memory(error);
    }
    return yomi_path_init(&worker->path, worker->game, worker->evaluator, MAX_PLY + 1, error);
}

static bool create_workers(AlphaBeta *self, const YomiSetup *setup, YomiError *error) {
    const Settings settings = read_settings(setup);
    self->workers = YOMI_NEW(Worker, setup->threads);
    if (!self->workers) {
        return yomi_fail_memory(error);
    }
    while (self->threads < setup->threads) {
        Worker *worker = &self->workers[self->threads];
        worker->thread = self->threads++;
        worker->settings = settings;
        worker->game = setup->game;
        worker->tactics = YOMI_EXTENSION(YomiTactics, setup->game, YOMI_TACTICS);
        worker->shortcuts = YOMI_EXTENSION(YomiShortcuts, setup->game, YOMI_SHORTCUTS);
        worker->codes = YOMI_EXTENSION(YomiMoveCodes, setup->game, YOMI_MOVE_CODES);
        worker->table = &self->table;
        if (!create_evaluators(worker, setup, error) || !make_room(worker, error)) {
            return false;
        }
    }
    return true;
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    AlphaBeta *self = YOMI_NEW(AlphaBeta, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->searcher = (YomiSearcher){.size = sizeof(YomiSearcher),
                                    .destroy = destroy,
                                    .extension = extension,
                                    .reset = reset,
                                    .search = alphabeta_search};
    if (!yomi_require_players(setup, 2, error) || !create_workers(self, setup, error)) {
        destroy(&self->searcher);
        return NULL;
    }
    return &self->searcher;
}

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "gives the values of leaves"},
    {"depth", YOMI_OPTION_INT, "0", "plies to search; 0 is no limit, or 4 if nothing limits", 0,
     MAX_DEPTH},
    {"nodes", YOMI_OPTION_INT, "0", "positions to visit for each move; 0 is no limit", 0, 1e15},
    {"memory", YOMI_OPTION_INT, "32", "megabytes that the transposition table may take; 0 for none",
     0, 65536},
    {"multipv", YOMI_OPTION_INT, "1", "how many of the best moves get a value and a line", 1, 1024},
    {"priors", YOMI_OPTION_EVALUATOR, "", "gives move probabilities, which order the moves"},
    {"killers", YOMI_OPTION_BOOL, "true", "try first the moves that refuted a node's siblings"},
    {"history", YOMI_OPTION_BOOL, "true", "order quiet moves by how well they have done"},
    {"aspiration", YOMI_OPTION_BOOL, "true", "start an iteration with a narrow window"},
    {"mate_distance", YOMI_OPTION_BOOL, "true", "skip lines that are longer than a known win"},
    {"selective", YOMI_OPTION_CHOICE, "auto",
     "allow the next eight options; auto does in games with captures, and off is plain minimax",
     .choices = "auto|on|off"},
    {"quiescence", YOMI_OPTION_BOOL, "true", "play out captures and checks beyond the depth"},
    {"shortcuts", YOMI_OPTION_BOOL, "true", "end a line at a first repetition or a mate in one"},
    {"check_extensions", YOMI_OPTION_BOOL, "true", "spend no depth on a safe check"},
    {"null_move", YOMI_OPTION_BOOL, "true", "skip a node that is good enough even after a pass"},
    {"futility", YOMI_OPTION_BOOL, "true", "skip nodes and moves that are far from the window"},
    {"reductions", YOMI_OPTION_BOOL, "true", "search late moves less deeply at first"},
    {"probcut", YOMI_OPTION_REAL, "0",
     "skip a node that a shallow search puts this many margins outside the window; 0 is off", 0,
     1e3},
    {"preview", YOMI_OPTION_REAL, "0",
     "without captures: skip a move whose static value is this many margins below the window for "
     "every two plies left; 0 is off",
     0, 1000},
    {"realization", YOMI_OPTION_BOOL, "false",
     "realization-probability search: a move costs -log4 of its prior in depth"},
    {"margin", YOMI_OPTION_REAL, "0",
     "the unit of windows and futility, about a pawn; 0 takes it from the game", 0, 1e6},
    {"fit_table", YOMI_OPTION_BOOL, "true",
     "size the table to each search's limits; false keeps one table for searches of any size"},
    {"sacrifice", YOMI_OPTION_REAL, "0",
     "futility lets a move lose this many more margins of material before it skips it", 0, 1e3},
    {"priors_depth", YOMI_OPTION_INT, "2", "nodes with fewer plies left do without priors", 1,
     MAX_DEPTH},
    {"quick_history", YOMI_OPTION_BOOL, "false", "history learns more from shallow nodes"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "alphabeta",
    .version = "1.0.0",
    .summary = "Alpha-beta search, from plain minimax to a selective, parallel engine search",
    .options = options,
    .create_searcher = create,
};
