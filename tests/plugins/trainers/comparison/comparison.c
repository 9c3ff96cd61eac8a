/* The trainer against a numerical gradient and a known teacher, and the games that it takes. */
#include "setting.h"

#include <unistd.h>
#include <yomi/ext/trainable.h>

enum { WEIGHTS = 4 };

#define TEACHER "3 -2 1 0.5"

/* The maze's turns do not alternate. Player p searches with the student, and t is the teacher. */
static const char *maze_sections(const char *student) {
    const char *plugin = test_build_path("tests/hashed-features.so");
    return test_format("[game]\nplugin = %s\n[evaluator.e]\nplugin = %s\nweights = %s\n"
                       "[evaluator.t]\nplugin = %s\nweights = " TEACHER "\n"
                       "[player.p]\nplugin = alphabeta\nevaluator = e\ndepth = 2\n"
                       "[player.t]\nplugin = alphabeta\nevaluator = t\n",
                       test_build_path("tests/maze.so"), plugin, student, plugin);
}

static const char *manifest(const char *sections, const char *options) {
    return test_format(
        "%s[train]\nplugin = comparison\nevaluator = e\noutput = %s\nrecords = %s\n%s\n", sections,
        test_scratch_path("out"), test_scratch_path("base.moves"), options);
}

static TestRun train(const char *sections, const char *options, const char *jobs) {
    test_write("m.ini", manifest(sections, options));
    return TEST_YOMI("train", "m.ini", "--jobs", jobs, "--json");
}

static void read_weights(float weights[WEIGHTS]) {
    char *rest = test_read(test_scratch_path("out")).data;
    for (uint32_t i = 0; i < WEIGHTS; i++) {
        weights[i] = strtof(rest, &rest);
    }
}

/* One game from each of the first rooms, by the teacher at this depth. */
static void write_teachers_games(uint32_t rooms, uint32_t depth) {
    YomiStack *stack = test_stack("%s", maze_sections(""));
    const Setting at = {stack, yomi_stack_game(stack), test_player(stack, "t")};
    FILE *out = fopen(test_scratch_path("base.moves"), "w");
    for (uint32_t room = 0; room < rooms; room++) {
        YomiState *state = test_state(at.game, test_format("%u", room));
        YomiRequest request = yomi_request(state);
        request.depth = depth;
        fprintf(out, "[%u]", room);
        while (!at.game->is_over(at.game, state)) {
            const YomiMove move = search_as_asked(&at, &request).move;
            fprintf(out, " %u", move);
            at.game->play(at.game, state, move, state);
        }
        fputc('\n', out);
    }
    fclose(out);
}

/* A move's value by plain minimax, `depth` plies beyond it. */
static double move_value(const Setting *at, YomiState *const *states, YomiMove move,
                         uint32_t depth) {
    const YomiGame *game = at->game;
    YomiMove moves[8];
    game->play(game, states[0], move, states[1]);
    const uint32_t count = depth > 0 ? game->legal_moves(game, states[1], moves) : 0;
    double value = count > 0 ? -INFINITY : yomi_static_value(game, at->evaluator, states[1]);
    for (uint32_t i = 0; i < count; i++) {
        value = fmax(value, move_value(at, states + 1, moves[i], depth - 1));
    }
    return game->player(game, states[0]) == game->player(game, states[1]) ? value : -value;
}

static double objective(const Setting *at, TestRecords records, const float *weights,
                        uint32_t depth, double width) {
    YomiError error;
    ((const YomiTrainable *)at->evaluator->extension(at->evaluator, YOMI_TRAINABLE))
        ->set_weights(at->evaluator, weights, &error);
    YomiState *states[4];
    for (size_t i = 0; i < YOMI_COUNT(states); i++) {
        states[i] = test_state(at->game, NULL);
    }
    double sum = 0;
    for (const YomiRecord *game = records.games; game < records.games + records.count; game++) {
        for (uint32_t ply = 0; ply < game->length; ply++) {
            YomiMove moves[8];
            yomi_record_replay(at->game, game, ply, states[0]);
            const double recorded = move_value(at, states, game->moves[ply], depth);
            for (uint32_t i = at->game->legal_moves(at->game, states[0], moves); i-- > 0;) {
                const double lead = move_value(at, states, moves[i], depth) - recorded;
                sum += moves[i] == game->moves[ply] ? 0 : 1 / (1 + exp(-lead / width));
            }
        }
    }
    return sum;
}

