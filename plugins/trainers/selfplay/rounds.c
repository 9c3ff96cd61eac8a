/* The rounds of self-play: how large each is, when one is a test, and when to end.
 *
 * With `games` and no `time`, nothing here depends on the clock or on the number of workers, so an
 * unbroken run's weights depend on the seed alone. */
#include "selfplay.h"

#include <pthread.h>
#include <stdatomic.h>
#include <yomi/util/pages.h>

enum {
    TESTS = 10,       /* in one run */
    TEST_TASKS = 200, /* at most */
    FEWEST_EXAMPLES = 4000,
    MOST_EXAMPLES = 150000, /* in one round */
    SMALLEST_WINDOW = 20000,
    MOST_TASKS = 4000
};

#define LONGEST_ROUND 10.0 /* seconds, so that checkpoints keep coming */
#define TEST_SHARE 0.015   /* of the run, for each test, and for each timed round */
#define SHORTEST_TEST 0.3  /* seconds, or its few games would say nothing */

/* Every round sends all weights to the workers, and every test may save them. */
#define EXAMPLES_A_WEIGHT 0.01 /* that a round adds for that */
#define TEST_GAP_A_WEIGHT 6e-7 /* seconds between the tests of a timed run, at least */

#define FIRST_LOOKAHEAD 0.95

typedef struct Round {
    YomiAnswerSink sink;
    SelfPlay *self;
    Pile examples;
    Tally tally;
    double deadline; /* the run's, by yomi_now; 0 for none */
    double soon;     /* the round's own, which counts once it has a game */

    Fit fit;
    atomic_bool is_fitting;
    bool has_fitted;
    YomiError fit_error;
    uint64_t wanted_tasks; /* a timed round plays on past them while the fit lasts */
} Round;

/* This run, as opposed to those before it. */
typedef struct Run {
    double started, seconds;
    uint64_t earlier_games;
    double novelty; /* this run's share of all training */
    double owed;    /* examples for the next round to fit */
    uint32_t tests;
    double test_length;      /* in seconds, at most */
    double test_gap, tested; /* the least seconds between tests, and when the last one ended */
    uint8_t *brief;
} Run;

static bool take_answer(YomiAnswerSink *sink, uint64_t index, YomiParcel parcel, YomiError *error) {
    (void)index;
    Round *round = (Round *)sink;
    Answer answer;
    memcpy(&answer, parcel.data, sizeof answer);
    uint8_t *room = pile_room(&round->examples, parcel.length);
    if (!room) {
        return yomi_fail_memory(error);
    }
    memcpy(room, parcel.data + sizeof answer, parcel.length - sizeof answer);
    round->examples.length += parcel.length - sizeof answer;
    round->examples.count += answer.examples;
    round->self->progress->plies += answer.plies;
    const double share = answer.points / (double)answer.games;
    Tally *tally = &round->tally;
    *tally = (Tally){tally->tasks + 1, tally->games + answer.games, tally->nodes + answer.nodes,
                     tally->points + share, tally->squares + share * share};
    sink->has_enough = sink->should_stop(sink);
    return true;
}

static bool should_stop(YomiAnswerSink *sink) {
    Round *round = (Round *)sink;
    return (round->deadline > 0 && yomi_now() > round->deadline) ||
           (round->soon > 0 && round->tally.tasks > 0 && yomi_now() > round->soon) ||
           round->examples.length > round->self->replay.size / 4 ||
           (round->tally.tasks >= round->wanted_tasks && !atomic_load(&round->is_fitting));
}

static void *fit_meanwhile(void *argument) {
    Round *round = argument;
    round->has_fitted = descent_fit(round->self, round->fit, &round->fit_error);
    atomic_store(&round->is_fitting, false);
    return NULL;
}

static bool play(Round *round, YomiParcel brief, uint64_t tasks, YomiError *error) {
    SelfPlay *self = round->self;
    YomiTraining *training = self->training;
    const YomiRunner *runner = YOMI_HAS(YomiTraining, training, extension)
                                   ? YOMI_EXTENSION(YomiRunner, training, YOMI_RUNNER)
                                   : NULL;
    if (runner) {
        return runner->run(training, brief, tasks, &round->sink, error);
    }
    bool sound = games_prepare(&self->trainer, brief, error);
    for (uint64_t index = 0;
         sound && index < tasks && !round->sink.has_enough && !training->should_stop(training);
         index++) {
        YomiParcel answer;
        sound = games_play(&self->trainer, index, &answer, error) &&
                take_answer(&round->sink, index, answer, error);
    }
    return sound;
}

