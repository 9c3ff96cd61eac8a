/* The selfplay plugin: its options, the life of an instance, and a run from start to end. */
#include "selfplay.h"

#define FALLBACK_SECONDS 300.0

static bool run(SelfPlay *self, YomiError *error) {
    const Progress *progress = self->progress;
    yomi_training_log(self->training, "learning %s", self->learner->summary);
    self->earlier_seconds = progress->seconds;
    if (progress->seconds > 0) {
        yomi_training_log(self->training, "going on after %.0f seconds and %llu games",
                          progress->seconds, (unsigned long long)progress->games);
    }
    for (uint64_t i = 0; i < progress->test_count; i++) {
        curve_measure(self, &progress->tests[i]);
    }
    /* From here on the output is always a network that loads. */
    if (!self->learner->save(self->scribe, self->descent.kept, self->settings.output, error) ||
        (self->settings.records->count > 0 && !records_fit(self, error)) ||
        (self->players[0] && !rounds_run(self, error))) {
        return false;
    }
    self->training->measure(self->training, "games", (double)progress->games);
    self->training->measure(self->training, "game_length",
                            (double)progress->plies / fmax((double)progress->games, 1));
    self->training->measure(self->training, "examples", (double)progress->examples);
    self->training->measure(self->training, "steps", (double)progress->steps);
    self->training->measure(self->training, "weights", self->learner->weight_count);
    return checkpoint_write(self, true, error);
}

static bool train(YomiTrainer *trainer, YomiTraining *training, YomiError *error) {
    SelfPlay *self = (SelfPlay *)trainer;
    self->training = training;
    self->started = self->saved = yomi_now();
    const size_t memory = self->settings.memory + 2 * (size_t)self->learner->max_example_size;
    const bool trained = replay_init(&self->replay, memory, error) && descent_init(self, error) &&
                         checkpoint_read(self, error) && run(self, error);
    replay_destroy(&self->replay);
    descent_destroy(self);
    return trained;
}

static const YomiExtension *extension(YomiTrainer *trainer, const char *id) {
    (void)trainer;
    static const YomiTasks tasks = {{sizeof tasks}, games_prepare, games_play};
    return strcmp(id, YOMI_TASKS) == 0 ? &tasks.base : NULL;
}

static void destroy(YomiTrainer *trainer) {
    SelfPlay *self = (SelfPlay *)trainer;
    for (uint32_t i = 0; i < MAX_FITTERS; i++) {
        yomi_evaluator_destroy(self->fitters[i]);
    }
    for (uint32_t seat = 0; seat < YOMI_MAX_SEATS; seat++) {
        yomi_searcher_destroy(self->players[seat]);
    }
    yomi_evaluator_destroy(self->scribe);
    free(self->start);
    free(self->state);
    free(self->last);
    free(self->legal);
    free(self->history);
    free(self->plies);
    free(self->lessons.bytes);
    free(self);
}

static Settings read_settings(const YomiSetup *setup) {
    Settings settings = {
        .output = yomi_option_text(setup, "output"),
        .records = setup->option(setup, "records"),
        .seconds = yomi_option_real(setup, "time"),
        .games = (uint64_t)yomi_option_int(setup, "games"),
        .nodes = (uint64_t)yomi_option_int(setup, "nodes"),
        .tree = (uint32_t)yomi_option_int(setup, "tree"),
        .batch = (uint32_t)yomi_option_int(setup, "batch"),
        .epochs = (uint32_t)yomi_option_int(setup, "epochs"),
        .longest_opening = (uint32_t)yomi_option_int(setup, "longest_opening"),
        .memory = (size_t)yomi_option_int(setup, "memory") << 20,
        .growth = yomi_option_real(setup, "growth"),
        .holdout = yomi_option_real(setup, "holdout"),
        .rate = yomi_option_real(setup, "rate"),
        .fitting = yomi_option_real(setup, "fitting"),
        .reuse = yomi_option_real(setup, "reuse"),
        .window = yomi_option_real(setup, "window"),
        .decay = yomi_option_real(setup, "decay"),
        .lookahead = (float)yomi_option_real(setup, "lookahead"),
        .policy = (float)yomi_option_real(setup, "policy"),
        .openings = (float)yomi_option_real(setup, "openings"),
        .exploration = (float)yomi_option_real(setup, "exploration"),
        .decided = (float)yomi_option_real(setup, "decided"),
        .shares_searcher = yomi_option_bool(setup, "share_searcher"),
        .learns_visits = yomi_option_bool(setup, "visits"),
    };
    if (settings.seconds == 0 && settings.games == 0 && yomi_option_is_set(setup, "player")) {
        settings.seconds = FALLBACK_SECONDS;
    }
    return settings;
}

