/* The noise is Gaussian, has the stated sigma, and is a function of the position and the seed. */
#include "support.h"

#include <yomi/util/path.h>

enum { SAMPLES = 200000 };

typedef struct Pair {
    const YomiGame *game;
    YomiEvaluator *clean;
    YomiEvaluator *noisy;
} Pair;

static Pair pair(const char *options) {
    YomiStack *stack = test_stack("[game]\nplugin = othello\n[evaluator.clean]\nplugin = pattern\n"
                                  "[evaluator.noisy]\nplugin = noise\ninner = clean\n%s\n",
                                  options);
    return (Pair){yomi_stack_game(stack), test_evaluator(stack, "clean"),
                  test_evaluator(stack, "noisy")};
}

static double noise_of(Pair of, const YomiState *state, uint64_t seed) {
    of.noisy->reset(of.noisy, seed);
    return of.noisy->evaluate(of.noisy, state) - of.clean->evaluate(of.clean, state);
}

/* The next position of a run of random games, from the tenth move on, where they stop repeating. */
static void advance(const YomiGame *game, YomiState *state, YomiRandom *random) {
    YomiMove moves[64];
    const uint32_t count = game->legal_moves(game, state, moves);
    game->play(game, state, moves[yomi_random_below(random, count)], state);
    while (game->is_over(game, state)) {
        game->start(game, state);
        test_play_random(game, state, random, 10);
    }
}

Test(noise, is_gaussian_over_positions) {
    enum { BINS = 34 }; /* quarters of a sigma out to 4, and the two tails */
    const Pair of = pair("sigma = 2.5");
    YomiState *state = test_state(of.game, NULL);
    YomiRandom random = yomi_random(1);
    double moments[5] = {0};
    double counts[BINS] = {0};
    for (uint32_t i = 0; i < SAMPLES; i++) {
        advance(of.game, state, &random);
        const double z = noise_of(of, state, 5) / 2.5;
        for (uint32_t power = 1; power <= 4; power++) {
            moments[power] += pow(z, power) / SAMPLES;
        }
        counts[(uint32_t)fmin(fmax(floor(4 * z) + 17, 0), BINS - 1)]++;
    }
    /* Each tolerance is four standard errors. */
    cr_assert_float_eq(moments[1], 0, 0.009);
    cr_assert_float_eq(moments[2], 1, 0.013);
    cr_assert_float_eq(moments[3], 0, 0.035);
    cr_assert_float_eq(moments[4], 3, 0.088);

    double chi_square = 0;
    double below = 0;
    for (int32_t bin = 0; bin < BINS; bin++) {
        const double up_to = bin == BINS - 1 ? 1 : erfc((16 - bin) / 4.0 / sqrt(2)) / 2;
        const double expected = (up_to - below) * SAMPLES;
        chi_square += pow(counts[bin] - expected, 2) / expected;
        below = up_to;
    }
    cr_assert_lt(chi_square, 72); /* passed once in 10,000 times, with 33 degrees of freedom */
}

Test(noise, is_fixed_in_a_game_and_independent_between_games_and_neighbours) {
    enum { COUNT = 40000 };
    const Pair of = pair("sigma = 1");
    YomiState *state = test_state(of.game, NULL);
    YomiRandom random = yomi_random(2);
    double across_games = 0;
    double across_moves = 0;
    double last = 0;
    uint32_t changed = 0;
    for (uint32_t i = 0; i < COUNT; i++) {
        advance(of.game, state, &random);
        const double noise = noise_of(of, state, 1);
        across_games += noise * noise_of(of, state, 2) / COUNT;
        across_moves += noise * last / COUNT;
        changed += noise != noise_of(of, state, 1);
        last = noise;
    }
    cr_assert_eq(changed, 0);
    cr_assert_float_eq(across_games, 0, 0.02);
    cr_assert_float_eq(across_moves, 0, 0.02);
}

Test(noise, sigma_follows_both_papers) {
    const Pair fixed = pair("sigma = 3");
    const Pair decaying = pair("sigma = 3\ndecay = linear");
    const Pair growing = pair("sigma = 3\ngrowth = 4");
    YomiState *state = test_state(fixed.game, NULL);
    YomiRandom random = yomi_random(3);
    for (uint32_t i = 0; i < 200; i++) {
        const char *text = test_position_text(fixed.game, state);
        int32_t k = 60;
        for (uint32_t square = 0; square < 64; square++) {
            k -= text[square] == '-';
        }
        const int32_t progress = 128 * k / 60;
        const double noise = noise_of(fixed, state, i);
        cr_assert_float_eq(noise_of(decaying, state, i), noise * (60 - k) / 60, 1e-4);
        cr_assert_float_eq(noise_of(growing, state, i), noise * (1 + 3 * (progress + 1) / 128.0),
                           1e-4);
        advance(fixed.game, state, &random);
    }
}

Test(noise, incremental_and_batched_values_are_the_same_and_results_are_exact) {
    const Pair of = pair("sigma = 5\ndecay = linear");
    const YomiGame *game = of.game;
    YomiPath path;
    YomiError error;
    YomiRandom random = yomi_random(4);
    uint32_t wrong = 0;
    uint32_t finished = 0;
    cr_assert(yomi_path_init(&path, game, of.noisy, game->max_length + 1, &error));
    cr_assert(path.incremental && path.batches);
    for (uint32_t games = 0; games < 100; games++) {
        YomiMove moves[64];
        YomiValue values[64];
        yomi_path_start(&path, test_state(game, NULL));
        for (uint32_t count; (count = game->legal_moves(game, path.state, moves)) > 0;) {
            finished += yomi_path_evaluate_moves(&path, moves, count, values);
            for (uint32_t i = 0; i < count; i++) {
                yomi_path_push(&path, moves[i]);
                const YomiValue plain = yomi_static_value(game, of.noisy, path.state);
                wrong += values[i] != -plain || yomi_path_value(&path) != plain ||
                         path.finished[i] != game->is_over(game, path.state);
                yomi_path_pop(&path);
            }
            yomi_path_push(&path, moves[yomi_random_below(&random, count)]);
        }
    }
    yomi_path_destroy(&path);
    cr_assert_eq(wrong, 0);
    cr_assert_geq(finished, 100);
}

Test(noise, sigma_is_two_pawns_by_default) {
    const Pair stated = pair("sigma = 2");
    const Pair unstated = pair("");
    const YomiState *state = test_state(stated.game, NULL);
    cr_assert_eq(noise_of(unstated, state, 1), noise_of(stated, state, 1));
}

Test(noise, needs_progress_only_to_vary_sigma) {
    const char *manifest = test_format(
        "[game]\nplugin = %s\n[evaluator.guess]\nplugin = %s\n[evaluator.e]\nplugin = noise\n"
        "inner = guess\n",
        test_build_path("tests/maze.so"), test_build_path("tests/maze-guess.so"));
    cr_assert_not_null(test_evaluator(test_stack("%s", manifest), "e"));
    test_assert_contains(test_refusal("%sdecay = linear\n", manifest), "yomi.progress/1");
    test_assert_contains(test_refusal("%sgrowth = 4\n", manifest), "yomi.progress/1");
}