/* AdaGrad's first step is rate * g / sqrt(1 + g^2) widths, which gives the gradient away. */
Test(comparison, steps_down_the_gradient_of_the_searched_objective) {
    const float start[WEIGHTS] = {1, 2, -3, 0.5F};
    const double width = 20; /* so that no move is outside the window */
    write_teachers_games(2, 1);
    YomiStack *stack = test_stack("%s", maze_sections(""));
    const Setting at = {stack, yomi_stack_game(stack), NULL, test_evaluator(stack, "e")};
    const TestRecords records = test_records(at.game, test_scratch_path("base.moves"));
    for (uint32_t depth = 0; depth <= 2; depth += 2) {
        test_json(train(maze_sections("1 2 -3 0.5"),
                        test_format("width = 20\nepochs = 1\nrate = 1\nregularisation = 0\n"
                                    "holdout = 0\nplayer = %s",
                                    depth > 0 ? "p" : ""),
                        "1"));
        float learned[WEIGHTS];
        read_weights(learned);
        for (uint32_t i = 0; i < WEIGHTS; i++) {
            float near[2][WEIGHTS];
            memcpy(near[0], start, sizeof start);
            memcpy(near[1], start, sizeof start);
            near[0][i] -= 0.002F;
            near[1][i] += 0.002F;
            const double rise = objective(&at, records, near[1], depth, width) -
                                objective(&at, records, near[0], depth, width);
            const double step = (start[i] - learned[i]) / width;
            cr_assert_float_eq(step / sqrt(1 - step * step), rise / 0.004 * width, 0.02,
                               "weight %u at depth %u", i, depth);
        }
    }
}

Test(comparison, recovers_a_teachers_preferences) {
    for (uint32_t depth = 1; depth <= 3; depth += 2) {
        write_teachers_games(100, depth);
        const cJSON *figures = test_json(
            train(maze_sections("0 0 0 0.5"),
                  test_format("batch = 4\nrate = 1\nepochs = 12\nholdout = 0.2\nplayer = %s",
                              depth > 1 ? "p" : ""),
                  "2"));
        const double before = test_number(figures, "agreement_before");
        const double after = test_number(figures, "agreement");
        cr_assert(1 - after < (1 - before) / 2, "from %g to %g at depth %u", before, after, depth);
        cr_assert_lt(test_number(figures, "disagreement"),
                     test_number(figures, "disagreement_before") / 2);
    }
}

Test(comparison, regularisation_holds_weights_to_their_start) {
    write_teachers_games(20, 1);
    test_json(train(maze_sections("-1 0 0 0"), "regularisation = 1e6\nrate = 1", "1"));
    float weights[WEIGHTS];
    read_weights(weights);
    cr_assert(weights[0] > -1 && weights[0] < -0.99, "%g", weights[0]);
}

#define MATERIAL "[game]\nplugin = shogi\n[evaluator.e]\nplugin = shogi-linear\nweights =\n"

Test(comparison, sees_through_an_exchange) {
    test_write("base.moves", "[k8/9/9/9/4p4/9/9/4R4/8K b - 1] 5h5e\n");
    test_assert_contains(train(MATERIAL, "epochs = 1\nholdout = 0", "1").err, "agreement 100.00%");
    test_write("base.moves", "[k8/9/9/4g4/4p4/9/9/4R4/8K b - 1] 5h5e\n");
    test_assert_contains(train(MATERIAL, "epochs = 1\nholdout = 0", "1").err, "agreement 0.00%");
}

