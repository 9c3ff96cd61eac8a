/* The trainer against fits that have a closed form, and its promises about threads and resuming. */
#include "support.h"

#include <stdatomic.h>
#include <unistd.h>

#define OTHELLO "[game]\nplugin = othello\n"
#define PLAYERS                                                                                    \
    "[player.p]\nplugin = alphabeta\nevaluator = e\ndepth = 1\nmemory = 0\n"                       \
    "[player.solver]\nplugin = othello-endgame\ninner = p\nmemory = 1\n"
#define CONVERGED "epochs = 6000\nrate = 1\nholdout = 0\n"
#define UNPENALISED CONVERGED "regularisation = 0\n"
#define SELF_PLAY "player = p\ngames = 60\nepochs = 100\nexploration = 0.1\nholdout = 0.2\n"

typedef struct Host {
    YomiTraining training;
    atomic_int patience; /* calls of should_stop that say no; negative for all */
    char log[4096];
    double held_out, held_out_before;
} Host;

static bool should_stop(YomiTraining *training) {
    atomic_int *patience = &((Host *)training)->patience;
    int left = atomic_load(patience);
    while (left > 0 && !atomic_compare_exchange_weak(patience, &left, left - 1)) {
    }
    return left == 0;
}

static void log_line(YomiTraining *training, const char *text) {
    char *log = ((Host *)training)->log;
    snprintf(log + strlen(log), sizeof((Host *)training)->log - strlen(log), "%s\n", text);
}

static void measure(YomiTraining *training, const char *name, double value) {
    Host *host = (Host *)training;
    host->held_out = strcmp(name, "held_out_error") == 0 ? value : host->held_out;
    host->held_out_before =
        strcmp(name, "held_out_error_before") == 0 ? value : host->held_out_before;
}

typedef struct Job {
    const char *options;   /* of [train] */
    const char *records;   /* the text of a .moves file, or NULL */
    const char *sections;  /* NULL for Othello */
    const char *evaluator; /* its keys after the plugin, or NULL */
    const char *plugin;    /* NULL for two-weights */
    uint32_t threads;
    int32_t patience; /* 0 for no interruption */
} Job;

typedef struct Outcome {
    Host host;
    const char *error; /* or NULL */
    bool finished;
    double weights[2];
} Outcome;

static Outcome train(Job job) {
    const char *output = test_scratch_path("out");
    unlink(output);
    YomiStack *stack =
        test_stack("%s[evaluator.e]\nplugin = %s\n%s\n[train]\nplugin = regression\nevaluator = e\n"
                   "output = %s\nrecords = %s\n%s\n",
                   job.sections ? job.sections : OTHELLO PLAYERS,
                   job.plugin ? job.plugin : test_build_path("tests/two-weights.so"),
                   job.evaluator ? job.evaluator : "", output,
                   job.records ? test_write("in.moves", job.records) : "", job.options);
    Outcome outcome = {{{sizeof(YomiTraining), 1, should_stop, log_line, measure},
                        job.patience > 0 ? job.patience : -1}};
    YomiError error;
    YomiTrainer *trainer = yomi_stack_new_trainer(stack, job.threads + !job.threads, &error);
    if (!trainer || !trainer->train(trainer, &outcome.host.training, &error)) {
        outcome.error = test_format("%s", error.message);
    }
    if (trainer) {
        trainer->destroy(trainer);
    }
    outcome.finished = access(output, F_OK) == 0;
    if (outcome.finished) {
        char *rest = test_read(output).data;
        outcome.weights[0] = strtod(rest, &rest);
        outcome.weights[1] = strtod(rest, NULL);
    }
    return outcome;
}

static void assert_weights(Job job, double first, double second) {
    const Outcome outcome = train(job);
    cr_assert(outcome.finished, "%s", outcome.error);
    cr_assert(fabs(outcome.weights[0] - first) < 0.1 && fabs(outcome.weights[1] - second) < 0.1,
              "%g %g, not %g %g, with %s", outcome.weights[0], outcome.weights[1], first, second,
              job.options);
}

/* Black wins 64-0 with the ninth move. */
#define VALUED_GAME "e6{value=2} f4{value=-4} e3{value=10} f6 g5 d6 e7 f5 c5\n"

Test(regression, fits_results_values_and_their_mix) {
    assert_weights((Job){UNPENALISED "results = 1", VALUED_GAME}, 64, -64);
    assert_weights((Job){UNPENALISED "results = 0", VALUED_GAME}, 6, -4);
    assert_weights((Job){UNPENALISED "results = 0.5", VALUED_GAME}, (33 + 37 + 3 * 64) / 5.0,
                   -(34 + 3 * 64) / 4.0);
}

Test(regression, looks_ahead_as_far_as_values_go) {
    /* Backwards and for Black: 10, then (4 + 10) / 2, then (2 + 7) / 2. */
    assert_weights((Job){UNPENALISED "results = 0\nlookahead = 0.5", VALUED_GAME}, (10 + 4.5) / 2,
                   -7);
    assert_weights((Job){UNPENALISED "results = 0\ndecided = 9", VALUED_GAME}, 2, -4);
}

