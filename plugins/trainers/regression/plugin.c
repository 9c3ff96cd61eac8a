/* regression: fits any trainable evaluator to game results and search values. This file declares
 * the plugin, creates its instances and runs the steps in order. */
#include "regression.h"

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "the evaluator to train, from the weights it has"},
    {"output", YOMI_OPTION_OUTPUT, NULL, "where to write the weights"},
    {"records", YOMI_OPTION_FILES, "", "games to learn from"},

    {"player", YOMI_OPTION_PLAYER, "", "plays more games against itself"},
    {"games", YOMI_OPTION_INT, "1000", "how many games `player` plays", 1, 1e9},
    {"openings", YOMI_OPTION_FILES, "", "records from which self-play draws its first moves"},
    {"opening_moves", YOMI_OPTION_INT, "0",
     "follow an opening for a random number of moves up to this; 0 to its end", 0, 1e6},
    {"random_moves", YOMI_OPTION_INT, "8", "random moves after the opening", 0, 1e6},
    {"exploration", YOMI_OPTION_REAL, "0", "the chance that a later move is random", 0, 1},
    {"labeller", YOMI_OPTION_PLAYER, "", "searches the games' positions to give them new values"},
    {"label_from", YOMI_OPTION_REAL, "0", "the game's progress at which labelling starts", 0, 1},
    {"decided", YOMI_OPTION_REAL, "0",
     "a value this far from 0 ends self-play and is not learned; 0 for no limit", 0, 1e9},
    {"save", YOMI_OPTION_OUTPUT, "", "where to keep all the games with their values, as records"},

    {"results", YOMI_OPTION_REAL, "0.5",
     "the result's share of a target, the rest being the search value; 0 skips positions without "
     "a value",
     0, 1},
    {"lookahead", YOMI_OPTION_REAL, "0",
     "lambda of TD(lambda): how much later search values count beside a position's own", 0, 1},
    {"quiet", YOMI_OPTION_BOOL, "true", "skip positions in check or before a capture"},
    {"loss", YOMI_OPTION_CHOICE, "auto", "auto is squared where games end with a margin",
     .choices = "auto|squared|logistic"},
    {"epochs", YOMI_OPTION_INT, "4", "passes over the positions", 1, 1e6},
    {"rate", YOMI_OPTION_REAL, "0.2", "the size of the first steps, which falls to 0", 1e-6, 100},
    {"regularisation", YOMI_OPTION_REAL, "50",
     "holds each weight to its start as firmly as this many positions would", 0, 1e9},
    {"damping", YOMI_OPTION_REAL, "0", "the starting weights' share of the written ones", 0, 1},
    {"holdout", YOMI_OPTION_REAL, "0.02", "the share of games kept back to measure the error", 0,
     0.9},
    {NULL},
};

bool workers_succeeded(const Regression *trainer, YomiError *error) {
    for (uint32_t i = 0; i < trainer->threads; i++) {
        if (trainer->workers[i].failed) {
            trainer->workers[i].failed = false;
            *error = trainer->workers[i].error;
            return false;
        }
    }
    return true;
}

static bool collect_games(Run *run, YomiError *error) {
    const Settings *settings = &run->trainer->settings;
    const YomiCollecting how = {run->trainer->game, run->training, settings->loss == LOSS_SQUARED};
    if (!yomi_collection_read(&run->games, settings->records, how, error) ||
        !yomi_collection_read(&run->openings, settings->openings, how, error)) {
        return false;
    }
    run->record_count = run->games.count;
    run->fingerprint = yomi_derive_seed(run->training->seed, run->trainer->playing_options);
    run->fingerprint =
        yomi_collection_hash(yomi_collection_hash(run->fingerprint, &run->games), &run->openings);
    for (uint32_t i = 0; i < settings->games; i++) {
        if (!yomi_collection_append(&run->games, NULL, error)) {
            return false;
        }
    }
    run->training->measure(run->training, "games", (double)run->games.count);
    return true;
}

static bool train(YomiTrainer *trainer, YomiTraining *training, YomiError *error) {
    Run run = {.trainer = (Regression *)trainer, .training = training};
    const char *save = run.trainer->settings.save;
    const bool done = collect_games(&run, error) &&
                      (run_interrupted(&run) || play_games(&run, error)) &&
                      (run_interrupted(&run) || !save[0] || games_save(&run, save, error)) &&
                      (run_interrupted(&run) || fit_weights(&run, error));
    yomi_collection_destroy(&run.games);
    yomi_collection_destroy(&run.openings);
    return done;
}

static void destroy(YomiTrainer *base) {
    Regression *trainer = (Regression *)base;
    for (uint32_t i = 0; trainer->workers && i < trainer->threads; i++) {
        Worker *worker = &trainer->workers[i];
        yomi_evaluator_destroy(worker->evaluator);
        yomi_searcher_destroy(worker->player);
        yomi_searcher_destroy(worker->labeller);
        yomi_builder_destroy(&worker->builder);
        free(worker->state);
    }
    free(trainer->workers);
    free(trainer);
}