/* How much of this run has passed, from 0 to 1. */
static double share_done(const SelfPlay *self, const Run *run) {
    const uint64_t games = self->settings.games;
    return fmax(games > 0 ? (double)(self->progress->games - run->earlier_games) / (double)games
                          : 0,
                run->seconds > 0 ? (yomi_now() - run->started) / run->seconds : 0);
}

/* A beginner's values are noise, so at first it learns most from the results of many quick games.
 * As it gains experience, its searches grow and it trusts them more. */
static YomiParcel write_brief(const SelfPlay *self, const Run *run, bool is_test) {
    const Settings *settings = &self->settings;
    const double games = (double)self->progress->games;
    const double growth = settings->growth > 0 ? sqrt(1 + games / settings->growth) : 1;
    const double length = (double)self->progress->plies / fmax(games, 1);
    const double extra_lookahead = settings->growth > 0 ? FIRST_LOOKAHEAD - settings->lookahead : 0;
    const Brief brief = {
        .seed = yomi_derive_seed(self->training->seed, self->progress->rounds),
        .nodes = (uint64_t)fmin((double)settings->nodes * growth, 1e15),
        .opening_moves = (uint32_t)fmin(settings->openings * length, settings->longest_opening),
        .is_test = is_test,
        .lookahead = settings->lookahead + fmax(extra_lookahead, 0) / growth,
    };
    const size_t size = self->learner->weight_count * sizeof(float);
    memcpy(run->brief, &brief, sizeof brief);
    memcpy(run->brief + sizeof brief, self->descent.average, size);
    memcpy(run->brief + sizeof brief + size, self->descent.kept, is_test ? size : 0);
    return (YomiParcel){run->brief, sizeof brief + (is_test ? 2 : 1) * size};
}

/* Rounds grow with the examples so far, so that the players never lag far behind the fit. */
static uint64_t count_tasks(const SelfPlay *self, const Run *run, bool is_test) {
    const Progress *progress = self->progress;
    const double players = self->rules.game->players;
    const double games = (double)self->settings.games;
    if (is_test) {
        return games > 0 ? (uint64_t)fmin(TEST_SHARE * games / players + 1, TEST_TASKS)
                         : TEST_TASKS;
    }
    const double examples = fmin(FEWEST_EXAMPLES + (double)self->replay.added / 50, MOST_EXAMPLES) +
                            EXAMPLES_A_WEIGHT * self->descent.table_rows * YOMI_ROW_WIDTH;
    const double in_a_task = players * ((double)progress->examples + FEWEST_EXAMPLES / 8.0) /
                             ((double)progress->games + 1);
    const double left = games * (1 - share_done(self, run)) / players;
    const double tasks = fmin(examples / in_a_task + 2, MOST_TASKS);
    return (uint64_t)(games > 0 ? fmin(tasks, fmin(left, games / players / 50) + 1) : tasks);
}

static Fit plan_fit(const SelfPlay *self, const Run *run, double deadline) {
    const Settings *settings = &self->settings;
    return (Fit){
        .steps = (uint64_t)ceil(run->owed / settings->batch),
        .window = SMALLEST_WINDOW + (uint64_t)(settings->window * (double)self->progress->examples),
        .rate = descent_rate(self, share_done(self, run)) * sqrt(run->novelty),
        .threads = 1,
        .deadline = deadline,
    };
}

/* Fitting keeps in step with searching, so that the two get like shares of the time in any game. */
static double count_owed(const Settings *settings, const Round *round) {
    const double examples = round->examples.count;
    const double in_step = fmax(settings->fitting * (double)round->tally.nodes, examples);
    /* Games beyond those wanted used idle time. Fitting for them would only lengthen the next
     * round. */
    const double wanted = fmin((double)round->wanted_tasks / (double)(round->tally.tasks + 1), 1);
    return wanted * fmin(in_step, settings->reuse * examples);
}