Test(regression, regularisation_is_a_ridge_about_the_start) {
    assert_weights(
        (Job){CONVERGED "results = 0\nregularisation = 3", VALUED_GAME, .evaluator = "start = 1"},
        (2 + 10 + 3 * 1) / (2 + 3.0), (-4 + 3 * 1) / (1 + 3.0));
}

Test(regression, damping_keeps_a_share_of_the_start) {
    assert_weights(
        (Job){UNPENALISED "results = 0\ndamping = 0.25", VALUED_GAME, .evaluator = "start = 2"}, 5,
        -2.5);
}

Test(regression, logistic_loss_learns_the_odds_in_another_game) {
    const char *connect4 = "[game]\nplugin = connect4\n";
    const YomiGame *game = yomi_stack_game(test_stack("%s", connect4));
    const char *move = test_move_text(game, test_state(game, NULL), 0);
    const Outcome outcome = train((Job){
        UNPENALISED,
        test_format("%s {1-0}\n%s {1-0}\n%s {1-0}\n%s {0-1}\n", move, move, move, move), connect4});
    cr_assert_float_eq(yomi_win_probability(game, (float)outcome.weights[0]), 0.75, 0.01);
}

Test(regression, exact_labels_replace_the_result) {
    /* The position is worth 18 to Black, who then plays a move that loses by 24. */
    const char *game =
        "[--XXXXX--OOOXX-O-OOOXXOX-OXOXOXXOXXXOXXX--XOXOXX-XXXOOO--OOOOO-- X] g2 h7\n";
    assert_weights((Job){UNPENALISED "labeller = solver\nresults = 1", game}, 18, 24);
    /* From the second position on, which then stands for the result. */
    assert_weights((Job){UNPENALISED "labeller = solver\nlabel_from = 0.78", game}, -24, 24);
}

Test(regression, gives_the_same_weights_on_any_threads_and_saves_its_games) {
    const char *options =
        test_format(SELF_PLAY "results = 0\nsave = %s", test_scratch_path("s.pgn"));
    const Outcome one = train((Job){options});
    const Outcome three = train((Job){options, .threads = 3});
    cr_assert(one.finished && one.weights[0] != 0, "%s", one.error);
    cr_assert(one.weights[0] == three.weights[0] && one.weights[1] == three.weights[1]);

    const YomiGame *game = yomi_stack_game(test_stack(OTHELLO));
    const TestRecords saved = test_records(game, test_scratch_path("s.pgn"));
    cr_assert(saved.count == 60 && saved.skipped == 0);
    cr_assert(saved.games[0].notes[7].flags == 0 && saved.games[0].ending == YOMI_ENDING_RULES);
}

Test(regression, resumes_to_the_same_weights) {
    const char *options = SELF_PLAY "labeller = solver\nlabel_from = 0.9";
    const Outcome whole = train((Job){options});
    Outcome part = {0};
    bool resumed_games = false;
    bool resumed_fit = false;
    for (int32_t attempt = 0; !part.finished; attempt++) {
        part = train((Job){options, .threads = 2, .patience = 500});
        cr_assert(!part.error && attempt < 500, "%s", part.error);
        resumed_games |= strstr(part.host.log, "resuming with") && strstr(part.host.log, "of 60");
        resumed_fit |= strstr(part.host.log, "resuming after epoch") != NULL;
    }
    cr_assert(resumed_games && resumed_fit);
    cr_assert(whole.weights[0] == part.weights[0] && whole.weights[1] == part.weights[1]);
    cr_assert_neq(access(test_scratch_path("out.checkpoint"), F_OK), 0);
}

Test(regression, refuses_another_runs_checkpoint) {
    cr_assert_not(train((Job){SELF_PLAY, .patience = 1000}).finished);
    test_assert_contains(train((Job){SELF_PLAY "random_moves = 3"}).error, "other games, options");
    test_write("out.checkpoint/games-0", "rubbish");
    test_assert_contains(train((Job){SELF_PLAY}).error, "games-0");
}

Test(regression, refuses_what_cannot_work) {
    test_assert_contains(train((Job){""}).error, "needs 'records' to read");
    test_assert_contains(train((Job){"games = 5", "f5\n"}).error, "needs a 'player'");
    test_assert_contains(train((Job){"", "f5\n"}).error, "no position has a target");
    test_assert_contains(train((Job){"", "a1\n"}).error, "no game could be read");
    test_assert_contains(train((Job){"save = x.wtb", "f5\n"}).error, "names no format");
    test_assert_contains(train((Job){"", "f5\n", .plugin = "rollout"}).error,
                         "needs the extension yomi.trainable/1");
}

Test(regression, teaches_patterns_from_nothing) {
    const Outcome outcome = train(
        (Job){"player = random\ngames = 600\nlabeller = solver\nlabel_from = 0.88\nresults = 0\n"
              "epochs = 2\nregularisation = 10\nholdout = 0.1",
              .sections = OTHELLO PLAYERS "[player.random]\nplugin = random\n", .plugin = "pattern",
              .evaluator = "weights ="});
    cr_assert(outcome.finished, "%s", outcome.error);
    cr_assert_lt(outcome.host.held_out, 0.95 * outcome.host.held_out_before);
    const char *path = test_scratch_path("out");
    test_evaluator(test_stack(OTHELLO "[evaluator.e]\nplugin = pattern\nweights = %s\n", path),
                   "e");
}
