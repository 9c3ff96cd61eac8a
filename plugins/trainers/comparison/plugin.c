/* The comparison plugin: its options, the games to learn from, and the life of an instance. */
#include "comparison.h"

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "the evaluator to train, from the weights it has"},
    {"output", YOMI_OPTION_OUTPUT, NULL, "where to write the weights"},
    {"records", YOMI_OPTION_FILES, NULL,
     "the base collection: games whose moves are to rank first"},
    {"extra", YOMI_OPTION_FILES, "", "more games, such as a council's; none of them is held out"},

    {"games", YOMI_OPTION_INT, "0", "take the first so many of `records`; 0 for all", 0, 1e9},
    {"extra_games", YOMI_OPTION_INT, "0", "take the first so many of `extra`; 0 for all", 0, 1e9},
    {"extra_moves", YOMI_OPTION_CHOICE, "all",
     "learn all searched moves of `extra`, or only the marked ones", .choices = "all|marked"},
    {"player", YOMI_OPTION_PLAYER, "",
     "searches on after each move, with the weights being learned; if unset, quiescence does"},
    {"width", YOMI_OPTION_REAL, "1", "the scale on which two moves' values differ, in pawns", 1e-3,
     1000},
    {"epochs", YOMI_OPTION_INT, "4", "passes over the games", 1, 1e6},
    {"batch", YOMI_OPTION_INT, "64", "games searched between two steps of the weights", 1, 1e9},
    {"rate", YOMI_OPTION_REAL, "0.1", "the largest step of a weight, in widths", 1e-6, 100},
    {"regularisation", YOMI_OPTION_REAL, "1",
     "moving a weight by a width costs half this many wrongly ranked moves", 0, 1e9},
    {"holdout", YOMI_OPTION_REAL, "0.02", "the share of `records` kept back to measure agreement",
     0, 0.9},
    {NULL},
};

/* An experiment must not quietly get fewer games than it names. */
static bool read_games(Run *run, const YomiOptionValue *files, const char *option, uint32_t wanted,
                       YomiError *error) {
    const size_t before = run->games.count;
    const YomiCollecting how = {run->trainer->workers[0].game, run->training, false, wanted};
    return yomi_collection_read(&run->games, files, how, error) &&
           (run->games.count - before >= wanted || run_interrupted(run) ||
            yomi_fail(error, "'%s' is %u, but the files hold only %zu games", option, wanted,
                      run->games.count - before));
}

/* A match notes a value on each move that was searched. The moves before those are its opening. */
static void skip_opening(YomiPackedGame *game) {
    for (uint32_t i = 0; i < game->length; i++) {
        if (!isnan(yomi_packed_plies(game)[i].value) || yomi_packed_is_marked(game, i)) {
            game->first = i;
            return;
        }
    }
}

static bool collect_games(Run *run, YomiError *error) {
    const Settings *settings = &run->trainer->settings;
    if (!read_games(run, settings->records, "games", settings->games, error)) {
        return false;
    }
    run->base_count = run->games.count;
    if (!read_games(run, settings->extra, "extra_games", settings->extra_games, error)) {
        return false;
    }
    bool has_marks = false;
    for (size_t i = run->base_count; i < run->games.count; i++) {
        skip_opening(run->games.at[i]);
        has_marks = has_marks || run->games.at[i]->has_marks;
    }
    run->training->measure(run->training, "games", (double)run->games.count);
    return has_marks || settings->extra_moves == EXTRA_ALL || run_interrupted(run) ||
           yomi_fail(error, "%s: no move is marked; a council marks moves if it has 'plain'",
                     settings->extra->items[0]);
}

static bool train(YomiTrainer *trainer, YomiTraining *training, YomiError *error) {
    Run run = {.trainer = (Comparison *)trainer, .training = training};
    const bool done =
        collect_games(&run, error) && (run_interrupted(&run) || fit_weights(&run, error));
    yomi_collection_destroy(&run.games);
    return done;
}

static void destroy(YomiTrainer *base) {
    Comparison *trainer = (Comparison *)base;
    for (uint32_t i = 0; i < trainer->threads; i++) {
        Worker *worker = &trainer->workers[i];
        yomi_path_destroy(&worker->path);
        yomi_evaluator_destroy(worker->evaluator);
        yomi_searcher_destroy(worker->player);
        free(worker->state);
        free(worker->siblings);
        free(worker->moves);
        free(worker->gains);
        free(worker->features);
    }
    free(trainer->workers);
    free(trainer);
}