static bool run_round(SelfPlay *self, Run *run, Round *round, bool is_test, YomiError *error) {
    const bool is_timed = run->seconds > 0;
    const double end = run->started + run->seconds;
    const double longest = is_test ? run->test_length : fmax(run->test_length, run->test_gap / 6);
    const YomiParcel brief = write_brief(self, run, is_test);
    round->sink.has_enough = false;
    round->tally = (Tally){0};
    round->wanted_tasks = count_tasks(self, run, is_test);
    round->soon = is_timed ? yomi_now() + fmin(longest, LONGEST_ROUND) : 0;
    if (is_timed && !is_test) { /* it leaves the last test its time */
        round->soon = fmin(round->soon, end - run->test_length);
    }
    round->deadline = is_timed ? end : 0;
    round->fit = plan_fit(self, run, fmin(round->soon, end));
    round->fit.steps = is_test ? 0 : round->fit.steps; /* the tested weights must not move */
    atomic_store(&round->is_fitting, !is_test);
    pthread_t fitter;
    if (pthread_create(&fitter, NULL, fit_meanwhile, round) != 0) {
        return yomi_fail_system(error, "cannot start a thread");
    }
    const uint64_t tasks = is_timed && !is_test ? 2 * round->wanted_tasks : round->wanted_tasks;
    const bool played = play(round, brief, tasks, error);
    pthread_join(fitter, NULL);
    if (played && !round->has_fitted) {
        *error = round->fit_error;
    }
    run->owed = is_test ? run->owed : count_owed(&self->settings, round);
    self->progress->rounds++;
    self->progress->games += round->tally.games;
    self->progress->examples += round->examples.count;
    replay_take(&self->replay, &round->examples);
    return played && round->has_fitted;
}

/* Tests come closer together at first, when strength grows quickest. */
static bool is_test_due(const Run *run, double share) {
    const double last = run->seconds > 0 ? run->test_length / run->seconds : TEST_SHARE;
    return share >= pow((run->tests + 1.0) / TESTS, 1.7) * (1 - last);
}

/* Tests that would come too close together are left out, but never the last. */
static bool starts_test(const SelfPlay *self, Run *run) {
    const double share = share_done(self, run);
    while (yomi_now() < run->tested + run->test_gap && run->tests < TESTS - 1 &&
           is_test_due(run, share)) {
        run->tests++;
    }
    return is_test_due(run, share);
}

bool rounds_run(SelfPlay *self, YomiError *error) {
    const Settings *settings = &self->settings;
    const Progress *progress = self->progress;
    Run run = {.started = yomi_now(), .earlier_games = progress->games};
    run.seconds =
        settings->seconds > 0 ? fmax(self->started + settings->seconds - run.started, 1e-3) : 0;
    run.tested = run.started;
    run.test_length = fmax(TEST_SHARE * run.seconds, fmin(SHORTEST_TEST, run.seconds / 10));
    run.test_gap = run.seconds > 0 ? fmax(TEST_GAP_A_WEIGHT * self->learner->weight_count,
                                          4 * fmin(run.test_length, SHORTEST_TEST))
                                   : 0;
    run.novelty = settings->games > 0
                      ? (double)settings->games / (double)(settings->games + progress->games)
                      : run.seconds / (run.seconds + self->earlier_seconds);
    const size_t brief_size = sizeof(Brief) + 2 * sizeof(float) * self->learner->weight_count;
    run.brief = yomi_pages_new(brief_size);
    Round round = {.sink = {sizeof(YomiAnswerSink), false, take_answer, should_stop}, .self = self};
    bool sound = run.brief || yomi_fail_memory(error);
    while (sound && run.tests < TESTS && !self->training->should_stop(self->training)) {
        const bool is_test = starts_test(self, &run);
        sound = run_round(self, &run, &round, is_test, error);
        if (sound && is_test) {
            sound = !curve_add(self, &round.tally) || checkpoint_keep(self, error);
            run.tested = yomi_now();
            do {
                run.tests++;
            } while (run.tests < TESTS - 1 && is_test_due(&run, share_done(self, &run)));
        }
        sound = sound && checkpoint_write(self, false, error);
    }
    yomi_pages_free(run.brief, brief_size);
    free(round.examples.bytes);
    return sound;
}