static Settings read_settings(const YomiSetup *setup) {
    const Loss loss = (Loss)yomi_option_int(setup, "loss");
    const Loss natural = setup->game->flags & YOMI_GAME_MARGINS ? LOSS_SQUARED : LOSS_LOGISTIC;
    return (Settings){
        .output = yomi_option_text(setup, "output"),
        .save = yomi_option_text(setup, "save"),
        .records = setup->option(setup, "records"),
        .openings = setup->option(setup, "openings"),
        .games =
            yomi_option_is_set(setup, "player") ? (uint32_t)yomi_option_int(setup, "games") : 0,
        .opening_moves = (uint32_t)yomi_option_int(setup, "opening_moves"),
        .random_moves = (uint32_t)yomi_option_int(setup, "random_moves"),
        .exploration = (float)yomi_option_real(setup, "exploration"),
        .label_from = (float)yomi_option_real(setup, "label_from"),
        .decided = (float)yomi_option_real(setup, "decided"),
        .results = (float)yomi_option_real(setup, "results"),
        .lookahead = (float)yomi_option_real(setup, "lookahead"),
        .quiet = yomi_option_bool(setup, "quiet"),
        .loss = loss == LOSS_AUTO ? natural : loss,
        .epochs = (uint32_t)yomi_option_int(setup, "epochs"),
        .rate = (float)yomi_option_real(setup, "rate"),
        .regularisation = (float)yomi_option_real(setup, "regularisation"),
        .damping = (float)yomi_option_real(setup, "damping"),
        .holdout = (float)yomi_option_real(setup, "holdout"),
    };
}

static bool check_options(const YomiSetup *setup, YomiError *error) {
    if (!yomi_option_is_set(setup, "player")) {
        if (!yomi_option_is_set(setup, "records")) {
            return yomi_fail(error, "needs 'records' to read, or a 'player' for self-play");
        }
        if (setup->option(setup, "games")->given) {
            return yomi_fail_option(error, "games", "needs a 'player' to play them");
        }
    }
    const char *save = yomi_option_text(setup, "save");
    const YomiFormat *format = save[0] ? yomi_records_writer(setup->game, save, error) : NULL;
    if (save[0] && (!format || format->flags & YOMI_FORMAT_ONE_GAME)) {
        return yomi_fail_option(error, "save", "%s",
                                format ? "this format holds one game; use .moves" : error->message);
    }
    return true;
}

static bool new_optional_player(const YomiSetup *setup, const char *option, YomiSearcher **player,
                                YomiError *error) {
    if (!yomi_option_is_set(setup, option)) {
        return true;
    }
    *player = setup->new_player(setup, option, 0, error);
    return *player != NULL;
}

static bool worker_init(Worker *worker, const YomiSetup *setup, YomiError *error) {
    worker->trainable = (const YomiTrainable *)yomi_new_offering(setup, "evaluator", YOMI_TRAINABLE,
                                                                 &worker->evaluator, error);
    if (!worker->trainable) {
        return false;
    }
    worker->state = yomi_states_new(setup->game, 1);
    return (worker->state || yomi_fail_memory(error)) &&
           yomi_builder_init(&worker->builder, setup->game, error) &&
           new_optional_player(setup, "player", &worker->player, error) &&
           new_optional_player(setup, "labeller", &worker->labeller, error);
}

static YomiTrainer *create(const YomiSetup *setup, YomiError *error) {
    if (!yomi_require_players(setup, 2, error) || !check_options(setup, error)) {
        return NULL;
    }
    Regression *trainer = YOMI_NEW(Regression, 1);
    if (!trainer) {
        yomi_fail_memory(error);
        return NULL;
    }
    *trainer = (Regression){
        .trainer = {sizeof(YomiTrainer), destroy, train},
        .game = setup->game,
        .progress = YOMI_EXTENSION(YomiProgress, setup->game, YOMI_PROGRESS),
        .tactics = YOMI_EXTENSION(YomiTactics, setup->game, YOMI_TACTICS),
        .settings = read_settings(setup),
        .threads = setup->threads,
        .workers = YOMI_NEW(Worker, setup->threads),
        .playing_options = yomi_hash_options(setup, options, "player", "decided"),
        .fitting_options = yomi_hash_options(setup, options, "results", "holdout"),
    };
    bool ready = trainer->workers || yomi_fail_memory(error);
    for (uint32_t i = 0; ready && i < trainer->threads; i++) {
        ready = worker_init(&trainer->workers[i], setup, error);
    }
    if (!ready) {
        destroy(&trainer->trainer);
        return NULL;
    }
    return &trainer->trainer;
}

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "regression",
    .version = "1.0.0",
    .summary = "Fits an evaluator to game results and search values, from records or self-play",
    .options = options,
    .create_trainer = create,
};