static Settings read_settings(const YomiSetup *setup) {
    return (Settings){
        .output = yomi_option_text(setup, "output"),
        .records = setup->option(setup, "records"),
        .extra = setup->option(setup, "extra"),
        .games = (uint32_t)yomi_option_int(setup, "games"),
        .extra_games = (uint32_t)yomi_option_int(setup, "extra_games"),
        .extra_moves = (ExtraMoves)yomi_option_int(setup, "extra_moves"),
        .width = (float)yomi_option_real(setup, "width") * yomi_pawn_value(setup->game),
        .epochs = (uint32_t)yomi_option_int(setup, "epochs"),
        .batch = (uint32_t)yomi_option_int(setup, "batch"),
        .rate = (float)yomi_option_real(setup, "rate"),
        .regularisation = (float)yomi_option_real(setup, "regularisation"),
        .holdout = (float)yomi_option_real(setup, "holdout"),
    };
}

static bool check_settings(const Settings *settings, YomiError *error) {
    if (settings->extra->count > 0 ||
        (settings->extra_games == 0 && settings->extra_moves == EXTRA_ALL)) {
        return true;
    }
    return yomi_fail_option(error, settings->extra_games > 0 ? "extra_games" : "extra_moves",
                            "needs 'extra', the files of those games");
}

static bool adopt_player(Worker *worker, const YomiSetup *setup, YomiError *error) {
    worker->player = setup->new_player(setup, "player", 0, error);
    if (!worker->player) {
        return false;
    }
    const char *name = yomi_option_text(setup, "player");
    worker->lent = YOMI_EXTENSION(YomiEvaluators, worker->player, YOMI_EVALUATORS);
    if (!worker->lent) {
        return yomi_fail_option(error, "player",
                                "'%s' cannot be given weights: it lacks %s, which alphabeta has",
                                name, YOMI_EVALUATORS);
    }
    YomiEvaluator *evaluator = worker->lent->at(worker->player, 0);
    const YomiTrainable *trainable = YOMI_EXTENSION(YomiTrainable, evaluator, YOMI_TRAINABLE);
    return (trainable && trainable->weight_count == worker->trainable->weight_count) ||
           yomi_fail_option(error, "player", "'%s' must search with the evaluator '%s'", name,
                            yomi_option_text(setup, "evaluator"));
}

static bool worker_init(Worker *worker, const YomiSetup *setup, YomiError *error) {
    const YomiGame *game = worker->game = setup->game;
    worker->tactics = YOMI_EXTENSION(YomiTactics, game, YOMI_TACTICS);
    worker->trainable = (const YomiTrainable *)yomi_new_offering(setup, "evaluator", YOMI_TRAINABLE,
                                                                 &worker->evaluator, error);
    if (!worker->trainable) {
        return false;
    }
    worker->state = yomi_states_new(game, 1);
    worker->siblings = YOMI_NEW(YomiMove, game->max_moves);
    worker->moves = YOMI_NEW(YomiMove, (size_t)MAX_QUIESCENCE_PLIES * game->max_moves);
    worker->gains = YOMI_NEW(YomiValue, (size_t)MAX_QUIESCENCE_PLIES * game->max_moves);
    worker->features = YOMI_NEW(YomiFeature, worker->trainable->max_features);
    if (!worker->state || !worker->siblings || !worker->moves || !worker->gains ||
        !worker->features) {
        return yomi_fail_memory(error);
    }
    return yomi_path_init(&worker->path, game, worker->evaluator, MAX_LEAF_PLIES, error) &&
           (!yomi_option_is_set(setup, "player") || adopt_player(worker, setup, error));
}

static YomiTrainer *create(const YomiSetup *setup, YomiError *error) {
    const Settings settings = read_settings(setup);
    if (!yomi_require_players(setup, 2, error) || !check_settings(&settings, error)) {
        return NULL;
    }
    Comparison *trainer = YOMI_NEW(Comparison, 1);
    if (!trainer) {
        yomi_fail_memory(error);
        return NULL;
    }
    *trainer = (Comparison){.trainer = {sizeof(YomiTrainer), destroy, train},
                            .settings = settings,
                            .options = yomi_hash_options(setup, options, "games", "holdout"),
                            .workers = YOMI_NEW(Worker, setup->threads)};
    bool ready = trainer->workers || yomi_fail_memory(error);
    while (ready && trainer->threads < setup->threads) {
        ready = worker_init(&trainer->workers[trainer->threads++], setup, error);
    }
    if (!ready) {
        destroy(&trainer->trainer);
        return NULL;
    }
    return &trainer->trainer;
}

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "comparison",
    .version = "1.0.0",
    .summary =
        "Teaches an evaluator to rank recorded moves above their siblings (Bonanza's method)",
    .options = options,
    .create_trainer = create,
};