static TestRun train_on_connect4(const char *options) {
    test_write("base.moves", "4 4 4\n1 2\n");
    test_write("extra.moves", "1 2 3{value=0} 4{value=0 marked} 5{value=0}\n"
                              "7 7{value=0 marked} 7{value=0 marked}\n");
    return train(test_format("[game]\nplugin = connect4\n[evaluator.e]\nplugin = %s\n",
                             test_build_path("tests/hashed-features.so")),
                 test_format("holdout = 0\n%s", options), "1");
}

static double positions_with(const char *options) {
    return test_number(test_json(train_on_connect4(options)), "positions");
}

Test(comparison, takes_the_base_and_n_extra_games) {
    cr_assert_eq(positions_with(""), 5);
    cr_assert_eq(positions_with("games = 1"), 3);
    cr_assert_eq(positions_with("extra = extra.moves"), 5 + 3 + 2);
    cr_assert_eq(positions_with("extra = extra.moves\nextra_games = 1"), 5 + 3);
    cr_assert_eq(positions_with("extra = extra.moves\nextra_moves = marked"), 5 + 1 + 2);
    cr_assert_eq(positions_with("extra = extra.moves\nextra_moves = marked\nextra_games = 1"),
                 5 + 1);
}

Test(comparison, refuses_what_would_spoil_an_experiment) {
    test_assert_contains(train_on_connect4("extra = extra.moves\nextra_games = 3").err,
                         "hold only 2 games");
    test_assert_contains(train_on_connect4("extra = base.moves\nextra_moves = marked").err,
                         "no move is marked");
    test_assert_contains(train_on_connect4("extra_games = 1").err, "needs 'extra'");
    test_assert_contains(train_on_connect4("player = r\n[player.r]\nplugin = random").err,
                         "cannot be given weights");
    test_assert_contains(train_on_connect4("player = a\n[evaluator.r]\nplugin = rollout\n"
                                           "[player.a]\nplugin = alphabeta\nevaluator = r")
                             .err,
                         "must search with the evaluator 'e'");
}

typedef struct Interrupter {
    YomiTraining training;
    atomic_int polls_left;
} Interrupter;

static bool runs_out(YomiTraining *training) {
    return atomic_fetch_sub(&((Interrupter *)training)->polls_left, 1) <= 0;
}

static void ignore_line(YomiTraining *training, const char *text) {
    (void)training;
    (void)text;
}

static void ignore_figure(YomiTraining *training, const char *name, double value) {
    ignore_line(training, name);
    (void)value;
}

Test(comparison, neither_threads_nor_interruptions_change_the_weights) {
    const char *options = "batch = 8\nepochs = 3\nplayer = p\nholdout = 0.1";
    write_teachers_games(40, 3);
    test_json(train(maze_sections(""), options, "1"));
    const char *unbroken = test_read(test_scratch_path("out")).data;
    unlink(test_scratch_path("out"));

    YomiStack *stack = test_stack("%s", manifest(maze_sections(""), options));
    YomiError error = {0};
    YomiTrainer *trainer = yomi_stack_new_trainer(stack, 3, &error);
    int32_t polls = 0;
    while (access(test_scratch_path("out.checkpoint"), F_OK) != 0) {
        Interrupter host = {{sizeof(YomiTraining), 1, runs_out, ignore_line, ignore_figure},
                            polls += 300};
        cr_assert(trainer->train(trainer, &host.training, &error), "%s", error.message);
        cr_assert_neq(access(test_scratch_path("out"), F_OK), 0);
    }
    trainer->destroy(trainer);

    test_assert_contains(train(maze_sections(""), options, "2").err, "resuming after");
    cr_assert_str_eq(test_read(test_scratch_path("out")).data, unbroken);
    cr_assert_neq(access(test_scratch_path("out.checkpoint"), F_OK), 0);
}