static bool assemble(SelfPlay *self, const YomiSetup *setup, YomiError *error) {
    const YomiGame *game = setup->game;
    const bool plays = yomi_option_is_set(setup, "player");
    if (game->players < 2) {
        return yomi_require_players(setup, 2, error);
    }
    if (!plays && self->settings.records->count == 0) {
        return yomi_fail(error, "needs a 'player' for self-play, or 'records', or both");
    }
    self->learner = (const YomiLearner *)yomi_new_offering(setup, "evaluator", YOMI_LEARNER,
                                                           &self->scribe, error);
    bool sound = self->learner != NULL;
    self->worth = yomi_worth_for(
        game, sound && YOMI_HAS(YomiLearner, &self->learner->base, predicts_winner) &&
                  self->learner->predicts_winner);
    /* During self-play the other cores play, so only records are fitted on several threads. */
    self->fitter_count =
        self->settings.records->count > 0 ? (uint32_t)yomi_tighter(setup->threads, MAX_FITTERS) : 1;
    for (uint32_t i = 0; sound && i < self->fitter_count; i++) {
        sound = (self->fitters[i] = setup->new_evaluator(setup, "evaluator", error)) != NULL;
    }
    for (uint32_t seat = 0; sound && plays && seat < game->players; seat++) {
        sound = (self->players[seat] = setup->new_player(setup, "player", 0, error)) != NULL;
    }
    self->start = yomi_states_new(game, 1);
    self->state = yomi_states_new(game, 1);
    self->last = yomi_states_new(game, 1);
    self->legal = YOMI_NEW(YomiMove, game->max_moves);
    self->history = YOMI_NEW(YomiMove, game->max_length);
    self->plies = YOMI_NEW(Ply, game->max_length);
    return sound && ((self->start && self->state && self->last && self->legal && self->history &&
                      self->plies) ||
                     yomi_fail_memory(error));
}

static YomiTrainer *create(const YomiSetup *setup, YomiError *error) {
    SelfPlay *self = YOMI_NEW(SelfPlay, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->trainer = (YomiTrainer){sizeof(YomiTrainer), destroy, train, extension};
    self->settings = read_settings(setup);
    self->rules = yomi_rules(setup->game);
    if (!assemble(self, setup, error)) {
        destroy(&self->trainer);
        return NULL;
    }
    return &self->trainer;
}

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "the network to learn"},
    {"output", YOMI_OPTION_OUTPUT, NULL, "the file for the kept weights"},
    {"player", YOMI_OPTION_PLAYER, "",
     "plays the games, with that evaluator; unset, none are played"},
    {"time", YOMI_OPTION_REAL, "0", "seconds to learn for; 0 is no limit, or 300 if nothing limits",
     0, 1e8},
    {"games", YOMI_OPTION_INT, "0", "games of self-play to learn from; 0 is no limit", 0, 1e12},
    {"nodes", YOMI_OPTION_INT, "30", "the nodes of a search at first; 0 leaves them to the player",
     0, 1e12},
    {"growth", YOMI_OPTION_REAL, "2000",
     "nodes grow with the root of the games played, in units of this many; 0 for no growth", 0,
     1e12},
    {"tree", YOMI_OPTION_INT, "4",
     "also learn the positions of a search's tree that have so many visits; 0 for none", 0, 1e9},
    {"visits", YOMI_OPTION_BOOL, "false",
     "the policy learns how a search shared out its visits, and not just the move played"},
    {"lookahead", YOMI_OPTION_REAL, "0.7",
     "the share of a position's target that comes from the next position's", 0, 1},
    {"openings", YOMI_OPTION_REAL, "0.4",
     "the most random moves that start a game, as a share of a game's length", 0, 0.9},
    {"longest_opening", YOMI_OPTION_INT, "1000000", "the most such moves, however long games are",
     0, 1e6},
    {"exploration", YOMI_OPTION_REAL, "0.01", "the chance of each later move being random", 0, 1},
    {"share_searcher", YOMI_OPTION_BOOL, "false",
     "one searcher plays all seats, except in tests, so that it keeps more of its tree"},
    {"decided", YOMI_OPTION_REAL, "0",
     "most games of two players end once both searches give one side this winning chance; 0 plays "
     "on",
     0, 1},
    {"records", YOMI_OPTION_FILES, "", "games to fit before any self-play"},
    {"epochs", YOMI_OPTION_INT, "4", "passes over the records", 1, 1e6},
    {"holdout", YOMI_OPTION_REAL, "0.02", "the share of the records that is kept to measure on", 0,
     1},
    {"batch", YOMI_OPTION_INT, "256", "examples in one step", 1, 65536},
    {"rate", YOMI_OPTION_REAL, "0.007", "Adam's step size at first; it falls evenly", 0, 1},
    {"decay", YOMI_OPTION_REAL, "0.01", "weight decay, as a share of the step size", 0, 1},
    {"policy", YOMI_OPTION_REAL, "0.1", "the weight of the policy's loss beside the value's", 0,
     1e3},
    {"fitting", YOMI_OPTION_REAL, "0.15", "examples to fit for each node that self-play searches",
     0, 1e3},
    {"reuse", YOMI_OPTION_REAL, "32",
     "the most times that an example of self-play is fitted, on average", 0.01, 1e3},
    {"window", YOMI_OPTION_REAL, "0.15", "the newest share of all examples that is fitted", 0, 1},
    {"memory", YOMI_OPTION_INT, "384", "megabytes of the replay buffer", 1, 16000},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "selfplay",
    .version = "1.1.0",
    .summary = "Learns a network from games against itself, and from records",
    .options = options,
    .create_trainer = create,
    .handles = YOMI_HANDLES_CHANCE | YOMI_HANDLES_SEATS,
};
